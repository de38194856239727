//! Results go to standard output and all else to standard error, in colour only on a terminal.

use foresee_workbench::failure::{Failure, Outcome};
use std::io::{self, IsTerminal, Write};

pub use foresee_workbench::style::Style;

pub fn choose_colours() {
    foresee_workbench::style::set_colours(has_colour(&io::stdout()), has_colour(&io::stderr()));
}

pub fn has_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
        && takes_escape_codes()
}

/// A Windows console prints escape codes as text until it is told otherwise. A terminal that sets
/// `TERM` there, such as mintty, is no console and needs no telling.
fn takes_escape_codes() -> bool {
    anstyle_query::windows::enable_ansi_colors().unwrap_or(true)
        || anstyle_query::term_supports_ansi_color()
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

pub fn print_json(value: &serde_json::Value) -> Outcome {
    print(&format!("{value}\n"))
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
