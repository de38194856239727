//! The first pass: cuts each line at its arrow, and collects the nonterminals.

use super::spelling::{self, Piece, bracketed_length, is_bar, is_blank, is_prime};
use crate::diagnostic::Diagnostic;
use crate::syntax::Name;
use std::collections::HashMap;

#[derive(Default)]
pub struct Heads {
    pub names: Vec<Name>,
    indexes: HashMap<String, usize>,
    /// No head takes more bytes than this as written, which bounds the search for one.
    pub longest: usize,
}

impl Heads {
    pub fn find(&self, word: &str) -> Option<usize> {
        self.indexes.get(&spelling::normalize(word)).copied()
    }

    fn add(&mut self, head: Piece) -> usize {
        self.longest = self.longest.max(head.text.len());
        *self.indexes.entry(spelling::normalize(head.text)).or_insert_with_key(|text| {
            self.names.push(Name { text: text.clone(), location: head.location() });
            self.names.len() - 1
        })
    }
}

/// Alternatives of one rule, with bars between them.
pub struct Line<'a> {
    pub rule: usize,
    pub arrow: &'a str,
    pub body: Piece<'a>,
}

pub fn read<'a>(
    text: &'a str,
    compact: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Heads, Vec<Line<'a>>) {
    let (mut heads, mut lines) = (Heads::default(), Vec::<Line>::new());
    for mut body in spelling::lines(text) {
        let bar = body.first().filter(|&c| is_bar(c));
        if let (None, Some(at)) = (bar, spelling::find_arrow(body.text)) {
            let head = body.take(at).trim();
            let arrow = body.take_arrow().unwrap_or(head);
            match fault(head, arrow, compact) {
                Some(error) => diagnostics.push(error),
                None => lines.push(Line { rule: heads.add(head), arrow: arrow.text, body }),
            }
            continue;
        }
        match (bar, lines.last_mut()) {
            (Some(bar), Some(above)) => {
                if above.body.text.is_empty() {
                    let message = "nothing stands before this bar, so the rule derives ε";
                    let help = "write `ε` after the arrow, or move the first alternative there";
                    diagnostics.push(Diagnostic::warning(body.location(), message).help(help));
                }
                body.take(bar.len_utf8());
                let line = Line { body, ..*above };
                lines.push(line);
            }
            // The bar may also end the line above.
            (None, Some(above)) if above.body.text.ends_with(is_bar) => {
                above.body.text = above.body.text.strip_suffix(is_bar).unwrap_or_default();
                let line = Line { body, ..*above };
                lines.push(line);
            }
            (Some(_), None) if !diagnostics.is_empty() => {}
            (Some(_), None) => diagnostics.push(Diagnostic::error(
                body.location(),
                "this line continues a rule, but none comes before it",
            )),
            (None, _) => diagnostics
                .push(Diagnostic::error(body.location(), "this line has no arrow").help(
                "a rule looks like `S -> a S b | ε`, a line that continues one starts with `|`, \
                 and a comment starts with `#`",
            )),
        }
    }
    (heads, lines)
}

fn fault(head: Piece, arrow: Piece, compact: bool) -> Option<Diagnostic> {
    let (text, error) = (head.text, |message: String| Diagnostic::error(head.location(), message));
    let bracketed = bracketed_length(text, text.len()) == Some(text.len());
    if text.is_empty() {
        Some(Diagnostic::error(arrow.location(), "a rule needs a head before its arrow"))
    } else if spelling::is_empty_word(text) {
        Some(error(format!("`{text}` is the empty string, and cannot head a rule")))
    } else if { head }.take_quoted().is_some() {
        Some(error("quotes make a terminal, which cannot head a rule".to_owned()))
    } else if bracketed {
        None
    } else if text.contains(|c| is_blank(c) || is_bar(c)) {
        let error = error(format!("`{text}` is more than one symbol"));
        Some(error.note("a rule of a context-free grammar has one symbol before its arrow"))
    } else if compact && compact_length(text) < text.len() {
        let error = error(format!("with --compact, `{text}` is more than one symbol"));
        Some(
            error.help(format!(
                "drop --compact and put spaces between symbols, or write `<{text}>`"
            )),
        )
    } else {
        None
    }
}

/// The bytes of the first compact symbol: one character, or a capital with its primes and digits.
pub fn compact_length(text: &str) -> usize {
    let mut characters = text.chars();
    if characters.next().is_some_and(char::is_uppercase) {
        characters =
            characters.as_str().trim_start_matches(|c: char| is_prime(c) || c.is_numeric()).chars();
    }
    text.len() - characters.as_str().len()
}
