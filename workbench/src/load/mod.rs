//! Grammars and inputs from text that has already been read.

mod generated;
mod input;
pub mod mend;
pub mod pieces;
mod source;
mod subject;

pub use generated::{Generated, late_diagnostics, lookahead};
pub use input::input_names_terminals;
pub use source::Source;
pub use subject::Subject;
