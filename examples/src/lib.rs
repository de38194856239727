//! What the example programs share.

use std::io::{self, Write};
use std::process::ExitCode;
use std::{env, fs};

/// Calls `process` with the name and the bytes of each file on the command line, or of `sample` if
/// there is none. What it returns goes to standard output or, as a failure, to standard error.
pub fn for_each_file(
    sample: &str,
    process: impl Fn(&str, &[u8]) -> Result<String, String>,
) -> ExitCode {
    let paths: Vec<_> = env::args_os().skip(1).collect();
    if paths.is_empty() {
        return print_all([process("sample", sample.as_bytes())]);
    }
    print_all(paths.iter().map(|path| {
        let name = path.to_string_lossy();
        let bytes = fs::read(path).map_err(|error| format!("{name}: {error}"))?;
        process(&name, &bytes)
    }))
}

/// Prints results to standard output and errors to standard error, and fails if there is an error.
pub fn print_all(outcomes: impl IntoIterator<Item = Result<String, String>>) -> ExitCode {
    let mut status = ExitCode::SUCCESS;
    for outcome in outcomes {
        match outcome {
            // A reader that has seen enough, such as `head`, does not make the input invalid.
            Ok(output) => _ = writeln!(io::stdout(), "{}", output.trim_end_matches('\n')),
            Err(message) => {
                eprintln!("{}", message.trim_end());
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}

/// The bytes of the file `name` as text.
pub fn utf8<'bytes>(name: &str, bytes: &'bytes [u8]) -> Result<&'bytes str, String> {
    str::from_utf8(bytes).map_err(|error| {
        let line = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
        format!("{name}:{line}: the file is not UTF-8")
    })
}
