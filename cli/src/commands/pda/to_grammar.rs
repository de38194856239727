use crate::commands::options::Common;
use crate::console;
use crate::load::AutomatonArgs;
use foresee_workbench::failure::Outcome;
use foresee_workbench::pda::to_grammar::to_grammar;
use foresee_workbench::show::json;
use foresee_workbench::textbook::transform::{self, Form};

/// Print a grammar for an automaton's language, by the triple construction
#[derive(clap::Args)]
#[command(after_help = "Example:\n  foresee pda to-grammar anbn.pda --all")]
pub struct Args {
    #[command(flatten)]
    pda: AutomatonArgs,
    /// Keep the useless rules
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    common: Common,
}

impl Args {
    pub fn run(self) -> Outcome {
        let budget = &self.common.budget();
        let mut grammar = to_grammar(&self.pda.load()?, self.all, budget)?;
        if grammar.rules[grammar.start()].alternatives.is_empty() {
            console::note("the automaton accepts no input");
            (grammar, _) = transform::apply(&grammar, Form::NoUseless, budget)?;
        } else if let Some(rule) = grammar.rules.iter().find(|rule| rule.alternatives.is_empty()) {
            console::note(&format!(
                "a triple with no rule, such as {}, would read back as a terminal; without --all there is none",
                rule.name
            ));
        }
        if self.common.json {
            console::print_json(&json::grammar(&grammar, budget)?)
        } else {
            console::print(&grammar.to_bnf())
        }
    }
}
