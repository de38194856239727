//! GRAMMAR, INPUT and PDA arguments, read and checked.

mod cfg;
mod grammar;
mod input;
pub mod mend;
mod notation;
pub mod pieces;
mod source;
mod subject;

pub use cfg::CfgArgs;
pub use grammar::{Generated, GeneratorArgs, GrammarArgs, Start, lookahead};
pub use input::InputArgs;
pub use notation::NotationArgs;
pub use source::Source;
pub use subject::Subject;

use crate::failure::{Failure, Outcome};
use crate::pda::{self, automaton::Automaton};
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
        let (source, mut diagnostics) = (Source::read_definition(&self.path)?, Vec::new());
        let automaton = pda::read::read(&source.text, self.empty.as_deref(), &mut diagnostics);
        source.tell_reading(automaton.as_ref().and_then(|it| it.reading.as_deref()));
        source.report(&diagnostics)?;
        automaton.ok_or(Failure::Reported)
    }
}
