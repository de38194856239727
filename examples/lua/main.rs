//! Parses Lua 5.4 files to a typed syntax tree: `cargo run --example lua -- FILE…`

mod ast;
mod grammar;
mod literals;
#[cfg(test)]
mod tests;

use foresee_examples::for_each_file;
use std::process::ExitCode;

fn main() -> ExitCode {
    for_each_file(include_str!("sample.lua"), |name, bytes| {
        // Strings and comments may be in any encoding.
        let file = String::from_utf8_lossy(bytes);
        let code = literals::without_shebang(&file);
        match grammar::parse_chunk(code) {
            Ok(chunk) => {
                let count = chunk.stats.len() + usize::from(chunk.returns.is_some());
                Ok(format!("{name}: valid; statements at the top level: {count}"))
            }
            Err(error) => Err(error.diagnostic().report(name, code)),
        }
    })
}
