//! The grammar as written in, plain productions out.

mod grammar;
mod lexicon;

pub use grammar::*;
pub use lexicon::*;
