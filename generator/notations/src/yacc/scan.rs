//! The text of a yacc file in, its tokens out. Comments, the prologue and the epilogue are left out.

use crate::bnf::spelling;
use crate::cursor::Read;
use crate::diagnostic::{Diagnostic, Location};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    /// `'+'`
    Character,
    /// `"+"`, also the one inside `_("plus")`.
    String,
    Number,
    /// `%token`
    Directive,
    /// `%%`
    Separator,
    /// `{ … }`
    Code,
    /// `<type>`
    Tag,
    /// `#[prefer]` and the like, which are foresee's own.
    Attribute,
    /// Any other character.
    Mark,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub location: Location,
}

impl Token<'_> {
    pub fn is_symbol(self) -> bool {
        matches!(self.kind, Kind::Name | Kind::Character | Kind::String)
    }

    pub fn error(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.location, message)
    }
}

pub fn tokens(whole: &str) -> Read<Vec<Token<'_>>> {
    let (mut tokens, mut at, mut is_in_rules) = (Vec::<Token>::new(), 0, false);
    let is_in_name = |c: char| c.is_alphanumeric() || "_.-".contains(c) || spelling::is_accent(c);
    while let Some(first) = whole[at..].chars().next() {
        let text = &whole[at..];
        let word = |from: usize| {
            Some(text[from..].find(|c| !is_in_name(c)).map_or(text.len(), |end| from + end))
        };
        let through = |close: char| text.find(close).map(|end| end + 1);
        let (kind, length) = match first {
            _ if spelling::is_blank(first) || first == ',' => (None, Some(first.len_utf8())),
            '/' if text.starts_with("/*") || text.starts_with("//") => (None, comment_length(text)),
            '#' if text.starts_with("#[") => (Some(Kind::Attribute), through(']')),
            '#' => (None, through('\n').or(Some(text.len()))),
            '%' if text.starts_with("%%") && is_in_rules => break,
            '%' if text.starts_with("%%") => (Some(Kind::Separator), Some(2)),
            '%' if text.starts_with("%{") => (None, prologue_length(text)),
            '%' if text.starts_with("%?") => (Some(Kind::Directive), Some(2)),
            '%' => (Some(Kind::Directive), word(1)),
            '{' => (Some(Kind::Code), code_length(text)),
            '<' => (Some(Kind::Tag), tag_length(text)),
            // A named reference, which only actions use.
            '[' => {
                let rest = text[1..].trim_start_matches(|c| is_in_name(c) || spelling::is_blank(c));
                match rest.strip_prefix(']') {
                    Some(rest) => (None, Some(text.len() - rest.len())),
                    None => (Some(Kind::Mark), Some(1)),
                }
            }
            '_' if text.starts_with("_(\"") => {
                let length = literal_length(&text.as_bytes()[2..])
                    .filter(|it| text[2 + it..].starts_with(')'));
                (Some(Kind::String), length.map(|it| it + 3))
            }
            '\'' => (Some(Kind::Character), literal_length(text.as_bytes())),
            '"' => (Some(Kind::String), literal_length(text.as_bytes())),
            '0'..='9' => (Some(Kind::Number), word(0)),
            _ if first.is_alphabetic() || "_.".contains(first) => (Some(Kind::Name), word(0)),
            _ => (Some(Kind::Mark), Some(first.len_utf8())),
        };
        let Some(length) = length else {
            let opening = ["%{", "/*", "#[", "_("].into_iter().find(|it| text.starts_with(it));
            let opening = opening.unwrap_or(&text[..1]);
            let place = Location::Bytes { start: at, end: at + opening.len() };
            return Err(Diagnostic::error(place, format!("this `{opening}` is never closed")));
        };
        let is_translated = kind == Some(Kind::String) && first == '_';
        let text = if is_translated { &text[2..length - 1] } else { &text[..length] };
        // A file may be all rules, with no `%%` above them.
        is_in_rules |= text == "%%" || text == ":";
        let location = Location::Bytes { start: at, end: at + length };
        tokens.extend(kind.map(|kind| Token { kind, text, location }));
        at += length;
    }
    Ok(tokens)
}

fn comment_length(text: &str) -> Option<usize> {
    match text.strip_prefix("/*") {
        Some(inside) => inside.find("*/").map(|end| end + 4),
        None => Some(text.find('\n').unwrap_or(text.len())),
    }
}

/// A `\` at the end of a line lets it go on.
fn literal_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        at += match bytes.get(at..)? {
            [] | [b'\n', ..] => return None,
            [byte, ..] if *byte == bytes[0] => return Some(at + 1),
            [b'\\', b'\r', b'\n', ..] => 3,
            [b'\\', ..] => 2,
            _ => 1,
        };
    }
}

/// A type may hold `<…>` and `->`.
fn tag_length(text: &str) -> Option<usize> {
    let mut depth = 0usize;
    for (at, mark) in text.match_indices(['<', '>']) {
        match mark {
            "<" => depth += 1,
            _ if text[..at].ends_with('-') => {}
            _ if depth == 1 => return Some(at + 1),
            _ => depth -= 1,
        }
    }
    None
}

/// The bytes of the string, character or comment of C that starts here, or 1.
fn inert_length(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'/', b'*', ..] => comment_length(text),
        [b'/', b'/', ..] => {
            let is_spliced =
                |end: usize| text[..end].trim_end_matches([' ', '\t', '\r']).ends_with('\\');
            let mut ends = text.match_indices('\n').map(|(end, _)| end);
            Some(ends.find(|&end| !is_spliced(end)).unwrap_or(text.len()))
        }
        // A quote that is not soon closed on its line may be a lifetime of Rust.
        bytes @ [b'"' | b'\'', ..] => {
            let most = if bytes[0] == b'"' { bytes.len() } else { bytes.len().min(256) };
            literal_length(&bytes[..most]).or((bytes[0] != b'"').then_some(1))
        }
        _ => Some(1),
    }
}

fn prologue_length(text: &str) -> Option<usize> {
    let mut at = 2;
    loop {
        at += text[at..].find(['%', '"', '\'', '/'])?;
        if text[at..].starts_with("%}") {
            return Some(at + 2);
        }
        at += inert_length(&text[at..])?;
    }
}

/// The bytes of a block of C, in which `<%` and `%>` are braces too.
fn code_length(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (0, 0isize);
    loop {
        at += text[at..].find(['{', '}', '<', '%', '"', '\'', '/'])?;
        let (length, change) = match &text.as_bytes()[at..] {
            [b'}', ..] if depth <= 1 => return Some(at + 1),
            [b'{', ..] => (1, 1),
            [b'}', ..] => (1, -1),
            [b'<', b'<', ..] => (2, 0),
            [b'<', b'%', ..] => (2, 1),
            [b'%', b'>', ..] => (2, -1),
            _ => (inert_length(&text[at..])?, 0),
        };
        (at, depth) = (at + length, depth + change);
    }
}
