//! The words of a syntax error.

use super::ErrorKind;
use crate::source::Source;
use crate::token::{Flaw, Kind, Token};
use alloc::borrow::Cow;
use alloc::string::String;

/// A longer list of expected tokens is put in other words.
pub const LONGEST_LIST: usize = 8;
const MOST_CHARACTERS: usize = 32;

#[derive(Clone, PartialEq, Eq)]
pub enum Message {
    Plain(Cow<'static, str>),
    /// What stands after "expected …, found".
    Found(Cow<'static, str>),
}

impl Message {
    pub fn text(&self, expected: &[&str]) -> String {
        let found = match self {
            Self::Plain(message) => return String::from(&**message),
            Self::Found(found) => found,
        };
        if expected.is_empty() {
            return joined(&["unexpected ", found.strip_prefix("the ").unwrap_or(found)]);
        }
        joined(&["expected ", &one_of(expected), ", found ", found])
    }
}

/// `a, b or c`
pub fn one_of(words: &[&str]) -> String {
    let mut text = String::new();
    for (index, word) in words.iter().enumerate() {
        let before = if index + 1 < words.len() { ", " } else { " or " };
        append(&mut text, &[if index == 0 { "" } else { before }, word]);
    }
    text
}

/// Every parser links this file, and this is much less code than a `format!` for each message.
#[inline(never)]
pub fn joined(parts: &[&str]) -> String {
    let mut text = String::new();
    append(&mut text, parts);
    text
}

#[inline(never)]
fn append(text: &mut String, parts: &[&str]) {
    parts.iter().for_each(|part| *text += part);
}

#[inline(never)]
fn found(parts: &[&str]) -> Message {
    Message::Found(joined(parts).into())
}

#[inline(never)]
fn plain(parts: &[&str]) -> Message {
    Message::Plain(joined(parts).into())
}

/// The token that does not fit.
pub struct Found {
    pub token: Token<u16>,
    pub flaw: Option<Flaw>,
    /// Whether it is a non-associative operator after another.
    pub is_chained: bool,
    /// What refuses it, if its kind would fit.
    pub refused_by: Option<&'static str>,
    /// Whether it starts skipped text that never ends.
    pub is_in_skipped: bool,
}

impl Found {
    pub fn describe(
        self,
        source: Source,
        names: &[&'static str],
        expected: &[u16],
    ) -> (ErrorKind<()>, Message) {
        let (text, name) =
            (&*source.shown(self.token.span().range()), names[usize::from(self.token.kind)]);
        let shown = &*quoted(text);
        let message = match self.flaw {
            _ if self.token.kind == u16::EOF => {
                return (ErrorKind::UnexpectedEnd, Message::Found(name.into()));
            }
            // No literal is empty but that of `#![line_ends]`.
            None if text.is_empty() && name.starts_with('`') => {
                found(&["the end of the line, which is a ", name, " here"])
            }
            None if text.chars().all(char::is_whitespace) => Message::Found(name.into()),
            None if self.is_chained => {
                found(&[shown, ", which is non-associative and cannot be chained"])
            }
            None => match self.refused_by {
                Some(test) => found(&[shown, ", which ", test, " refuses here"]),
                None => found(&[shown]),
            },
            Some(Flaw::NoToken) => found(&["the invalid token ", shown]),
            Some(Flaw::Refused(message) | Flaw::Unended(message)) => Message::Plain(message),
            Some(Flaw::Unfinished { token, at }) => {
                let next = source.shown_at(at).filter(|next| !matches!(&**next, "\n" | "\r"));
                let start = &*quoted(&source.shown(self.token.start..at));
                let meant =
                    token.map(|kind| (kind, names[usize::from(kind)])).filter(|(kind, name)| {
                        // Skipped text is never expected, and is spoken of if `#[name]` has given it words.
                        let has_words = name.starts_with(|c: char| c.is_ascii_lowercase())
                            && *name != "skipped text";
                        #[allow(clippy::manual_contains, reason = "that is a kilobyte of code")]
                        let is_expected = expected.iter().any(|it| it == kind);
                        is_expected || (self.is_in_skipped && has_words)
                    });
                match (meant, next) {
                    (Some((_, meant)), None) => plain(&[
                        "unterminated token: ",
                        start,
                        " starts ",
                        meant,
                        " and does not finish it",
                    ]),
                    (Some((_, meant)), Some(next)) => plain(&[
                        "invalid token: ",
                        start,
                        " starts ",
                        meant,
                        ", but ",
                        &quoted(&next),
                        " cannot come next",
                    ]),
                    (None, None) => found(&["the unterminated token ", start]),
                    (None, Some(_)) => found(&["the invalid token ", shown]),
                }
            }
        };
        (
            if self.token.kind == u16::INVALID {
                ErrorKind::InvalidToken
            } else {
                ErrorKind::UnexpectedToken
            },
            message,
        )
    }
}

/// In backticks, with nothing that acts on a terminal, and cut short if it is long.
pub fn quoted(text: &str) -> String {
    let (mut shown, mut characters) = (String::new(), text.chars());
    characters.by_ref().take(MOST_CHARACTERS).for_each(|c| push_visible(&mut shown, c));
    joined(&["`", &shown, if characters.as_str().is_empty() { "`" } else { "…`" }])
}

/// Escapes what would act on a terminal, reorder the line or break it.
pub fn push_visible(shown: &mut String, c: char) {
    if c.is_control()
        || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{200E}' | '\u{200F}' | '\u{061C}' | '\u{FEFF}')
    {
        c.escape_default().for_each(|c| push(shown, c));
    } else {
        push(shown, c);
    }
}

#[inline(never)]
fn push(text: &mut String, c: char) {
    text.push(c);
}
