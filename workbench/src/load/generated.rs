//! A grammar that has been through the generator's pipeline.

use super::Source;
use crate::failure::{Failure, Outcome};
use crate::interpreter::{Interpreter, overlap};
use foresee_generator::diagnostic::Diagnostic;
use foresee_generator::limits::MAX_LOOKAHEAD;
use foresee_generator::notations::bnf::spelling;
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

    /// For BNF, `ε` is the empty input, and a symbol that the grammar lacks is named.
    pub fn check_input(&self, mut source: Source) -> Outcome<Source> {
        if super::input_names_terminals(&self.written) {
            // The parser skips white space, but not the invisible marks that `cut` also takes for blanks.
            let is_unseen = |c| spelling::is_blank(c) && !char::is_whitespace(c);
            if !self.literals().any(|(_, it)| it.contains(is_unseen)) {
                source.text = source.text.replace(is_unseen, "   ");
            }
            let has_dollar = self.literals().any(|(_, it)| it.ends_with('$'));
            if source.cut(self.literals(), "grammar")?.is_empty() {
                source.text.clear();
            } else if let Some(rest) =
                source.text.trim_end().strip_suffix('$').filter(|_| !has_dollar)
            {
                source.text.truncate(rest.trim_end_matches(['$', ' ']).len());
            }
        }
        Ok(source)
    }

    pub fn interpreter(&self) -> Outcome<Interpreter> {
        let Compiled { grammar, parser: Some(parser), lexer: Some(lexer) } = &self.compiled else {
            return Err(Failure::Reported);
        };
        Interpreter::new(grammar, parser, lexer).map_err(|reason| self.source.needs_rust(&reason))
    }
}
