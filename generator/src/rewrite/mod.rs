//! Plain productions in, a parser out.

mod parser;

pub use parser::*;
