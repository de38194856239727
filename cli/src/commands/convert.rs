use crate::{console, convert};
use crate::failure::{Failure, Outcome};
use crate::load::{GrammarArgs, Start};
use foresee_generator::diagnostic::has_errors;
use foresee_generator::{lexer, lower, pipeline};
use std::path::PathBuf;

/// Print a grammar of any notation as a .foresee file that gives the same trees, or for lalrpop the same values
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  foresee convert Json.g4 -o json.foresee\n  foresee convert src/parser.lalrpop -o src/parser.foresee")]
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
        let (source, mut before, mut diagnostics) = match self.grammar.is_lalrpop() {
            true => self.grammar.read_converted(self.lalrpop()?)?,
            false => self.grammar.read()?,
        };
        let mut written = before.clone();
        self.start.apply(&mut written)?;
        let mut written = written.disambiguated(&mut diagnostics).unwrap_or(written);
        // Conflicts are no obstacle, since the new file is the place to mend them.
        let mut lowered = lower::lower(&written, &mut diagnostics);
        lexer::build(&mut lowered, &mut diagnostics);
        before.settings.recursive_patterns = lexer::has_recursive_patterns(&lowered);
        written.settings.recursive_patterns = before.settings.recursive_patterns;
        // Warnings about a text that nobody has seen yet can wait for `check`.
        diagnostics.retain(|it| it.is_error() || !self.grammar.is_lalrpop());
        crate::load::report(&source, &diagnostics)?;
        let files = source.files.as_ref().ok_or(Failure::Reported)?;
        self.grammar.write_output(&self.output, &convert::text(&before, &written, files)?)
    }

    /// The text for a lalrpop file. It asks for a search only if the generator needs one.
    fn lalrpop(&self) -> Outcome<String> {
        let (source, mut diagnostics) = (self.grammar.source()?, Vec::new());
        let converted = convert::lalrpop::convert(&source.text, &mut diagnostics);
        crate::load::report(&source, &diagnostics)?;
        let converted = converted.ok_or(Failure::Reported)?;
        for searches in [false, true] {
            let (_, mut written, mut diagnostics) =
                self.grammar.read_converted(converted.text(searches))?;
            self.start.apply(&mut written)?;
            pipeline::compile(&written, &mut diagnostics);
            if !has_errors(&diagnostics) {
                if searches {
                    console::note("the grammar needs `#![lookahead(any)]`; `foresee check` shows where it searches");
                }
                return Ok(converted.text(searches));
            }
        }
        console::note("the generator refuses the converted grammar; `foresee check` shows what to change");
        Ok(converted.text(true))
    }
}
