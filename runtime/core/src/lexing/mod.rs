//! The lexers: a [`Scanner`] over token patterns or an [`Outside`] stream, under [`Indented`],
//! [`LineEnds`], [`Adjacent`], [`Contextual`] and [`Partial`] where the grammar asks for them.

/// The methods of [`crate::token::Lexer`] that a layer passes on to the lexer in this field, unchanged.
macro_rules! pass_on_to {
    ($inner:ident) => {
        #[inline]
        fn source(&self) -> &'input Self::Text {
            self.$inner.source()
        }

        fn flaw(&self) -> crate::token::Flaw {
            self.$inner.flaw()
        }

        fn runs_out(&self, start: usize, each: &mut dyn FnMut(u16, bool)) -> bool {
            self.$inner.runs_out(start, each)
        }
    };
}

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
