//! GRAMMAR, INPUT and PDA arguments, read and checked.

mod cfg;
mod definition;
mod generator;
mod grammar;
mod input;
mod notation;
mod source;

pub use cfg::CfgArgs;
pub use definition::{Definition, DefinitionArgs};
pub use foresee_workbench::load::{Generated, Source, Subject, lookahead};
pub use generator::{Attempt, GeneratorArgs, Start};
pub use grammar::GrammarArgs;
pub use input::InputArgs;
pub use notation::NotationArgs;
pub use source::{read_bytes, read_definition, read_input, report, tell_reading};

use foresee_workbench::failure::{Failure, Outcome};
use foresee_workbench::pda::{self, automaton::Automaton};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct AutomatonArgs {
    /// A .pda or .jff file, or - for standard input
    #[arg(value_name = "PDA")]
    path: PathBuf,
    /// The symbol that stands for the empty string, beside ε
    #[arg(long, value_name = "SYMBOL", allow_hyphen_values = true)]
    empty: Option<String>,
}

impl AutomatonArgs {
    pub fn load(&self) -> Outcome<Automaton> {
        let (source, mut diagnostics) = (read_definition(&self.path)?, Vec::new());
        let automaton = pda::read::read(&source.text, self.empty.as_deref(), &mut diagnostics);
        tell_reading(&source, automaton.as_ref().and_then(|it| it.reading.as_deref()));
        report(&source, &diagnostics)?;
        automaton.ok_or(Failure::Reported)
    }
}
