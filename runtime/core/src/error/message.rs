//! The words of a syntax error.

use super::ErrorKind;
use crate::source::Source;
use crate::token::{Flaw, Kind, Token};
use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;

/// A longer list of expected tokens is cut short, in the message only.
pub const MOST_EXPECTED: usize = 8;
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
        match expected {
            [] => format!("unexpected {}", found.strip_prefix("the ").unwrap_or(found)),
            [only] => format!("expected {only}, found {found}"),
            [first @ .., last] if expected.len() <= MOST_EXPECTED => {
                format!("expected {} or {last}, found {found}", first.join(", "))
            }
            _ => {
                let (shown, others) = expected.split_at(MOST_EXPECTED - 2);
                let (shown, others) = (shown.join(", "), others.len());
                format!("expected {shown} or one of {others} more, found {found}")
            }
        }
    }
}

/// The token that does not fit.
pub struct Found {
    pub token: Token<u16>,
    pub flaw: Option<Flaw>,
    /// Whether it is a non-associative operator after another.
    pub is_chained: bool,
    /// Whether its kind would fit, but for a predicate.
    pub is_refused: bool,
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
        let found = |found: String| Message::Found(found.into());
        let message = match self.flaw {
            _ if self.token.kind == u16::EOF => {
                return (ErrorKind::UnexpectedEnd, Message::Found(name.into()));
            }
            // No literal is empty but that of `#![line_ends]`.
            None if text.is_empty() && name.starts_with('`') => {
                found(format!("the end of the line, which is a {name} here"))
            }
            None if text.trim().is_empty() => Message::Found(name.into()),
            None if self.is_chained => {
                found(format!("{}, which is non-associative and cannot be chained", quoted(text)))
            }
            None if self.is_refused => {
                found(format!("{}, which a predicate refuses here", quoted(text)))
            }
            None => found(quoted(text)),
            Some(Flaw::NoToken) => found(format!("the invalid token {}", quoted(text))),
            Some(Flaw::Refused(message)) => Message::Plain(message),
            Some(Flaw::Unfinished { token, at }) => {
                let next = source.shown_at(at).filter(|next| !matches!(&**next, "\n" | "\r"));
                let start = quoted(&source.shown(self.token.start..at));
                let meant = token.map(|kind| names[usize::from(kind)]);
                match (meant.filter(|_| token.is_some_and(|kind| expected.contains(&kind))), next) {
                    (Some(meant), None) => Message::Plain(
                        format!(
                            "unterminated token: {start} starts {meant} and does not finish it"
                        )
                        .into(),
                    ),
                    (Some(meant), Some(next)) => {
                        let next = quoted(&next);
                        Message::Plain(
                            format!(
                                "invalid token: {start} starts {meant}, but {next} cannot come next"
                            )
                            .into(),
                        )
                    }
                    (None, None) => found(format!("the unterminated token {start}")),
                    (None, Some(_)) => found(format!("the invalid token {}", quoted(text))),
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

fn quoted(text: &str) -> String {
    let mut shown = String::from("`");
    let mut characters = text.chars();
    characters.by_ref().take(MOST_CHARACTERS).for_each(|c| push_visible(&mut shown, c));
    shown + if characters.next().is_some() { "…`" } else { "`" }
}

/// Escapes what would act on a terminal, reorder the line or break it.
pub fn push_visible(shown: &mut String, c: char) {
    if c.is_control()
        || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{200E}' | '\u{200F}' | '\u{FEFF}')
    {
        shown.extend(c.escape_default());
    } else {
        shown.push(c);
    }
}
