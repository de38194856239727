//! A file or standard input, as text, and the messages about it.

use super::Source;
use crate::console;
use foresee_generator::diagnostic::{Diagnostic, has_errors};
use foresee_generator::files;
use foresee_workbench::failure::{Failure, Outcome};
use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

const MOST_MIB_OF_INPUT: u64 = 32;

/// A grammar or an automaton.
pub fn read_definition(path: &Path) -> Outcome<Source> {
    read(path, files::read_definition)
}

pub fn read_input(path: &Path) -> Outcome<Source> {
    read(path, |path| files::read_text(path, MOST_MIB_OF_INPUT))
}

/// For a grammar that reads the byte-order mark.
pub fn read_marked_input(path: &Path) -> Outcome<Source> {
    read(path, |path| files::read_marked_text(path, MOST_MIB_OF_INPUT))
}

/// An input's name, and its bytes as they are.
pub fn read_bytes(path: &Path) -> Outcome<(String, Vec<u8>)> {
    named(path, |path| files::read_bytes(path, MOST_MIB_OF_INPUT))
}

fn read(path: &Path, read: fn(&Path) -> Result<String, String>) -> Outcome<Source> {
    named(path, read).map(|(name, text)| Source { name, text, files: None })
}

fn named<T>(path: &Path, read: fn(&Path) -> Result<T, String>) -> Outcome<(String, T)> {
    static STDIN_IS_TAKEN: AtomicBool = AtomicBool::new(false);
    let is_stdin = path == Path::new("-");
    if is_stdin && STDIN_IS_TAKEN.swap(true, Ordering::Relaxed) {
        return Err(Failure::Unable(
            "only one argument can be `-`; give the input with --text".to_owned(),
        ));
    }
    let name = files::name_of(path);
    let text =
        read(path).map_err(|cause| Failure::Unable(format!("cannot read {name}: {cause}")))?;
    Ok((name, text))
}

/// Prints diagnostics about a text, and fails if one is an error.
pub fn report(source: &Source, diagnostics: &[Diagnostic]) -> Outcome {
    if !diagnostics.is_empty() {
        console::remark(&source.render(diagnostics, console::has_colour(&io::stderr())));
    }
    if has_errors(diagnostics) { Err(Failure::Reported) } else { Ok(()) }
}

/// Says how the text was read, if that was not the plain way.
pub fn tell_reading(source: &Source, reading: Option<&str>) {
    if let Some(reading) = reading {
        console::note(&format!("{} is read {reading}", source.name));
    }
}
