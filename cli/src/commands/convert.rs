use crate::load::{GrammarArgs, Start};
use crate::{console, convert};
use foresee_generator::diagnostic::has_errors;
use foresee_generator::{lexer, lower, pipeline};
use foresee_workbench::failure::{Failure, Outcome};
use std::path::PathBuf;

/// Print a grammar of any notation as a .foresee file that gives the same trees, or for lalrpop the same values
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  foresee convert Json.g4 -o json.foresee\n  foresee convert src/parser.lalrpop -o src/parser.foresee"
)]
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
        if self.grammar.is_lalrpop() {
            return self.lalrpop();
        }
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

    /// Tries the generator on the new text, to ask for a search only if one is needed.
    fn lalrpop(&self) -> Outcome {
        let (source, mut diagnostics) = (self.grammar.source()?, Vec::new());
        let converted = convert::lalrpop::convert(&source.text, &mut diagnostics);
        crate::load::report(&source, &diagnostics)?;
        let converted = converted.ok_or(Failure::Reported)?;
        let attempt = |searches| -> Outcome<(String, bool)> {
            let (source, before, mut diagnostics) =
                self.grammar.read_converted(converted.text(searches))?;
            if has_errors(&diagnostics) {
                crate::load::report(&source, &diagnostics)?;
            }
            let mut written = before.clone();
            self.start.apply(&mut written)?;
            pipeline::compile(&written, &mut diagnostics);
            let files = source.files.as_ref().ok_or(Failure::Reported)?;
            Ok((convert::text(&before, &written, files)?, !has_errors(&diagnostics)))
        };
        let (mut text, is_accepted) = attempt(false)?;
        if !is_accepted {
            let is_accepted;
            (text, is_accepted) = attempt(true)?;
            console::note(match is_accepted {
                true => {
                    "the grammar needs `#![lookahead(any)]`; `foresee check` shows where it searches"
                }
                false => {
                    "the generator refuses the new grammar; `foresee check` shows what to change"
                }
            });
        }
        self.grammar.write_output(&self.output, &text)
    }
}
