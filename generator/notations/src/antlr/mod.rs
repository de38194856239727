//! ANTLR 4 in, the grammar as written out, with ANTLR's meaning.

mod characters;
mod code;
mod commands;
mod endless;
mod file;
mod gather;
mod literals;
mod parse;
mod rules;
mod tokens;

use super::cursor::{Files, Read};
use crate::diagnostic::{Diagnostic, Location};
use crate::syntax::Grammar;
use gather::Gatherer;
use std::path::Path;

pub fn read(
    path: &Path,
    text: &str,
    files: &mut dyn Files,
    grammar: &mut Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) -> Read<Vec<Location>> {
    let mut gatherer = Gatherer { path, files, comments: Vec::new() };
    let mut file = gatherer.gather(text)?;
    code::report(&file.code, diagnostics);
    endless::mend(&mut file, diagnostics);
    let spellings = tokens::declare(&mut file, grammar, diagnostics)?;
    rules::declare(&file.parser_rules, &spellings, grammar);
    Ok(gatherer.comments)
}
