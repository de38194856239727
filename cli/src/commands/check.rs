use crate::console::{self, Style};
use crate::failure::{Failure, Outcome};
use crate::load::GeneratorArgs;
use crate::show::plan;
use foresee_generator::files;

/// Check a grammar, and say what is rewritten and what needs more lookahead
#[derive(clap::Args)]
#[command(after_help = "Example:\n  foresee check expression.bnf")]
pub struct Args {
    #[command(flatten)]
    grammar: GeneratorArgs,
}

impl Args {
    pub fn run(self) -> Outcome {
        let generated = self.grammar.generate(None)?;
        files::check_rust(&generated.compiled.grammar)
            .map_err(|error| generated.source.reject(error))?;
        let (grammar, parser) = (
            &generated.compiled.grammar,
            generated.compiled.parser.as_ref().ok_or(Failure::Reported)?,
        );
        let mut text = format!(
            "{} is {}.\n",
            generated.source.name,
            Style::Good.paint(&plan::verdict(parser))
        );
        for (node, remarks) in grammar.nodes.iter().zip(plan::remarks(grammar, parser)) {
            text.extend(
                remarks
                    .iter()
                    .map(|remark| format!("  {}: {remark}\n", Style::Strong.paint(&node.name))),
            );
        }
        console::print(&text)
    }
}
