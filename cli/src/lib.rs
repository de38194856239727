//! The `foresee` command. Its modules are public for its own tests and fuzz targets alone, and may
//! change in any release.

mod commands;
mod console;
mod load;

#[doc(hidden)]
pub mod convert;
#[doc(hidden)]
pub mod lsp;
#[doc(hidden)]
pub mod play;

// Programs that were written when these modules were a part of this crate still name them so.
#[doc(hidden)]
pub use foresee_workbench::{budget, failure, interpreter, pda, report, standalone, textbook};

use clap::Parser;
use foresee_workbench::failure::Failure;
use std::process::ExitCode;

/// Runs the command on the arguments of the process.
pub fn main() -> ExitCode {
    console::choose_colours();
    let outcome = foresee_generator::files::on_large_stack(|| commands::Call::parse().run());
    let outcome = outcome
        .unwrap_or_else(|error| Err(Failure::Unable(format!("cannot start a thread: {error}"))));
    let Err(failure) = outcome else { return ExitCode::SUCCESS };
    match &failure {
        Failure::Explained(text) => console::remark(text),
        Failure::Rejected(message) | Failure::Unable(message) => console::error(message),
        Failure::Reported | Failure::PipeClosed => {}
    }
    ExitCode::from(failure.status())
}
