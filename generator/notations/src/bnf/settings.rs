//! The lines such as `#![lookahead(2)]` and `#![empty(e)]`, with which a file says what a flag would.

use super::reading::{Notation, Options};
use super::spelling::{self, Piece};
use crate::diagnostic::Diagnostic;
use crate::limits::MAX_LOOKAHEAD;
use crate::syntax::{Lookahead, Settings};

/// Each such line, with its name and what stands in its round brackets.
fn lines(text: &str) -> impl Iterator<Item = (Piece<'_>, &str, Option<&str>)> {
    spelling::filled_lines(text).filter_map(|line| {
        let inside = line.text.strip_prefix("#![")?.strip_suffix(']')?;
        Some(match inside.strip_suffix(')').and_then(|it| it.split_once('(')) {
            Some((name, value)) => (line, name, Some(value.trim())),
            None => (line, inside, None),
        })
    })
}

impl Options {
    /// These options, and where one is not given, the file's own.
    #[must_use]
    pub fn or_those_in(&self, text: &str, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut options = self.clone();
        for (line, name, value) in lines(text) {
            match (name, value.filter(|it| !it.is_empty())) {
                ("empty", Some(value)) => _ = options.empty.get_or_insert_with(|| value.to_owned()),
                ("bar", Some(value)) => _ = options.bar.get_or_insert_with(|| value.to_owned()),
                ("notation", Some(value)) => match Notation::named(value) {
                    Some(notation) => _ = options.notation.get_or_insert(notation),
                    None => diagnostics.push(
                        Diagnostic::error(line.location(), format!("`{value}` is no notation"))
                            .help(format!("choose from {}", Notation::NAMES.join(", "))),
                    ),
                },
                _ => {}
            }
        }
        options
    }
}

/// Sets what the lines say about the parser, and warns of a line that says nothing. Tells whether one
/// is `#![characters]`, which like `#![ignore_case]` is only for a standard's notation.
pub fn apply(
    text: &str,
    is_standard: bool,
    settings: &mut Settings,
    diagnostics: &mut Vec<Diagnostic>,
) -> bool {
    let mut wants_characters = false;
    for (line, name, value) in lines(text) {
        let count =
            value.and_then(|it| it.parse().ok()).filter(|it| (1..=MAX_LOOKAHEAD).contains(it));
        match (name, value) {
            ("lookahead", Some(value)) if value == "any" || count.is_some() => {
                settings.lookahead.get_or_insert(count.map_or(Lookahead::Any, Lookahead::Tokens));
                settings.lookahead_location.get_or_insert(line.location());
            }
            ("characters", None) if is_standard => wants_characters = true,
            ("ignore_case", None) if is_standard => settings.ignore_case = true,
            ("notation" | "empty" | "bar", Some(value)) if !value.is_empty() => {}
            _ => diagnostics.push(Diagnostic::warning(
                line.location(),
                "this line sets nothing, and is read as a comment",
                ).help(format!(
                    "this file can have `#![notation(…)]`, {}, and `#![lookahead(…)]` with `any` or 1 to {MAX_LOOKAHEAD}",
                    if is_standard { "`#![characters]`, `#![ignore_case]`" } else { "`#![empty(…)]`, `#![bar(…)]`" }
                )),
            ),
        }
    }
    wants_characters
}
