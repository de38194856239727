//! Refusals and warnings are true, and their help works.

mod kinds;
mod parses;
mod random;

use foresee_generator::diagnostic::{Diagnostic, Fix, Location};
use foresee_generator::pipeline::{self, Compiled};
use foresee_generator::{files, syntax};
use foresee_workbench::interpreter::Interpreter;
use std::ops::Range;

/// A grammar, and what the generator says of it.
struct Checked {
    text: String,
    compiled: Compiled,
    diagnostics: Vec<Diagnostic>,
}

fn check(text: &str) -> Checked {
    let mut diagnostics = Vec::new();
    let written = syntax::parse(text.parse().unwrap(), &mut diagnostics);
    let compiled = pipeline::compile(&written, &mut diagnostics);
    Checked { text: text.to_owned(), compiled, diagnostics }
}

impl Checked {
    fn is_taken(&self) -> bool {
        self.compiled.parser.is_some()
    }

    fn interpreter(&self) -> Interpreter {
        let Compiled { grammar, parser, lexer } = &self.compiled;
        let parser = parser.as_ref().unwrap_or_else(|| panic!("{self}"));
        Interpreter::new(grammar, parser, lexer.as_ref().unwrap()).unwrap()
    }

    fn accepts(&self, input: &str) -> bool {
        self.interpreter().parse(0, input).unwrap().1.is_empty()
    }

    fn fixed(&self, fix: &Fix) -> Self {
        let (mut text, mut edits) = (self.text.clone(), Vec::from_iter(&fix.edits));
        edits.sort_by_key(|edit| range(edit.location).start);
        for edit in edits.into_iter().rev() {
            let Range { start, end } = range(edit.location);
            let [start, end] = edit.ends([start, end]);
            text.replace_range(start..end, &edit.text);
        }
        check(&text)
    }

    fn marked(&self, diagnostic: &Diagnostic) -> Vec<&str> {
        diagnostic.labels.iter().map(|label| &self.text[range(label.location)]).collect()
    }
}

impl std::fmt::Display for Checked {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let shown = files::render(&self.diagnostics, "g.foresee", &self.text, false);
        write!(out, "{}\n{shown}", self.text)
    }
}

fn range(location: Location) -> Range<usize> {
    match location {
        Location::Tokens { first, last } => first.byte_range().start..last.byte_range().end,
        Location::Bytes { start, end } => start..end,
        Location::Whole => 0..0,
    }
}

/// The lines under the snippet whose heading starts like this.
fn notes<'d>(diagnostic: &'d Diagnostic, heading: &str) -> Vec<&'d str> {
    let notes = diagnostic.notes.iter().filter(|note| note.heading.starts_with(heading));
    notes.map(|note| note.text.as_str()).collect()
}
