//! Tokens or BNF text in, the grammar as written out. No name is resolved yet.

mod alternatives;
mod ast;
mod attributes;
mod boundaries;
mod conditions;
mod counts;
mod cursor;
mod elements;
mod generics;
mod habits;
mod host;
mod imports;
mod items;
mod lints;
mod literal;
mod print;
mod rust;
mod settings;
mod tokens;
mod uses;

pub use ast::*;
pub use attributes::KNOWN as ATTRIBUTES;
pub use habits::single_quotes;
pub use host::{CfgOption, FileTokens, Host, TokenLocation};
pub use imports::Origin;
pub use print::{shortened, written_pattern};
pub use rust::{Words, collect_words, extent, is_keyword, spelling};
pub use settings::ast_settings;

use crate::diagnostic::{Diagnostic, Location};
use proc_macro2::TokenStream;

/// Reads a grammar that stands alone: no option of `#[cfg]` is set, and it can import nothing.
pub fn parse(tokens: TokenStream, diagnostics: &mut Vec<Diagnostic>) -> Grammar {
    parse_in(tokens, Origin::Crate(".".as_ref()), &mut host::Alone, diagnostics)
}

/// Reads a grammar and what it imports. After an error it goes on, and returns what it could read.
pub fn parse_in(
    tokens: TokenStream,
    origin: Origin,
    host: &mut dyn Host,
    diagnostics: &mut Vec<Diagnostic>,
) -> Grammar {
    let mut reader = Reader {
        grammar: Grammar::default(),
        diagnostics,
        host,
        files: imports::Files::new(origin),
        settings: Vec::new(),
        lints: lints::Lints::default(),
        emptied: None,
        used_paths: Words::default(),
    };
    match rust::check_nesting(tokens.clone()) {
        Ok(()) => reader.file(&mut cursor::Cursor::new(tokens)),
        Err(error) => reader.give_up(error),
    }
    reader.grammar
}

struct Reader<'a> {
    grammar: Grammar,
    diagnostics: &'a mut Vec<Diagnostic>,
    host: &'a mut dyn Host,
    files: imports::Files,
    /// Those of the grammar's own file, then those that only imported files give.
    settings: Vec<attributes::Attribute>,
    /// Those of the file, and of the rule that is being read.
    lints: lints::Lints,
    /// A choice in that rule of which `#[cfg]` has left nothing.
    emptied: Option<Location>,
    /// What the `use` items so far import.
    used_paths: Words,
}

impl Reader<'_> {
    fn file(&mut self, cursor: &mut cursor::Cursor) {
        let outer = std::mem::take(&mut self.lints);
        let mut settings = self.attributes(cursor, true);
        self.lints = self.claim_lints(&mut settings);
        self.add_settings(settings);
        self.items(cursor, None);
        self.apply_changes();
        self.lints = outer;
    }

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
