//! Where the words, literals, comments and brackets of Rust tokens lie in a text that need not be valid.
//! Nothing is decoded: this serves to find damage, and to colour.

use std::ops::Range;
use unicode_ident::is_xid_continue;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PieceKind {
    Comment,
    /// A string or a character.
    Quoted,
    /// A name, a number or a lifetime.
    Word,
    /// Any other character.
    Mark,
}

#[derive(Clone, Copy, Debug)]
pub struct Piece<'a> {
    pub kind: PieceKind,
    pub text: &'a str,
    pub start: usize,
    /// If it is the first on its line, the bytes before it there.
    pub indent: Option<usize>,
}

impl Piece<'_> {
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }
}

/// All but the white space. A literal or a comment that is never closed ends with its line.
pub fn pieces(text: &str) -> Vec<Piece<'_>> {
    let (mut all, mut end) = (Vec::new(), 0);
    let mut finder = Finder { failures_left: 32 };
    while let Some(gap) = text[end..].find(|c: char| !c.is_whitespace()) {
        let start = end + gap;
        let line = text[end..start].rfind('\n').map(|at| at + 1).or((end == 0).then_some(0));
        let (kind, length) = finder.piece(&text[start..]);
        end = start + length;
        all.push(Piece { kind, text: &text[start..end], start, indent: line.map(|at| gap - at) });
    }
    all
}

struct Finder {
    /// How many more searches for a closing mark may run far in vain. This keeps the whole linear.
    failures_left: usize,
}

impl Finder {
    fn piece(&mut self, rest: &str) -> (PieceKind, usize) {
        let word = word_length(rest);
        let is_raw = matches!(&rest[..word], "r" | "br" | "cr");
        let hashes =
            if is_raw { rest[word..].bytes().take_while(|&it| it == b'#').count() } else { 0 };
        let after = &rest[word + hashes..];
        if rest.starts_with("//") {
            (PieceKind::Comment, line(rest).len())
        } else if rest.starts_with("/*") {
            (PieceKind::Comment, self.closed(rest, comment_length))
        } else if after.starts_with('"') && (is_raw || matches!(&rest[..word], "" | "b" | "c")) {
            let length =
                |text: &str| string_length(text, word + hashes + 1, is_raw.then_some(hashes));
            (PieceKind::Quoted, self.closed(rest, length))
        } else if rest.starts_with("b'") {
            (PieceKind::Quoted, 1 + character_length(&rest[1..]))
        } else if rest.starts_with('\'') {
            after_apostrophe(rest)
        } else if hashes > 0 {
            (PieceKind::Word, word + hashes + word_length(after))
        } else if word > 0 {
            (PieceKind::Word, word)
        } else {
            (PieceKind::Mark, rest.chars().next().map_or(0, char::len_utf8))
        }
    }

    fn closed(&mut self, rest: &str, length: impl Fn(&str) -> Option<usize>) -> usize {
        length(if self.failures_left > 0 { rest } else { line(rest) }).unwrap_or_else(|| {
            self.failures_left = self.failures_left.saturating_sub(1);
            line(rest).len()
        })
    }
}

fn line(rest: &str) -> &str {
    rest.split('\n').next().unwrap_or_default()
}

fn word_length(rest: &str) -> usize {
    rest.find(|c| !is_xid_continue(c)).unwrap_or(rest.len())
}

fn comment_length(rest: &str) -> Option<usize> {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        (depth, at) = match rest.as_bytes().get(at..at + 2)? {
            b"/*" => (depth + 1, at + 2),
            b"*/" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}

/// `None` also where the closing quote is on a later line, and more likely opens a literal there.
fn string_length(rest: &str, opener: usize, hashes: Option<usize>) -> Option<usize> {
    let inside = &rest[opener..];
    let length = match hashes {
        Some(hashes) => inside.find(&format!("\"{}", "#".repeat(hashes)))?,
        None => closing(inside, b'"')?,
    };
    let (inside, end) = (&inside[..length], opener + length + 1 + hashes.unwrap_or(0));
    let is_plausible = || {
        let after = line(&rest[end..]).trim();
        (after.is_empty() || after.starts_with([';', ',', ')', '.', '}', '/']))
            && after.matches('"').count().is_multiple_of(2)
            && (hashes.unwrap_or(0) == 0 || !inside.contains(&rest[..opener]))
    };
    (!inside.contains('\n') || is_plausible()).then_some(end)
}

/// The first such quote that no backslash escapes.
fn closing(inside: &str, quote: u8) -> Option<usize> {
    let mut is_escaped = false;
    inside.bytes().position(|byte| {
        let closes = byte == quote && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    })
}

fn after_apostrophe(rest: &str) -> (PieceKind, usize) {
    let word = word_length(&rest[1..]);
    if word > 0 && !rest[1 + word..].starts_with('\'') {
        return (PieceKind::Word, 1 + word);
    }
    (PieceKind::Quoted, character_length(rest))
}

fn character_length(rest: &str) -> usize {
    let line = line(rest);
    closing(&line[1..], b'\'').map_or(line.len(), |at| at + 2)
}
