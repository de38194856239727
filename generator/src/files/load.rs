//! A grammar's file, and those that it names, to the grammar as written.

use super::decode::read_definition;
use super::options::CfgOptions;
use super::read::{grammars_in_rust, tokens_at};
use super::sources::Sources;
use crate::diagnostic::{Diagnostic, Location};
use crate::notations::{self, Notation};
use crate::notations::{bnf, yacc};
use crate::syntax::{self, CfgOption, FileTokens, Grammar, Origin};
use proc_macro2::TokenStream;
use std::ops::Range;
use std::path::{Path, PathBuf};

/// Why an item is not made of Rust tokens, and the places that it takes.
pub type Fault = (Diagnostic, Range<usize>);

/// Takes a text, the place of its first byte, and whether it is a Rust file.
pub type Tokenize = fn(&str, usize, bool) -> Result<(TokenStream, Vec<Fault>), Diagnostic>;

/// Serves one grammar.
pub struct Loader<'a> {
    pub sources: Sources,
    /// Each file that the grammar's own leads to, even if it could not be read.
    pub named: Vec<PathBuf>,
    /// Gives the text of such a file, or why there is none. An editor has texts that are not saved.
    pub read: &'a dyn Fn(&Path) -> Result<String, String>,
    /// How to read a course grammar.
    pub notation: bnf::Options,
    /// The command has one that goes on past a fault.
    pub tokenize: Tokenize,
    /// As [`syntax::Host::keeps_all`] says.
    pub keeps_all: bool,
    options: &'a CfgOptions,
    faults: Vec<Fault>,
}

impl<'a> Loader<'a> {
    pub fn new(options: &'a CfgOptions) -> Self {
        Self {
            sources: Sources::default(),
            named: Vec::new(),
            read: &read_definition,
            notation: bnf::Options::default(),
            tokenize: |text, base, _| Ok((tokens_at(text, base)?, Vec::new())),
            keeps_all: false,
            options,
            faults: Vec::new(),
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
            "foresee" => {
                let tokens =
                    self.tokens(path, text, false).map_err(|it| diagnostics.push(it)).ok()?;
                Some(self.parse(tokens, Origin::File(path), diagnostics))
            }
            "lalrpop" => {
                self.sources.add(&name_of(path), text);
                diagnostics.push(notations::refuse_lalrpop(path, text));
                None
            }
            "pest" => {
                self.sources.add(&name_of(path), text);
                diagnostics.push(notations::refuse_pest(text));
                None
            }
            other => {
                // A grammar in our own notation may have any name. Its `pub` gives it away.
                let mut found = Vec::new();
                let may_have_errors = !["", "bnf", "ebnf", "jff", "txt", "y"].contains(&other);
                let tokens = self.sources.add_tokens(&name_of(path), text).ok();
                let own = tokens.map(|it| self.parse(it, Origin::File(path), &mut found)).filter(
                    |grammar| {
                        grammar.rules.iter().any(|rule| rule.visibility.is_some())
                            && (may_have_errors || found.is_empty())
                            && self.notation == bnf::Options::default()
                    },
                );
                diagnostics.extend(found.into_iter().filter(|_| own.is_some()));
                own.or_else(|| match yacc::is_yacc(text) {
                    true => yacc::read(text, diagnostics),
                    false => notations::read_detected(path, text, &self.notation, diagnostics),
                })
            }
        }
    }

    /// Reads each `grammar!` in a Rust file.
    pub fn load_rust(
        &mut self,
        path: &Path,
        text: &str,
    ) -> Result<Vec<(Grammar, Vec<Diagnostic>)>, Diagnostic> {
        let all = grammars_in_rust(self.tokens(path, text, true)?);
        let faults = std::mem::take(&mut self.faults);
        if let ([], [(fault, _), ..]) = (&all[..], &faults[..]) {
            return Err(fault.clone());
        }
        let absolute = std::path::absolute(path).unwrap_or_default();
        let mut folders = path.ancestors().skip(1).chain(absolute.ancestors());
        let root = folders.find(|folder| folder.join("Cargo.toml").is_file());
        let origin = root.map_or(Origin::File(path), Origin::Crate);
        let read = |tokens| {
            let mut diagnostics = Vec::new();
            self.faults.clone_from(&faults);
            (self.parse(tokens, origin, &mut diagnostics), diagnostics)
        };
        Ok(all.into_iter().map(read).collect())
    }

    /// Adds a file to the sources.
    fn tokens(
        &mut self,
        path: &Path,
        text: &str,
        is_rust: bool,
    ) -> Result<TokenStream, Diagnostic> {
        let base = self.sources.add(&name_of(path), text).base;
        let (tokens, faults) = (self.tokenize)(text, base, is_rust)?;
        self.faults.extend(faults);
        self.sources.set_tokens(&tokens);
        Ok(tokens)
    }

    /// Of an item with a fault, nothing else is told.
    fn parse(
        &mut self,
        tokens: TokenStream,
        origin: Origin,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Grammar {
        let mut found = Vec::new();
        let mut grammar = syntax::parse_in(tokens, origin, self, &mut found);
        grammar.incomplete |= !self.faults.is_empty();
        found.retain(|diagnostic| {
            let place =
                self.sources.find(diagnostic.labels[0].location).filter(|_| grammar.incomplete);
            place.is_none_or(|(file, bytes)| {
                self.faults.iter().all(|(_, item)| !item.contains(&(file.base + bytes.start)))
            })
        });
        diagnostics.extend(self.faults.drain(..).map(|(fault, _)| fault).chain(found));
        grammar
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

    fn keeps_all(&self) -> bool {
        self.keeps_all
    }

    fn decides_uses(&self) -> bool {
        self.options.are_given()
    }

    fn read(&mut self, path: &Path, named_at: Location) -> Result<FileTokens, Diagnostic> {
        let text = self.text_of(path, named_at).map_err(|error| {
            error.note("a path starts at the importing file, or for the macro at the crate's root")
        })?;
        let tokens = self.tokens(path, &text, false)?;
        Ok(FileTokens { tokens, places: Default::default() })
    }
}

/// What messages call a file.
pub fn name_of(path: &Path) -> String {
    if path == Path::new("-") { "<stdin>".to_owned() } else { path.display().to_string() }
}
