//! Reads JSON files to typed values: `cargo run --example json -- FILE…`

mod grammar;
#[cfg(test)]
mod tests;
mod value;

use foresee_examples::{for_each_file, utf8};
use std::process::ExitCode;

fn main() -> ExitCode {
    for_each_file(include_str!("sample.json"), |name, bytes| {
        let text = utf8(name, bytes)?;
        match grammar::parse_value(text) {
            Ok(value) => Ok(format!("{name}: {value:?}")),
            Err(error) => Err(error.report(name, text).to_string()),
        }
    })
}
