//! A grammar as a course writes it in, the grammar as written out.
//!
//! What a mark means depends on the whole file, so each pass sees all of it: comments, the layout of
//! rules, their ends, EBNF or not, symbols that run together, and the empty string. Where the file
//! leaves a doubt, a mark stays a terminal and a warning names the flag.

mod arrows;
mod asides;
mod bars;
mod bodies;
pub(crate) mod classes;
mod comments;
mod compact;
mod contexts;
mod dialect;
mod ends;
mod heads;
pub mod jflap;
mod latex;
mod layout;
mod other_comments;
pub mod reading;
pub(crate) mod recogniser;
pub(crate) mod settings;
pub mod spelling;
mod terminals;
#[cfg(test)]
mod tests;
mod words;

pub use reading::{Notation, Options};

use crate::cursor::no_rules;
use crate::diagnostic::{Diagnostic, has_errors};
use crate::syntax::{Grammar, Rule, Settings};
use reading::Reading;

/// Gives `None` after an error. The first rule is the start.
pub fn read(text: &str, options: &Options, diagnostics: &mut Vec<Diagnostic>) -> Option<Grammar> {
    let mut found = Vec::new();
    let options = options.or_those_in(text, &mut found);
    let (mut reading, mut settings) = (Reading::new(&options), Settings::default());
    reading.diagnostics = found;
    settings::apply(text, false, &mut settings, &mut reading.diagnostics);
    let rules = if jflap::is_xml(text) {
        jflap::rules(text, &mut reading)
    } else {
        Ok(rules(text, &mut reading))
    };
    let rules = rules.map_err(|error| reading.report(error)).unwrap_or_default();
    if rules.is_empty() && !has_errors(&reading.diagnostics) {
        reading.report(no_rules("a rule looks like `S -> a S b | ε`"));
    }
    let grammar = (!has_errors(&reading.diagnostics)).then(|| Grammar {
        reading: reading.summary(),
        comments: reading.comments.clone(),
        settings,
        ..recogniser::grammar(rules)
    });
    diagnostics.append(&mut reading.diagnostics);
    grammar
}

fn rules(text: &str, reading: &mut Reading) -> Vec<Rule> {
    let mut text = comments::blanked(&latex::plain(text, reading), reading);
    bars::replace(&mut text, reading);
    let (mut heads, mut statements) = layout::read(&mut text, reading);
    heads.discount_start(statements.iter().map(|it| it.body.text));
    let are_ended = ends::strip(&mut statements, reading);
    other_comments::warn(&heads, &statements, reading);
    let mut bodies = dialect::words(&heads, &statements, are_ended, reading);
    contexts::refuse(&heads, &bodies, reading);
    compact::cut(&heads, &mut bodies, reading);
    terminals::settle(&heads, &mut bodies, reading);
    let mut rules = bodies::rules(&heads, &bodies, reading);
    if !rules.is_empty() {
        rules[..=heads.start].rotate_right(1);
    }
    rules
}
