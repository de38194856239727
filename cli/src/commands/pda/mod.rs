mod from;
mod run;
mod to_grammar;

use crate::console;
use crate::load::AutomatonArgs;
use foresee_workbench::failure::Outcome;
use foresee_workbench::show::dot;

/// Build, run and convert pushdown automata
#[derive(clap::Args)]
#[command(after_help = "Example:\n  foresee pda from balanced.bnf | foresee pda run - --text abab")]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    From(from::Args),
    Run(run::Args),
    ToGrammar(to_grammar::Args),
    /// Print an automaton as Graphviz DOT
    #[command(after_help = "Example:\n  foresee pda draw anbn.pda | dot -Tsvg -o anbn.svg")]
    Draw {
        #[command(flatten)]
        pda: AutomatonArgs,
    },
}

impl Args {
    pub fn run(self) -> Outcome {
        match self.command {
            Command::From(args) => args.run(),
            Command::Run(args) => args.run(),
            Command::ToGrammar(args) => args.run(),
            Command::Draw { pda } => console::print(&dot::automaton(&pda.load()?)),
        }
    }
}
