//! A grammar's file, and those that it names, to the grammar as written.

use super::decode::read_definition;
use super::options::CfgOptions;
use super::sources::Sources;
use crate::diagnostic::{Diagnostic, Location};
use crate::notations::{self, Notation};
use crate::syntax::{self, CfgOption, FileTokens, Grammar, Origin, bnf};
use proc_macro2::TokenStream;
use std::path::{Path, PathBuf};

/// Serves one grammar.
pub struct Loader<'a> {
    pub sources: Sources,
    /// Each file that the grammar's own leads to, even if it could not be read.
    pub named: Vec<PathBuf>,
    /// Gives the text of such a file, or why there is none. An editor has texts that are not saved.
    pub read: &'a dyn Fn(&Path) -> Result<String, String>,
    /// How to read a course grammar.
    pub notation: bnf::Options,
    options: &'a CfgOptions,
}

impl<'a> Loader<'a> {
    pub fn new(options: &'a CfgOptions) -> Self {
        Self {
            sources: Sources::default(),
            named: Vec::new(),
            read: &read_definition,
            notation: bnf::Options::default(),
            options,
        }
    }

    /// Reads the grammar's own file, in the notation that its path tells. `None` after an error that
    /// leaves nothing.
    pub fn load(
        &mut self,
        path: &Path,
        text: &str,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Grammar> {
        if let Some(notation) = Notation::of(path) {
            return notation.read(path, text, self, diagnostics);
        }
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str().unwrap_or_default() {
            "foresee" => self.own_notation(path, text, diagnostics),
            other => {
                // A grammar in our own notation may have any name. Its `pub` gives it away.
                let mut found = Vec::new();
                let may_have_errors = !["", "bnf", "ebnf", "jff", "txt", "y"].contains(&other);
                let own = self.own_notation(path, text, &mut found).filter(|grammar| {
                    grammar.rules.iter().any(|rule| rule.visibility.is_some())
                        && (may_have_errors || found.is_empty())
                        && self.notation == bnf::Options::default()
                });
                diagnostics.extend(found.into_iter().filter(|_| own.is_some()));
                own.or_else(|| bnf::read(text, &self.notation, diagnostics))
            }
        }
    }

    fn own_notation(
        &mut self,
        path: &Path,
        text: &str,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Grammar> {
        let tokens = self.sources.add_tokens(&name_of(path), text);
        let tokens = tokens.map_err(|error| diagnostics.push(error)).ok()?;
        Some(syntax::parse_in(tokens, Origin::File(path), self, diagnostics))
    }

    /// Reads the inside of a `grammar!` in the Rust file with this path, which is among the sources.
    pub fn load_macro(
        &mut self,
        path: &Path,
        tokens: TokenStream,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Grammar {
        let absolute = std::path::absolute(path).unwrap_or_default();
        let mut folders = path.ancestors().skip(1).chain(absolute.ancestors());
        let root = folders.find(|folder| folder.join("Cargo.toml").is_file());
        let origin = root.map_or(Origin::File(path), Origin::Crate);
        syntax::parse_in(tokens, origin, self, diagnostics)
    }

    /// The text of a file that the grammar names.
    pub fn text_of(&mut self, path: &Path, named_at: Location) -> Result<String, Diagnostic> {
        self.named.push(path.to_owned());
        (self.read)(path).map_err(|cause| {
            Diagnostic::error(named_at, format!("cannot read {}: {cause}", path.display()))
        })
    }
}

impl notations::Files for Loader<'_> {
    fn add(&mut self, path: &Path, text: &str) -> usize {
        self.sources.add(&name_of(path), text).base
    }

    fn text_of(&mut self, path: &Path, named_at: Location) -> Result<String, Diagnostic> {
        Loader::text_of(self, path, named_at)
    }
}

impl syntax::Host for Loader<'_> {
    fn is_set(&mut self, option: &CfgOption) -> Option<bool> {
        self.options.is_set(option)
    }

    fn decides_uses(&self) -> bool {
        self.options.are_given()
    }

    fn read(&mut self, path: &Path, named_at: Location) -> Result<FileTokens, Diagnostic> {
        let text = self.text_of(path, named_at).map_err(|error| {
            error.note("a path starts at the importing file, or for the macro at the crate's root")
        })?;
        let tokens = self.sources.add_tokens(&name_of(path), &text)?;
        Ok(FileTokens { tokens, places: Default::default() })
    }
}

/// What messages call a file.
pub fn name_of(path: &Path) -> String {
    if path == Path::new("-") { "<stdin>".to_owned() } else { path.display().to_string() }
}
