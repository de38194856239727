//! GRAMMAR, INPUT and PDA arguments, read and checked.

mod grammar;
mod input;
mod source;
mod subject;

pub use grammar::{Generated, GeneratorArgs, GrammarArgs};
pub use input::InputArgs;
pub use source::Source;
pub use subject::Subject;

use crate::failure::{Failure, Outcome};
use crate::pda::{self, automaton::Automaton};
use std::path::Path;

pub fn automaton(path: &Path) -> Outcome<Automaton> {
    let (source, mut diagnostics) = (Source::read_definition(path)?, Vec::new());
    let automaton = pda::read::read(&source.text, &mut diagnostics);
    source.report(&diagnostics)?;
    automaton.ok_or(Failure::Reported)
}
