//! An argument that may be a grammar or an automaton.

use super::{CfgArgs, GrammarArgs, NotationArgs, Source};
use foresee_generator::diagnostic::Diagnostic;
use foresee_generator::syntax;
use foresee_workbench::failure::Outcome;
use foresee_workbench::pda::automaton::Automaton;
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
        let (notation, which, cfg) = (self.notation.clone(), self.which.clone(), self.cfg.clone());
        let grammar = GrammarArgs { path: path.to_owned(), notation, which, cfg };
        let source = super::read_definition(path)?;
        if let Some(automaton) = grammar.automaton_in(&source)? {
            return Ok(Definition::Automaton(automaton.into()));
        }
        let (source, written, diagnostics) = grammar.read_from(source)?;
        Ok(Definition::Grammar(source, written.into(), diagnostics))
    }
}
