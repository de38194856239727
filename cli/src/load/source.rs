//! A file or standard input, as text.

use crate::console;
use crate::failure::{Failure, Outcome};
use foresee_generator::diagnostic::{Diagnostic, has_errors};
use foresee_generator::files;
use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

const MOST_MIB_OF_INPUT: u64 = 32;

pub struct Source {
    /// What messages call it.
    pub name: String,
    pub text: String,
    /// For a grammar, all of its files, this one first.
    pub files: Option<files::Sources>,
}

impl Source {
    /// A grammar or an automaton.
    pub fn read_definition(path: &Path) -> Outcome<Self> {
        Self::read(path, files::read_definition)
    }

    pub fn read_input(path: &Path) -> Outcome<Self> {
        Self::read(path, |path| files::read_text(path, MOST_MIB_OF_INPUT))
    }

    /// An input's name, and its bytes as they are.
    pub fn read_bytes(path: &Path) -> Outcome<(String, Vec<u8>)> {
        Self::named(path, |path| files::read_bytes(path, MOST_MIB_OF_INPUT))
    }

    fn read(path: &Path, read: fn(&Path) -> Result<String, String>) -> Outcome<Self> {
        Self::named(path, read).map(|(name, text)| Self { name, text, files: None })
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

    pub fn render(&self, diagnostics: &[Diagnostic], colour: bool) -> String {
        match &self.files {
            Some(all) => files::render_in(diagnostics, all, colour),
            None => files::render(diagnostics, &self.name, &self.text, colour),
        }
    }

    /// Prints diagnostics about this text, and fails if one is an error.
    pub fn report(&self, diagnostics: &[Diagnostic]) -> Outcome {
        if !diagnostics.is_empty() {
            console::remark(&self.render(diagnostics, console::has_colour(&io::stderr())));
        }
        if has_errors(diagnostics) { Err(Failure::Reported) } else { Ok(()) }
    }

    /// Says how the text was read, if that was not the plain way.
    pub fn tell_reading(&self, reading: Option<&str>) {
        if let Some(reading) = reading {
            console::note(&format!("{} is read {reading}", self.name));
        }
    }

    pub fn reject(&self, error: Diagnostic) -> Failure {
        Failure::Explained(self.render(&[error], console::has_colour(&io::stderr())))
    }
}
