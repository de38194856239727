//! Works out each argument or, with none, each line of standard input:
//! `cargo run --example calculator -- "2 ^ -2 + 3!"`

mod grammar;
#[cfg(test)]
mod tests;

use foresee_examples::print_all;
use std::env;
use std::io::{self, BufRead};
use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    if !arguments.is_empty() {
        return print_all(arguments.iter().map(|text| calculate(&text.to_string_lossy())));
    }
    let lines = io::stdin().lock().split(b'\n').map_while(Result::ok);
    let filled = lines.filter(|line| !line.trim_ascii().is_empty());
    print_all(filled.map(|line| calculate(&String::from_utf8_lossy(&line))))
}

fn calculate(text: &str) -> Result<String, String> {
    match grammar::parse_expr(text) {
        Ok(value) => Ok(value.to_string()),
        Err(error) => Err(error.report("input", text).to_string()),
    }
}
