//! Cuts the body of a rule into symbols and marks.

use super::classes;
use super::heads::Heads;
use super::layout::Statement;
use super::reading::Notation;
use super::spelling::{self, Attribute, Piece, bracketed_length, is_bar, is_blank, is_in_name};
use crate::diagnostic::Diagnostic;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A rule's name, or a terminal with no quotes.
    Bare,
    Quoted(String),
    Empty,
    Bar,
    Attribute(Attribute),
    // The rest are only in EBNF.
    Open,
    Close,
    Suffix,
    /// `[a-z]` or `#x20`.
    Class,
    /// `,`, `..`, `-`, or the `*` of `3 * x`.
    Infix,
}

#[derive(Clone, Debug)]
pub struct Word<'a> {
    pub kind: Kind,
    pub piece: Piece<'a>,
}

impl Word<'_> {
    pub fn is_bare(&self, text: &str) -> bool {
        self.kind == Kind::Bare && self.piece.text == text
    }

    pub fn touches(&self, next: &Self) -> bool {
        self.piece.end() == next.piece.start
    }
}

pub struct Body<'a> {
    pub rule: usize,
    pub words: Vec<Word<'a>>,
    /// Where the text of the body ends.
    pub end: usize,
}

impl<'a> Body<'a> {
    /// The words between its bars.
    pub fn parts(&self) -> impl Iterator<Item = &[Word<'a>]> {
        self.words.split(|word| word.kind == Kind::Bar)
    }
}

pub fn body<'a>(
    heads: &Heads,
    statement: &Statement<'a>,
    notation: Notation,
    empty: Option<&str>,
) -> Result<Body<'a>, Diagnostic> {
    let (mut rest, mut words, arrow) = (statement.body, Vec::new(), statement.arrow);
    while let Some(first) = rest.first() {
        let text = rest.text;
        if let Some(quoted) = rest.take_quoted() {
            let (text, piece) = quoted?;
            words.push(Word {
                kind: if text.is_empty() { Kind::Empty } else { Kind::Quoted(text) },
                piece,
            });
            rest.skip_blanks();
            continue;
        }
        let (kind, length) = if is_bar(first) {
            (Kind::Bar, first.len_utf8())
        } else if text.starts_with("() #[prefer") {
            // It keeps the attribute from being that of the whole alternative.
            (Kind::Empty, "()".len())
        } else if let Some((attribute, length)) = spelling::attribute(text) {
            (Kind::Attribute(attribute), length)
        } else if let Some(length) =
            whole_word(text, |it| empty == Some(it) || is_spelled_empty(it, notation))
        {
            (Kind::Bare, length)
        } else if let Some(length) =
            operator(text, words.last(), rest.start).filter(|_| notation == Notation::Ebnf)
        {
            (Kind::Bare, length)
        } else {
            match notation {
                Notation::Bnf => (Kind::Bare, plain_length(heads, text)),
                Notation::Compact => (
                    Kind::Bare,
                    heads.bracketed(text).unwrap_or_else(|| heads.compact_symbol(text)),
                ),
                _ => extended(heads, text),
            }
        };
        let piece = rest.take(length);
        if !statement.has_weak_arrow() && (text.starts_with(arrow) || piece.text.contains(arrow)) {
            let error = Diagnostic::error(piece.location(), "this rule has a second arrow");
            return Err(error.help(format!(
                "give each rule a line of its own; for a terminal, write '{arrow}'"
            )));
        }
        words.push(Word { kind, piece });
        rest.skip_blanks();
    }
    Ok(Body { rule: statement.rule, words, end: statement.body.end() })
}

fn ends_word(c: char) -> bool {
    is_blank(c) || is_bar(c)
}

/// The bytes of a first operator such as `+=` or `**` that stands apart, and so is no suffix.
fn operator(text: &str, before: Option<&Word>, start: usize) -> Option<usize> {
    let is_apart =
        before.is_none_or(|it| it.piece.end() < start || matches!(it.kind, Kind::Bar | Kind::Open));
    let length = text.bytes().take(5).take_while(|it| b"+-*/?=<>!&%^~:".contains(it)).count();
    let ends = text[length..].chars().next().is_none_or(|c| ends_word(c) || ")]}".contains(c));
    (is_apart && ends && length > 1).then_some(length)
}

fn is_spelled_empty(word: &str, notation: Notation) -> bool {
    notation != Notation::Bnf && spelling::is_likely_empty(word)
}

/// The bytes up to a blank or a bar, if those are a short word that fits.
fn whole_word(text: &str, fits: impl Fn(&str) -> bool) -> Option<usize> {
    let mut characters = text.char_indices().chain([(text.len(), ' ')]).take(24);
    characters.find(|&(_, c)| ends_word(c)).map(|(at, _)| at).filter(|&at| fits(&text[..at]))
}

fn plain_length(heads: &Heads, text: &str) -> usize {
    // No head is longer than this, so a long word is not scanned for each symbol in it.
    let word_end = text.char_indices().take(heads.longest + 1).find(|&(_, c)| ends_word(c));
    let word = &text[..word_end.map_or(text.len(), |(at, _)| at)];
    let head = heads.phrase(text).or_else(|| heads.find(word).map(|_| word.len()));
    // A name in brackets needs no space around it, as in `<digit><number>`.
    head.or_else(|| heads.bracketed(text)).unwrap_or_else(|| {
        let mut later = text.char_indices().skip(1);
        let end = later.find(|&(at, c)| ends_word(c) || heads.bracketed(&text[at..]).is_some());
        end.map_or(text.len(), |(at, _)| at)
    })
}

/// The first word of EBNF. Whether a mark is meant as one is for `dialect` to say.
fn extended(heads: &Heads, text: &str) -> (Kind, usize) {
    let in_angles = bracketed_length(text, 60).filter(|&length| {
        text.starts_with('<')
            && text[1..].starts_with(char::is_alphabetic)
            && !text[..length].contains(is_bar)
    });
    if let Some(length) = heads.phrase(text).or_else(|| heads.bracketed(text)).or(in_angles) {
        return (Kind::Bare, length);
    } else if let Some(length) =
        classes::certain_length(text).filter(|&it| heads.find(&text[1..it - 1]).is_none())
    {
        return (Kind::Class, length);
    }
    let is_mark = |c: char| "()[]{}*+?,\"'".contains(c) || ends_word(c);
    let mut characters = text.char_indices();
    let first = characters.next().map_or(' ', |(_, c)| c);
    let end = match first {
        '(' | '[' | '{' => return (Kind::Open, 1),
        ')' | ']' | '}' => return (Kind::Close, 1),
        '*' | '+' | '?' => return (Kind::Suffix, 1),
        ',' => return (Kind::Infix, 1),
        _ if is_in_name(first) => characters.find(|&(at, c)| {
            !(is_in_name(c)
                || "-.".contains(c) && text[at + 1..].starts_with(char::is_alphanumeric))
        }),
        _ => characters
            .find(|&(at, c)| is_mark(c) || is_in_name(c) || heads.bracketed(&text[at..]).is_some()),
    };
    (Kind::Bare, end.map_or(text.len(), |(at, _)| at))
}
