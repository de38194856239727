//! The `foresee` command. Its modules are public for its own tests and fuzz targets alone, and may
//! change in any release.

mod commands;
mod console;
mod load;
mod show;

#[doc(hidden)]
pub mod budget;
#[doc(hidden)]
pub mod failure;
#[doc(hidden)]
pub mod lexing;
#[doc(hidden)]
pub mod pda;
#[doc(hidden)]
pub mod textbook;

use clap::Parser;
use failure::Failure;
use std::process::ExitCode;

/// Runs the command on the arguments of the process.
pub fn main() -> ExitCode {
    let Err(failure) = commands::Call::parse().run() else { return ExitCode::SUCCESS };
    if let Failure::Rejected(message) | Failure::Unable(message) = &failure {
        console::error(message);
    }
    ExitCode::from(failure.status())
}
