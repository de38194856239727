//! A grammar that has been through the generator's pipeline.

use super::Source;
use crate::failure::{Failure, Outcome};
use crate::interpreter::{Interpreter, overlap};
use foresee_generator::diagnostic::Diagnostic;
use foresee_generator::limits::MAX_LOOKAHEAD;

use foresee_generator::pipeline::Compiled;
use foresee_generator::{files, syntax};

pub fn lookahead(text: &str) -> Result<syntax::Lookahead, String> {
    match text.parse() {
        Ok(tokens @ 1..=MAX_LOOKAHEAD) => Ok(syntax::Lookahead::Tokens(tokens)),
        _ if text == "any" => Ok(syntax::Lookahead::Any),
        _ => Err(format!("expected a whole number from 1 to {MAX_LOOKAHEAD}, or `any`")),
    }
}

/// What `foresee check` finds beyond the pipeline, in a grammar that has no errors so far: mistakes in its
/// Rust, and tokens that hide each other.
pub fn late_diagnostics(written: &syntax::Grammar, compiled: &Compiled) -> Vec<Diagnostic> {
    let mut found = Vec::from_iter(files::check_rust(&compiled.grammar).err());
    // The help names `#![contextual]`, which only foresee's own notation has.
    if !written.is_textbook && !written.has_foreign_names {
        found.extend(overlap::warnings(compiled));
    }
    found
}

pub struct Generated {
    pub source: Source,
    pub written: syntax::Grammar,
    pub compiled: Compiled,
    pub diagnostics: Vec<Diagnostic>,
}

impl Generated {
    /// The texts of the literal tokens, numbered.
    pub fn literals(&self) -> impl Iterator<Item = (usize, &String)> {
        self.compiled.grammar.tokens.iter().filter_map(|token| token.literal.as_ref()).enumerate()
    }

    /// For a course grammar, the input as its lexer needs it: without `ε`, a last `$`, quotes and invisible
    /// marks. Each terminal keeps its place. A symbol that the grammar lacks is an error.
    pub fn check_input(&self, mut source: Source) -> Outcome<Source> {
        if !super::input_names_terminals(&self.written) {
            return Ok(source);
        }
        let literals = Vec::from_iter(self.literals());
        let word = source.cut_with_places(literals.iter().copied(), "grammar");
        let word = word.map_err(|error| source.reject(error))?;
        let mut text = String::new();
        let blank_to = |text: &mut String, end: usize| {
            for c in source.text[text.len()..end].chars() {
                let (kept, count) = if c.is_whitespace() { (c, 1) } else { (' ', c.len_utf8()) };
                text.extend(std::iter::repeat_n(kept, count));
            }
        };
        for (index, place) in &word {
            blank_to(&mut text, place.start);
            text += literals[*index].1;
            text.extend(std::iter::repeat_n(' ', place.end - text.len()));
        }
        if !word.is_empty() && source.text[text.len()..].trim().is_empty() {
            blank_to(&mut text, source.text.len());
        }
        source.text = text;
        Ok(source)
    }

    pub fn interpreter(&self) -> Outcome<Interpreter> {
        let Compiled { grammar, parser: Some(parser), lexer: Some(lexer) } = &self.compiled else {
            return Err(Failure::Reported);
        };
        Interpreter::new(grammar, parser, lexer).map_err(|reason| self.source.needs_rust(&reason))
    }
}
