//! Runs the command in the folder of textbook files.

use serde_json::Value;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

#[derive(Debug, PartialEq, Eq)]
pub struct Answer {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Answer {
    /// The output of a call that succeeded.
    #[track_caller]
    pub fn text(self) -> String {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self.stdout
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.text()).unwrap()
    }

    /// Asserts the status, and that standard error holds each of the parts.
    #[track_caller]
    pub fn says(self, status: i32, parts: &[&str]) -> Self {
        assert_eq!(self.status, status, "{:.300}{}", self.stdout, self.stderr);
        for part in parts {
            assert!(self.stderr.contains(part), "no {part:?} in:\n{}", self.stderr);
        }
        self
    }
}

pub fn textbook() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/textbook")
}

/// Arguments stand apart by spaces, except between single quotes.
pub fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_foresee"));
    for (index, part) in arguments.split('\'').enumerate() {
        match index % 2 {
            0 => command.args(part.split_whitespace()),
            _ => command.arg(part),
        };
    }
    command
        .current_dir(textbook())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

pub fn foresee(arguments: &str) -> Answer {
    piped("", arguments)
}

pub fn piped(stdin: impl AsRef<[u8]>, arguments: &str) -> Answer {
    let mut child = command(arguments).spawn().unwrap();
    // A call that is refused at once reads nothing.
    let _ = child.stdin.take().unwrap().write_all(stdin.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Answer {
        status: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

/// Writes a scratch file, and gives its path in quotes.
pub fn scratch(name: &str, contents: impl AsRef<[u8]>) -> String {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, contents).unwrap();
    format!("'{}'", path.display())
}

pub fn read_scratch(quoted_path: &str) -> String {
    std::fs::read_to_string(quoted_path.trim_matches('\'')).unwrap()
}
