//! The lexers: a [`Scanner`] over token patterns or an [`Outside`] stream, under [`Indented`],
//! [`LineEnds`], [`Adjacent`], [`Contextual`] and [`Partial`] where the grammar asks for them.

mod adjacent;
mod automaton;
mod bytes;
mod contextual;
mod indented;
mod keywords;
mod line_ends;
mod matcher;
mod outside;
mod partial;
mod scanner;
mod sets;
mod unclosed;
mod walk;

pub use adjacent::Adjacent;
pub use automaton::Automaton;
pub use bytes::{char_width, follows, peek, skip_until, skip_while};
pub use contextual::{Chooser, Contexts, Contextual, Expectation, Layer};
pub use indented::{Indentation, Indented};
pub use keywords::{Keywords, keyword_slots, place_keywords};
pub use line_ends::LineEnds;
pub use outside::Outside;
pub use partial::Partial;
pub use scanner::{Effect, Lexicon, Modal, Outcome, Patterns, Scanner, finish_with};
pub use walk::{Instruction, Program, walk};
