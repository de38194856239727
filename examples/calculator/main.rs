//! Works out each argument or, with none, each line of standard input:
//! `cargo run --example calculator -- "2 ^ -2 + 3!"`

mod grammar;
#[cfg(test)]
mod tests;

use foresee_examples::print_all;
use std::io::{self, BufRead};
use std::process::ExitCode;
use std::{env, mem};

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    if !arguments.is_empty() {
        return print_all(arguments.iter().map(|text| calculate(&text.to_string_lossy())));
    }
    // A read that fails would fail again, so the lines end with it.
    let mut has_failed = false;
    let lines = io::stdin().lock().split(b'\n');
    let lines = lines.take_while(|line| !mem::replace(&mut has_failed, line.is_err()));
    print_all(lines.filter_map(|line| match line {
        Ok(line) if line.trim_ascii().is_empty() => None,
        Ok(line) => Some(calculate(&String::from_utf8_lossy(&line))),
        Err(error) => Some(Err(format!("standard input: {error}"))),
    }))
}

fn calculate(text: &str) -> Result<String, String> {
    match grammar::parse_expr(text) {
        Ok(value) => Ok(value.to_string()),
        Err(error) => Err(error.report("input", text).to_string()),
    }
}
