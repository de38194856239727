use crate::convert;
use crate::failure::{Failure, Outcome};
use crate::load::{GrammarArgs, Start};
use foresee_generator::{lexer, lower};
use std::path::PathBuf;

/// Print a grammar of any notation as a .foresee file that gives the same trees
#[derive(clap::Args)]
#[command(after_help = "Example:\n  foresee convert Json.g4 -o json.foresee")]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    #[command(flatten)]
    start: Start,
    /// Write to this file
    #[arg(short, long, value_name = "FILE", default_value = "-", hide_default_value = true)]
    output: PathBuf,
}

impl Args {
    pub fn run(self) -> Outcome {
        let (source, mut before, mut diagnostics) = self.grammar.read()?;
        let mut written = before.clone();
        self.start.apply(&mut written)?;
        let mut written = written.disambiguated(&mut diagnostics).unwrap_or(written);
        // Conflicts are no obstacle, since the new file is the place to mend them.
        let mut lowered = lower::lower(&written, &mut diagnostics);
        lexer::build(&mut lowered, &mut diagnostics);
        before.settings.recursive_patterns = lexer::has_recursive_patterns(&lowered);
        written.settings.recursive_patterns = before.settings.recursive_patterns;
        crate::load::report(&source, &diagnostics)?;
        let files = source.files.as_ref().ok_or(Failure::Reported)?;
        self.grammar.write_output(&self.output, &convert::text(&before, &written, files)?)
    }
}
