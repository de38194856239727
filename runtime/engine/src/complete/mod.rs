//! A text and a place in it in; the word there, and the tokens and rules that can start it, out.
//!
//! `word` lexes the text before the place. `prefix` finds the recognizer's state after those tokens, and
//! repairs them on the way. The tokens are those that the recognizer takes next, and `starts` finds the rules.

mod prefix;
mod starts;
mod word;

pub use word::{Cursor, Probe};

use crate::Span;
use crate::source::Text;
use crate::tables::Tables;
use crate::token::{Kind, Lexer};
use crate::tree::Kinds;
use alloc::vec::Vec;

/// What can be typed at the cursor. `#[complete]` before an entry point `x` generates the function
/// `complete_x(text, offset)`, which returns this. `T` is the grammar's `TokenKind`, and `R` its `RuleKind`.
///
/// ```
/// foresee::grammar! {
///     skip " ";
///     token NAME = r"[a-z]+";
///     #[complete] pub query = "select" column "from" table;
///     column = NAME | "*";
///     table = NAME;
/// }
/// let completion = complete_query("select * from us", 16);
/// assert_eq!(completion.span.range(), 14..16);
/// assert_eq!((completion.tokens, completion.rules), (vec![TokenKind::Name], vec![RuleKind::Table]));
/// assert_eq!(complete_query("select * ", 9).tokens[0].literal(), Some("from"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion<T, R> {
    /// The word that is being typed, from its start to the cursor. It is empty between words.
    pub span: Span,
    /// The tokens that the grammar allows where the span starts, in the order of their enum. They are
    /// not filtered by the word. The end of input is not listed.
    pub tokens: Vec<T>,
    /// The rules and the named alternatives that can start there, in the order of their enum.
    pub rules: Vec<R>,
}

/// `lexer` reads the probe's text. `owners` has the kind of the written rule that each marker ends, or 0.
#[inline]
pub fn complete<'t, 'input, T: Copy + Ord, R: Copy, L: Lexer<'input>>(
    tables: &'t Tables<'t>,
    entry: usize,
    (lexer, cursor): (L, Cursor),
    kinds: &Kinds<T, R>,
    owners: &[u16],
) -> Completion<T, R> {
    let text = lexer.source().bytes();
    let (before, word) = word::cut(lexer, cursor);
    let mut completion = Completion { span: word.span, tokens: Vec::new(), rules: Vec::new() };
    if word.is_skipped {
        return completion;
    }
    let (mut recognizer, prefix) = prefix::after(tables, entry, &text[..word.span.start], &before);
    let is_adjacent = before.last().map_or(0, |last| last.end) == word.span.start;
    let mut expected = recognizer.expected(prefix);
    expected.retain(|&kind| {
        kind > u16::INVALID && kind < tables.first_tie && (is_adjacent || !tables.is_adjacent(kind))
    });
    let rules = starts::kinds(tables, owners, &mut recognizer, prefix, &expected);
    completion.rules.extend(rules.into_iter().map(|kind| *kinds.rule(kind)));
    completion.tokens.extend(expected.into_iter().map(|kind| *kinds.token(kind)));
    completion.tokens.sort_unstable();
    completion.tokens.dedup();
    completion
}
