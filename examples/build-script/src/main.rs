//! Counts the values in a JSON file, with a parser that build.rs generates.
//!
//! `cargo run -p build-script-example -- FILE`

use std::process::ExitCode;
use std::{env, fs};

mod json {
    foresee::include_grammar!("json");
}

fn count(path: &str) -> Result<usize, String> {
    let text = fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
    json::parse_value(&text).map_err(|error| error.report(path, &text).to_string())
}

fn main() -> ExitCode {
    match env::args()
        .nth(1)
        .ok_or("give the name of a JSON file".to_owned())
        .and_then(|path| count(&path))
    {
        Ok(values) => println!("{values} values"),
        Err(message) => {
            eprintln!("{message}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn values_are_counted_at_every_depth() {
    assert_eq!(json::parse_value(r#"[1, {"a": [true]}]"#).unwrap(), 5);
}
