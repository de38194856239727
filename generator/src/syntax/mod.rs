//! Tokens or BNF text in, the grammar as written out. No name is resolved yet.

mod alternatives;
mod ast;
mod attributes;
#[cfg(feature = "files")]
pub mod bnf;
mod boundaries;
mod counts;
mod cursor;
mod elements;
mod generics;
mod habits;
mod items;
mod literal;
mod print;
mod rust;
mod settings;
mod tokens;

pub use ast::*;
pub use generics::{Generic, GenericKind};
pub use habits::single_quotes;
pub use print::{shortened, written_pattern};
pub use rust::{Words, collect_words, extent, is_keyword};

use crate::diagnostic::Diagnostic;
use proc_macro2::TokenStream;

/// Reads a grammar. After an error it goes on, and returns what it could read.
pub fn parse(tokens: TokenStream, diagnostics: &mut Vec<Diagnostic>) -> Grammar {
    let mut reader = Reader { grammar: Grammar::default(), diagnostics, allow_unused: false };
    match rust::check_nesting(tokens.clone()) {
        Ok(()) => {
            let mut cursor = cursor::Cursor::new(tokens);
            reader.settings(&mut cursor);
            reader.items(&mut cursor, None);
        }
        Err(error) => reader.give_up(error),
    }
    reader.grammar
}

struct Reader<'a> {
    grammar: Grammar,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// `#![allow(unused)]`
    allow_unused: bool,
}

impl Reader<'_> {
    /// An error whose meaning is plain, so that the grammar is read as if it were mended.
    fn report(&mut self, error: Diagnostic) {
        self.diagnostics.push(error);
    }

    /// An error that leaves something out.
    fn give_up(&mut self, error: Diagnostic) {
        self.grammar.incomplete = true;
        self.report(error);
    }
}
