//! A parser and its lexer in, the runtime's own tables out.
//!
//! This is the one place that makes them. The emitter prints these values as Rust, and the interpreter
//! runs them as they are, so a test of either is a test of both.

mod arena;
mod insides;
mod lexer;
mod messages;
mod nouns;
mod parser;

pub use arena::Arena;
pub use lexer::{contexts, lexicon};
pub use messages::identifiers;
pub use parser::{Uses, tables};
