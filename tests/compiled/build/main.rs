//! Generates the parsers that src/ compiles and runs.

mod asts;
mod examples;
mod keywords;
mod names;
mod random;
mod searching;

use std::env;
use std::path::PathBuf;

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    random::write(&out);
    asts::write(&out);
    keywords::write(&out);
    searching::write(&out);
    names::write(&out);
    examples::write(&out);
}
