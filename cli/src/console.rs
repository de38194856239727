//! Results go to standard output and all else to standard error, in colour only on a terminal.

use crate::failure::{Failure, Outcome};
use std::io::{self, IsTerminal, Write};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    Strong,
    Good,
    Bad,
    Warning,
}

impl Style {
    /// The text as standard output should show it.
    pub fn paint(self, text: &str) -> String {
        self.paint_if(self != Self::Plain && has_colour(&io::stdout()), text)
    }

    fn paint_if(self, colour: bool, text: &str) -> String {
        let code = match self {
            Self::Plain => "0",
            Self::Strong => "1",
            Self::Good => "1;32",
            Self::Bad => "1;31",
            Self::Warning => "1;33",
        };
        if colour { format!("\x1b[{code}m{text}\x1b[0m") } else { text.to_owned() }
    }
}

pub fn has_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// Writes a result as it is.
pub fn print(text: &str) -> Outcome {
    let mut stdout = io::stdout().lock();
    stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()).map_err(|error| {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::PipeClosed,
            _ => Failure::Unable(format!("cannot write to standard output: {error}")),
        }
    })
}

/// Writes whole lines to standard error. If that fails, there is nowhere left to say so.
pub fn remark(text: &str) {
    let _ = writeln!(io::stderr(), "{}", text.trim_end_matches('\n'));
}

pub fn error(message: &str) {
    headed(Style::Bad, "error", message);
}

pub fn warn(message: &str) {
    headed(Style::Warning, "warning", message);
}

pub fn note(message: &str) {
    headed(Style::Strong, "note", message);
}

fn headed(style: Style, heading: &str, message: &str) {
    remark(&format!("{}: {message}", style.paint_if(has_colour(&io::stderr()), heading)));
}
