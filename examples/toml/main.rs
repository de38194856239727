//! Reads TOML 1.0 with a contextual grammar: `cargo run --example toml -- FILE…`

mod grammar;
mod scalars;
#[cfg(test)]
mod tests;
mod value;

use foresee_examples::{for_each_file, utf8};
use std::process::ExitCode;

fn main() -> ExitCode {
    for_each_file(include_str!("sample.toml"), |name, bytes| {
        let text = utf8(name, bytes)?;
        match grammar::parse(text) {
            Ok(table) => Ok(format!("{name}: {table:?}")),
            Err(error) => Err(error.diagnostic().report(name, text)),
        }
    })
}
