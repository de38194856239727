//! The notations of other tools. Each reader gives the grammar that a `.foresee` file would, so no
//! later stage knows of them.
//!
//! This crate is a part of `foresee`. Its items may change in any release.

mod abnf;
mod antlr;
mod attempt;
pub mod bnf;
mod cursor;
mod derives;
mod detect;
mod difference;
mod elements;
mod empty;
mod expr;
mod iso;
mod regex;
mod rules;
mod w3c;
pub mod yacc;

pub use cursor::{Files, offset};
pub use detect::read_detected;

use crate::diagnostic::{Diagnostic, Location, has_errors};
use crate::syntax::{Grammar, Name};
use foresee_grammar::{diagnostic, graph, hash, limits, spelling, syntax};
use std::path::Path;

/// The `max_depth` of a grammar in another notation. It is high because such a file cannot raise it, and
/// often writes a list as right recursion.
const MAX_DEPTH: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Antlr,
    Abnf,
}

impl Notation {
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "g4" => Some(Self::Antlr),
            "abnf" => Some(Self::Abnf),
            _ => None,
        }
    }

    /// Reads the file with this text, and those that it names. Gives `None` after an error.
    pub fn read(
        self,
        path: &Path,
        text: &str,
        files: &mut dyn Files,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Grammar> {
        let mut grammar = ordered_grammar();
        let comments = match self {
            Self::Antlr => antlr::read(path, text, files, &mut grammar, diagnostics),
            Self::Abnf => abnf::read(text, files.add(path, text), &mut grammar),
        };
        grammar.comments = comments.map_err(|error| diagnostics.push(error)).ok()?;
        (!has_errors(diagnostics)).then_some(grammar)
    }
}

/// An empty grammar with `#![ordered]`, so that conflicts are searched and no sentence is refused.
fn ordered_grammar() -> Grammar {
    let mut grammar = Grammar { has_foreign_names: true, ..Grammar::default() };
    grammar.policy.snake_case_functions = true;
    grammar.settings.ordered = true;
    grammar.settings.max_depth = Some(MAX_DEPTH);
    grammar.settings.views = Some(Name { text: "ast".to_owned(), location: Location::Whole });
    grammar
}

/// The error for a `.pest` file, at its first rule. It looks like EBNF, and would be misread as that.
pub fn refuse_pest(text: &str) -> Diagnostic {
    let is_rule =
        |line: &&str| line.trim_start().starts_with(|c: char| c.is_alphabetic() || c == '_');
    let start: usize = text.split_inclusive('\n').take_while(|it| !is_rule(it)).map(str::len).sum();
    let length = text[start..].lines().next().map(str::len);
    let location = length.map_or(Location::Whole, |it| Location::Bytes { start, end: start + it });
    Diagnostic::error(location, "this is a grammar for pest, which foresee does not read")
        .note("a PEG has no tokens and never goes back on a choice, so converted line by line it would be slow, and could accept other text")
        .help("write a `.foresee` file: make atomic rules `token`s and `WHITESPACE` a `skip`, leave out each `~`, and start with `#![ordered]`")
}

/// The error for a `.lalrpop` file, at its `grammar` line. Only `foresee convert` reads such a file.
pub fn refuse_lalrpop(path: &Path, text: &str) -> Diagnostic {
    let lines = text.split_inclusive('\n');
    let start: usize = lines.take_while(|it| !it.starts_with("grammar")).map(str::len).sum();
    let location = match start < text.len() {
        true => Location::Bytes { start, end: start + "grammar".len() },
        false => Location::Whole,
    };
    let new = path.with_extension("foresee");
    Diagnostic::error(location, "this is a grammar for lalrpop, which has to be converted first")
        .help(format!("run `foresee convert {} -o {}`", path.display(), new.display()))
}
