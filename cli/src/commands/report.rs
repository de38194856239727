use super::options::Work;
use crate::load::{self, Attempt, GeneratorArgs, InputArgs};
use foresee_workbench::failure::{Failure, Outcome};
use foresee_workbench::report::views::{self, Views};
use foresee_workbench::report::{self, Report};
use std::path::PathBuf;

/// Write one HTML page about a grammar or an automaton: diagrams, sets, tables, code, and with an input a parse to step through
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  foresee report expression.bnf --text 'id + id * id' -o expression.html",
    mut_group("InputArgs", |group| group.required(false))
)]
pub struct Args {
    #[command(flatten)]
    grammar: GeneratorArgs,
    #[command(flatten)]
    input: InputArgs,
    /// The file to write
    #[arg(short, long, value_name = "FILE.html")]
    output: PathBuf,
    #[command(flatten)]
    work: Work,
}

impl Args {
    pub fn run(self) -> Outcome {
        let budget = &self.work.budget();
        let input = || self.input.is_given().then(|| self.input.read()).transpose();
        let generated = match self.grammar.attempt_either()? {
            Attempt::Grammar(generated) => *generated,
            Attempt::Automaton(source, automaton) => {
                let report =
                    report::of_automaton(&automaton, &source.name, input()?.as_ref(), budget)?;
                return self.write(report, Ok(()));
            }
        };
        let verdict = load::report(&generated.source, &generated.diagnostics);
        let Some(subject) = views::subject(&generated) else { return verdict };
        let input = input()?.map(|it| generated.check_input(it)).transpose()?;
        let views = Views::new(generated, subject, budget, &budget.tenth())?;
        self.write(report::of_grammar(&views, input.as_ref(), budget)?, verdict)
    }

    /// A refused grammar or a rejected input gets its page too.
    fn write(&self, report: Report, verdict: Outcome) -> Outcome {
        self.grammar.write_output(&self.output, &report.html)?;
        verdict?;
        report.rejection.map_or(Ok(()), |reason| {
            let reason = reason.strip_prefix("the input is rejected, ").unwrap_or(&reason);
            Err(Failure::Rejected(format!("the input is rejected: {reason}")))
        })
    }
}
