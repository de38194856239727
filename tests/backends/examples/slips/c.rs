//! The C example, with trees.

#[path = "../../../../examples/c/scopes.rs"]
mod scopes;

#[allow(dead_code)]
mod grammar {
    include!(concat!(env!("OUT_DIR"), "/c_table.rs"));
}

use foresee::{Error, Tree};
use grammar::{RuleKind, TokenKind};

pub fn parse_tree(text: &str) -> (Tree<'_, TokenKind, RuleKind>, Vec<Error>) {
    grammar::parse_translation_unit_tree(text, &mut scopes::Scopes::default())
}
