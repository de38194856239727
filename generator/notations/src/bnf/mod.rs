//! A grammar as a course writes it in, the grammar as written out.
//!
//! What a mark means depends on the whole file, so each pass sees all of it: comments, the layout of
//! rules, their ends, EBNF or not, symbols that run together, and the empty string. Where the file
//! leaves a doubt, a mark stays a terminal and a warning names the flag.

mod bodies;
mod classes;
mod comments;
mod compact;
mod dialect;
mod ends;
mod heads;
pub mod jflap;
mod layout;
pub mod reading;
pub(crate) mod recogniser;
pub mod spelling;
mod terminals;
#[cfg(test)]
mod tests;
mod words;

pub use reading::{Notation, Options};

use crate::diagnostic::{Diagnostic, Location, has_errors};
use crate::limits::MAX_LOOKAHEAD;
use crate::syntax::{Grammar, Lookahead, Rule, Settings};
use reading::Reading;

/// Gives `None` after an error. The first rule is the start.
pub fn read(text: &str, options: &Options, diagnostics: &mut Vec<Diagnostic>) -> Option<Grammar> {
    let mut reading = Reading::new(options);
    let rules = if jflap::is_xml(text) {
        jflap::rules(text, &mut reading)
    } else {
        Ok(rules(text, &mut reading))
    };
    let rules = rules.map_err(|error| reading.report(error)).unwrap_or_default();
    if rules.is_empty() && !has_errors(&reading.diagnostics) {
        let error = Diagnostic::error(Location::Whole, "the grammar has no rules");
        reading.report(error.help("a rule looks like `S -> a S b | ε`"));
    }
    let grammar = (!has_errors(&reading.diagnostics)).then(|| Grammar {
        reading: reading.summary(),
        comments: reading.comments.clone(),
        settings: settings(text),
        ..recogniser::grammar(rules)
    });
    diagnostics.append(&mut reading.diagnostics);
    grammar
}

/// `#![lookahead(…)]` on a line of its own, where a conflict's help leads to it.
pub(crate) fn settings(text: &str) -> Settings {
    let found = spelling::filled_lines(text).find_map(|line| {
        let lookahead = match line.text.strip_prefix("#![lookahead(")?.strip_suffix(")]")? {
            "any" => Lookahead::Any,
            count => {
                Lookahead::Tokens(count.parse().ok().filter(|it| (1..=MAX_LOOKAHEAD).contains(it))?)
            }
        };
        Some((lookahead, line.location()))
    });
    let (lookahead, lookahead_location) = found.unzip();
    Settings { lookahead, lookahead_location, ..Settings::default() }
}

fn rules(text: &str, reading: &mut Reading) -> Vec<Rule> {
    let mut text = comments::blanked(text, reading);
    let (heads, mut statements) = layout::read(&mut text, reading);
    let are_ended = ends::strip(&mut statements, reading);
    let mut bodies = dialect::words(&heads, &statements, are_ended, reading);
    compact::cut(&heads, &mut bodies, reading);
    terminals::settle(&heads, &mut bodies, reading);
    let mut rules = bodies::rules(&heads, &bodies, reading);
    if !rules.is_empty() {
        rules[..=heads.start].rotate_right(1);
    }
    rules
}
