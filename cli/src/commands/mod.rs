//! The subcommands. Each file has the arguments of one, and what it prints.

mod accepts;
mod ambiguity;
mod check;
mod classify;
mod compare;
mod convert;
mod derive;
mod emit;
mod lsp;
mod options;
mod parse;
mod pda;
mod play;
mod report;
mod sample;
mod sets;
mod table;
mod trace;
mod transform;

use crate::console;
use clap::{CommandFactory, Parser, Subcommand};
use foresee_workbench::failure::Outcome;

const AFTER_HELP: &str = "\
GRAMMAR is a .foresee, .g4 or .abnf file, a .rs file that holds a grammar!, a .bnf file, or - for BNF
on standard input. INPUT is a file, - or --text STRING.

Exit status: 0 for yes or done, 1 when the grammar or the input is rejected, 2 for a wrong call, an
unreadable file or work past the limit.

Example:
  echo 'S -> a S b | ε' | foresee trace - --text aabb";

/// Check, run and study LL grammars
#[derive(Parser)]
#[command(name = "foresee", version, propagate_version = true, after_help = AFTER_HELP)]
pub struct Call {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Args),
    Emit(emit::Args),
    Parse(parse::Args),
    Convert(convert::Args),
    Report(report::Args),
    Play(play::Args),
    Classify(classify::Args),
    Sets(sets::Args),
    Table(table::Args),
    Trace(trace::Args),
    Derive(derive::Args),
    Ambiguity(ambiguity::Args),
    Transform(transform::Args),
    Sample(sample::Args),
    Accepts(accepts::Args),
    Compare(compare::Args),
    Pda(pda::Args),
    Lsp(lsp::Args),
    /// Print a script that completes this command in a shell
    #[command(after_help = "Example:\n  source <(foresee completions bash)")]
    Completions {
        shell: clap_complete::Shell,
    },
}

impl Call {
    pub fn run(self) -> Outcome {
        match self.command {
            Command::Check(args) => args.run(),
            Command::Emit(args) => args.run(),
            Command::Parse(args) => args.run(),
            Command::Convert(args) => args.run(),
            Command::Report(args) => args.run(),
            Command::Play(args) => args.run(),
            Command::Classify(args) => args.run(),
            Command::Sets(args) => args.run(),
            Command::Table(args) => args.run(),
            Command::Trace(args) => args.run(),
            Command::Derive(args) => args.run(),
            Command::Ambiguity(args) => args.run(),
            Command::Transform(args) => args.run(),
            Command::Sample(args) => args.run(),
            Command::Accepts(args) => args.run(),
            Command::Compare(args) => args.run(),
            Command::Pda(args) => args.run(),
            Command::Lsp(args) => args.run(),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Self::command(), "foresee", &mut script);
                console::print(&String::from_utf8_lossy(&script))
            }
        }
    }
}
