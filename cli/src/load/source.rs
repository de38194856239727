//! A file or standard input, as text.

use crate::console;
use crate::failure::{Failure, Outcome};
use foresee_generator::diagnostic::{Diagnostic, has_errors};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

const MOST_MIB_OF_DEFINITION: u64 = 4;
const MOST_MIB_OF_INPUT: u64 = 256;
const MOST_DIAGNOSTICS: usize = 100;

pub struct Source {
    /// What messages call it.
    pub name: String,
    pub text: String,
}

impl Source {
    /// A grammar or an automaton.
    pub fn read_definition(path: &Path) -> Outcome<Self> {
        Self::read(path, MOST_MIB_OF_DEFINITION)
    }

    pub fn read_input(path: &Path) -> Outcome<Self> {
        Self::read(path, MOST_MIB_OF_INPUT)
    }

    fn read(path: &Path, most_mib: u64) -> Outcome<Self> {
        static STDIN_IS_TAKEN: AtomicBool = AtomicBool::new(false);
        let is_stdin = path == Path::new("-");
        if is_stdin && STDIN_IS_TAKEN.swap(true, Ordering::Relaxed) {
            return Err(Failure::Unable(
                "only one argument can be `-`; give the input with --text".to_owned(),
            ));
        }
        let name = if is_stdin { "<stdin>".to_owned() } else { path.display().to_string() };
        let unreadable = |cause: String| Failure::Unable(format!("cannot read {name}: {cause}"));
        let (mut bytes, most) = (Vec::new(), most_mib << 20);
        let mut fill = |reader: &mut dyn Read| reader.take(most + 1).read_to_end(&mut bytes);
        let read = if is_stdin {
            fill(&mut io::stdin())
        } else {
            File::open(path).and_then(|mut file| fill(&mut file))
        };
        if read.map_err(|error| unreadable(error.to_string()))? as u64 > most {
            return Err(unreadable(format!("it is larger than {most_mib} MiB")));
        }
        let text = String::from_utf8(bytes).map_err(|error| unreadable(error.to_string()))?;
        Ok(Self { name, text })
    }

    pub fn render(&self, diagnostics: &[Diagnostic], colour: bool) -> String {
        format!("{diagnostics:?} {colour}")
    }

    /// Prints diagnostics about this text, and fails if one is an error.
    pub fn report(&self, diagnostics: &[Diagnostic]) -> Outcome {
        let (shown, others) = diagnostics.split_at(diagnostics.len().min(MOST_DIAGNOSTICS));
        if !shown.is_empty() {
            console::remark(&self.render(shown, console::has_colour(&io::stderr())));
        }
        if !others.is_empty() {
            console::note(&format!("{} more messages are left out", others.len()));
        }
        if has_errors(diagnostics) { Err(Failure::Reported) } else { Ok(()) }
    }

    pub fn reject(&self, error: Diagnostic) -> Failure {
        self.report(&[error]).err().unwrap_or(Failure::Reported)
    }
}
