//! Runs scripts such as `sample.script`: `cargo run --example indentation -- FILE…`

mod grammar;
mod machine;
#[cfg(test)]
mod tests;

use foresee_examples::{for_each_file, utf8};
use machine::{Fault, Machine};
use std::process::ExitCode;

fn main() -> ExitCode {
    for_each_file(include_str!("sample.script"), |name, bytes| run(name, utf8(name, bytes)?))
}

/// What the script prints.
fn run(name: &str, text: &str) -> Result<String, String> {
    let script =
        grammar::parse_script(text).map_err(|error| error.report(name, text).to_string())?;
    let mut machine = Machine::default();
    match machine.run(&script) {
        Ok(()) => Ok(machine.output),
        Err(Fault { message, span }) => {
            let line = text[..span.start].split('\n').count();
            Err(format!("{name}:{line}: {message}, in `{}`", &text[span.range()]))
        }
    }
}
