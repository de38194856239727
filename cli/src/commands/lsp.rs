use crate::load::{CfgArgs, NotationArgs};
use crate::lsp;
use foresee_workbench::failure::{Failure, Outcome};
use std::io;

/// Serve an editor on standard input and output, as a language server
#[derive(clap::Args)]
#[command(after_help = "Example:\n  foresee lsp --cfg 'feature=\"extra\"'")]
pub struct Args {
    #[command(flatten)]
    notation: NotationArgs,
    #[command(flatten)]
    cfg: CfgArgs,
    /// Changes nothing; some editors always pass it
    #[arg(long)]
    stdio: bool,
}

impl Args {
    pub fn run(self) -> Outcome {
        let options = lsp::Options { cfg: self.cfg.options()?, notation: self.notation.options() };
        match lsp::serve(io::BufReader::new(io::stdin()), &mut io::stdout(), options) {
            Ok(true) => Ok(()),
            Ok(false) => {
                Err(Failure::Rejected("the session has ended without `shutdown`".to_owned()))
            }
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Err(Failure::PipeClosed),
            Err(error) => Err(Failure::Unable(format!("cannot serve: {error}"))),
        }
    }
}
