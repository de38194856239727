//! Checks the syntax of preprocessed C99 files: `cargo run --release --example c -- FILE…`
//!
//! `cc -std=c99 -E -P -U__GNUC__ program.c` makes one.

mod grammar;
mod scopes;
#[cfg(test)]
mod tests;

use foresee_examples::for_each_file;
use std::process::ExitCode;

fn main() -> ExitCode {
    for_each_file(include_str!("sample.c"), |name, bytes| {
        // Strings may be in any encoding.
        let code = String::from_utf8_lossy(bytes);
        match grammar::check(&code) {
            Ok(count) => Ok(format!("{name}: valid; external declarations: {count}")),
            Err(error) => Err(error.diagnostic().report(name, &code)),
        }
    })
}
