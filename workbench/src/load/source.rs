//! A text with the name that messages give it.

use crate::failure::Failure;
use crate::style;
use foresee_generator::diagnostic::Diagnostic;
use foresee_generator::files;

pub struct Source {
    /// What messages call it.
    pub name: String,
    pub text: String,
    /// For a grammar, all of its files, this one first.
    pub files: Option<files::Sources>,
}

impl Source {
    pub fn new(name: &str, text: &str) -> Self {
        Self { name: name.to_owned(), text: text.to_owned(), files: None }
    }

    pub fn render(&self, diagnostics: &[Diagnostic], colour: bool) -> String {
        match &self.files {
            Some(all) => files::render_in(diagnostics, all, colour),
            None => files::render(diagnostics, &self.name, &self.text, colour),
        }
    }

    pub fn reject(&self, error: Diagnostic) -> Failure {
        Failure::Explained(self.render(&[error], style::messages_have_colour()))
    }
}
