//! An argument that may be a grammar or an automaton.

use super::{CfgArgs, GrammarArgs, NotationArgs, Source};
use crate::failure::{Failure, Outcome};
use crate::pda::{self, automaton::Automaton};
use foresee_generator::diagnostic::Diagnostic;
use foresee_generator::notations::Notation;
use foresee_generator::syntax;
use std::path::Path;

pub enum Definition {
    /// Its diagnostics are not reported yet.
    Grammar(Source, Box<syntax::Grammar>, Vec<Diagnostic>),
    Automaton(Box<Automaton>),
}

/// The flags for reading one. Each applies to the files that can use it.
#[derive(clap::Args)]
pub struct DefinitionArgs {
    #[command(flatten)]
    notation: NotationArgs,
    /// In a .rs file with several, the grammar with this number from 1, or with a rule of this name
    #[arg(long = "grammar", value_name = "WHICH")]
    which: Option<String>,
    #[command(flatten)]
    cfg: CfgArgs,
}

impl DefinitionArgs {
    pub fn read(&self, path: &Path) -> Outcome<Definition> {
        let source = super::read_definition(path)?;
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let names_a_grammar =
            ["rs", "foresee", "bnf", "ebnf", "y"].iter().any(|it| extension == *it)
                || Notation::of(path).is_some();
        if !names_a_grammar {
            let (empty, mut diagnostics) = (self.notation.options().empty, Vec::new());
            let automaton = pda::read::read(&source.text, empty.as_deref(), &mut diagnostics);
            // Where the file's name does not say, the text does: no grammar reads as an automaton.
            if extension == "pda"
                || source.text.contains("<type>pda")
                || automaton.as_ref().is_some_and(|it| !it.moves.is_empty())
            {
                super::tell_reading(
                    &source,
                    automaton.as_ref().and_then(|it| it.reading.as_deref()),
                );
                super::report(&source, &diagnostics)?;
                return automaton
                    .map(|it| Definition::Automaton(it.into()))
                    .ok_or(Failure::Reported);
            }
        }
        let (notation, which, cfg) = (self.notation.clone(), self.which.clone(), self.cfg.clone());
        let grammar = GrammarArgs { path: path.to_owned(), notation, which, cfg };
        let (source, written, diagnostics) = grammar.read_from(source)?;
        Ok(Definition::Grammar(source, written.into(), diagnostics))
    }
}
