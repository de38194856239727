use super::options::Work;
use crate::failure::{Failure, Outcome};
use crate::load::{GeneratorArgs, InputArgs};
use crate::report;
use std::path::PathBuf;

/// Write one HTML page with diagrams, sets, the table and the code; with an input, a parse to step through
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
        let generated = self.grammar.attempt(None)?;
        let verdict = crate::load::report(&generated.source, &generated.diagnostics);
        let Some(subject) = report::views::subject(&generated) else { return verdict };
        let input =
            self.input.is_given().then(|| generated.check_input(self.input.read()?)).transpose()?;
        let page = report::page(&generated, &subject, input.as_ref(), &self.work.budget())?;
        self.grammar.write_output(&self.output, &page.html)?;
        verdict?;
        page.rejection.map_or(Ok(()), |reason| {
            Err(Failure::Rejected(format!("the input is rejected: {reason}")))
        })
    }
}
