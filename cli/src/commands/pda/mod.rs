mod from;
mod run;
mod to_grammar;

use crate::console;
use crate::failure::Outcome;
use crate::load;
use crate::show::dot;
use std::path::PathBuf;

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
        /// A .pda file, or - for standard input
        pda: PathBuf,
    },
}

impl Args {
    pub fn run(self) -> Outcome {
        match self.command {
            Command::From(args) => args.run(),
            Command::Run(args) => args.run(),
            Command::ToGrammar(args) => args.run(),
            Command::Draw { pda } => console::print(&dot::automaton(&load::automaton(&pda)?)),
        }
    }
}
