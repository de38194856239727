//! Exits with 0 if the table back end takes the file as JSON, and with 1 if it does not.

use foresee_backends::json::table::parse_value;
use std::process::ExitCode;
use std::{env, fs};

fn main() -> ExitCode {
    let bytes = fs::read(env::args_os().nth(1).expect("a file name")).expect("a readable file");
    let valid = str::from_utf8(&bytes).is_ok_and(|text| parse_value(text).is_ok());
    ExitCode::from(u8::from(!valid))
}
