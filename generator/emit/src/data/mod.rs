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
pub use parser::{Uses, tables};

/// For completion: the kind of the written rule that each marker ends, or 0.
pub fn owners(grammar: &crate::lower::Grammar) -> Vec<u16> {
    let mut owners = Vec::new();
    for marker in &grammar.markers {
        let rule = grammar.kind_of(marker).map(|kind| grammar[kind].node);
        owners.push(rule.or(marker.node.map(|it| it.0)).map_or(0, |rule| rule.0 as u16 + 1));
    }
    owners
}
