//! How textbook files spell lines, arrows, quotes and ε, slides and word processors included.

use crate::diagnostic::{Diagnostic, Location};
use crate::syntax::{Fixity, PreferKind};
use std::collections::HashSet;
use std::ops::Range;

/// The last two are what the Wingdings and Symbol fonts leave on the clipboard.
const ARROWS: &[&str] = &[
    "-->", "->", "→", "⟶", "::=", "∷=", "–>", "—>", "−>", "⇾", "➔", "➜", "➝", "➞", "\u{F0E0}",
    "\u{F0AE}",
];
const EMPTY_WORDS: &[&str] =
    &["ε", "ϵ", "ɛ", "𝜀", "𝜖", "𝛆", "𝛜", "𝜺", "𝝐", "λ", "𝜆", "𝛌", "𝝀", "epsilon"];
/// These are the empty string where they always stand alone, in any case.
const LIKELY_EMPTY_WORDS: &[&str] = &[
    "eps",
    "epsilon",
    "lambda",
    "%empty",
    "\\epsilon",
    "\\varepsilon",
    "\\eps",
    "\\lambda",
    "$\\epsilon$",
    "$\\varepsilon$",
    "&epsilon;",
    "\\e",
    "\\l",
    "(empty)",
    "<empty>",
    "<epsilon>",
    "<eps>",
    "<ε>",
    "ℇ",
    "∈",
    "∊",
    "є",
    "ɛ",
    "λ",
    "\u{F065}",
];
/// Some courses write these for the empty string, and others mean a terminal.
const DOUBTFUL_EMPTY_WORDS: &[&str] =
    &["#", "e", "@", "~", "^", "null", "nil", "empty", "$", "€", "∅", "ø"];
/// So are these, though a list of operators or of words often holds one.
const REMOTELY_EMPTY_WORDS: &[&str] = &[
    "_", "-", "!", "&", "%", "?", "<>", "ξ", "none", "nothing", "vazio", "vacio", "vacío", "vide",
];
const QUOTES: &[(char, char)] = &[('\'', '\''), ('"', '"'), ('‘', '’'), ('“', '”')];

/// A part of a file, which knows where it stands.
#[derive(Clone, Copy, Debug)]
pub struct Piece<'a> {
    pub text: &'a str,
    pub start: usize,
}

impl Piece<'_> {
    pub fn location(self) -> Location {
        Location::Bytes { start: self.start, end: self.end() }
    }

    pub fn end(self) -> usize {
        self.start + self.text.len()
    }

    /// Removes all up to the first of the marks that stands outside quotes, and returns the mark.
    pub fn take_past_bare(&mut self, marks: &[char]) -> Option<Self> {
        let mut before = ' ';
        loop {
            let first = self.first()?;
            let mut after = *self;
            if !is_in_name(before) && after.take_quoted().is_some_and(|it| it.is_ok()) {
                (*self, before) = (after, ' ');
                continue;
            }
            let taken = self.take(first.len_utf8());
            if marks.contains(&first) {
                return Some(taken);
            }
            before = first;
        }
    }

    pub fn first(self) -> Option<char> {
        self.text.chars().next()
    }

    /// Removes the first `length` bytes, and returns them.
    pub fn take(&mut self, length: usize) -> Self {
        let (taken, rest) = self.text.split_at(length);
        let taken = Self { text: taken, start: self.start };
        *self = Self { text: rest, start: self.start + length };
        taken
    }

    pub fn take_until(&mut self, stop: impl Fn(char) -> bool) -> Self {
        self.take(self.text.find(stop).unwrap_or(self.text.len()))
    }

    pub fn skip_blanks(&mut self) {
        self.take_until(|c| !is_blank(c));
    }

    pub fn trim(mut self) -> Self {
        self.skip_blanks();
        self.take(self.text.trim_end_matches(is_blank).len())
    }

    pub fn take_arrow(&mut self) -> Option<Self> {
        arrow_at(self.text).map(|arrow| self.take(arrow.len()))
    }

    /// Removes a quoted symbol, if one comes first. Only straight double quotes know escapes.
    pub fn take_quoted(&mut self) -> Option<Result<(String, Self), Diagnostic>> {
        let &(open, close) = QUOTES.iter().find(|(open, _)| self.text.starts_with(*open))?;
        if self.text.starts_with("'''") {
            return Some(Ok(("'".to_owned(), self.take(3))));
        }
        // Most EBNF has no escapes, and writes a backslash so.
        if let Some(after) = self.text.strip_prefix(r#""\""#)
            && after
                .chars()
                .take(200)
                .take_while(|&c| !is_line_end(c))
                .filter(|&c| c == '"')
                .count()
                % 2
                == 0
        {
            return Some(Ok(("\\".to_owned(), self.take(3))));
        }
        let mut symbol = String::new();
        let mut characters = self.text.char_indices().skip(1).take_while(|&(_, c)| !is_line_end(c));
        while let Some((at, c)) = characters.next() {
            if c == close {
                return Some(Ok((symbol, self.take(at + c.len_utf8()))));
            } else if c != '\\' || open != '"' {
                symbol.push(c);
                continue;
            }
            match characters.next().map(|(_, escaped)| escaped) {
                Some('n') => symbol.push('\n'),
                Some('r') => symbol.push('\r'),
                Some('t') => symbol.push('\t'),
                Some(escaped @ ('"' | '\\')) => symbol.push(escaped),
                other => symbol.extend(['\\'].into_iter().chain(other)),
            }
        }
        let error = Diagnostic::error(
            { *self }.take_until(is_line_end).location(),
            "this quote is never closed",
        );
        Some(Err(error.help(r#"as symbols, the quotes are "'" and '"', and a backslash is '\'"#)))
    }
}

/// The lines that are neither blank nor comments, trimmed.
pub fn lines(text: &str) -> impl Iterator<Item = Piece<'_>> {
    filled_lines(text).filter(|line| !line.text.starts_with('#'))
}

/// The lines that are not blank, trimmed.
pub fn filled_lines(text: &str) -> impl Iterator<Item = Piece<'_>> {
    let mut start = 0;
    let all = text.split_inclusive(['\n', '\r']).map(move |text| {
        start += text.len();
        Piece { text, start: start - text.len() }.trim()
    });
    all.filter(|line| !line.text.is_empty())
}

/// Puts a space for each byte but those that end a line.
pub fn blank(text: &mut String, range: Range<usize>) {
    let bytes = text[range.clone()].bytes().map(char::from);
    let blanks: String = bytes.map(|c| if is_line_end(c) { c } else { ' ' }).collect();
    text.replace_range(range, &blanks);
}

pub fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r')
}

pub fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || is_prime(c) || is_accent(c)
}

/// One that is a character of its own, after its letter.
pub fn is_accent(c: char) -> bool {
    ('\u{300}'..='\u{36F}').contains(&c)
}

/// A name of several words, with no brackets.
pub fn is_phrase(text: &str) -> bool {
    text.contains(' ') && text.chars().all(|c| c.is_alphanumeric() || " _-".contains(c))
}

/// `S`, `E'`, `A1` or `A_1`.
pub fn is_capital(word: &str) -> bool {
    word.starts_with(char::is_uppercase) && compact_length(word) == word.len()
}

/// The bytes of the first compact symbol: one character, or a capital with its primes and digits.
pub fn compact_length(text: &str) -> usize {
    let mut characters = text.chars();
    if characters.next().is_some_and(char::is_uppercase) {
        characters = characters.as_str().trim_start_matches(|c| is_prime(c) || is_index(c)).chars();
    }
    text.len() - characters.as_str().len()
}

/// Whether it may be a part of the capital before it, or a symbol of its own.
pub fn is_index(c: char) -> bool {
    c.is_numeric() || c == '_' || c == '`'
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attribute {
    Prefer(PreferKind),
    Operator(Fixity, u32),
}

/// The attribute that `text` starts with, and its bytes.
pub fn attribute(text: &str) -> Option<(Attribute, usize)> {
    let inside = text.strip_prefix("#[")?;
    let (end, _) = inside.char_indices().take(24).find(|&(_, c)| c == ']')?;
    let attribute = match inside[..end].strip_suffix(')').and_then(|it| it.split_once('(')) {
        None => (&inside[..end] == "prefer").then_some(Attribute::Prefer(PreferKind::Plain))?,
        Some(("prefer", "always")) => Attribute::Prefer(PreferKind::Always),
        Some((name, level)) => {
            let all =
                [Fixity::Left, Fixity::Right, Fixity::Nonassoc, Fixity::Prefix, Fixity::Postfix];
            let fixity = all.into_iter().find(|fixity| fixity.name() == name)?;
            Attribute::Operator(fixity, level.parse::<u16>().ok()?.into())
        }
    };
    Some((attribute, end + "#[]".len()))
}

/// White space, and the marks of no width or of direction that come along with text from a web page.
pub fn is_blank(c: char) -> bool {
    let sets_direction =
        matches!(c, '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    c.is_whitespace() || sets_direction || matches!(c, '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}

pub fn is_bar(c: char) -> bool {
    matches!(c, '|' | '∣' | '│' | '｜')
}

pub fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '’' | '′' | '″' | '´' | 'ʹ')
}

pub fn is_empty_word(word: &str) -> bool {
    EMPTY_WORDS.contains(&word)
}

pub fn is_likely_empty(word: &str) -> bool {
    LIKELY_EMPTY_WORDS.contains(&word.to_lowercase().as_str())
}

pub fn is_doubtfully_empty(word: &str) -> bool {
    DOUBTFUL_EMPTY_WORDS.contains(&word.to_lowercase().as_str()) && word != "E"
}

pub fn is_remotely_empty(word: &str) -> bool {
    let word = word.to_lowercase();
    REMOTELY_EMPTY_WORDS.contains(&word.as_str()) || word.starts_with("eps")
}

pub fn arrow_at(text: &str) -> Option<&'static str> {
    ARROWS.iter().copied().find(|arrow| text.starts_with(arrow))
}

/// Where the first arrow starts.
pub fn find_arrow(text: &str) -> Option<usize> {
    text.char_indices().map(|(at, _)| at).find(|&at| arrow_at(&text[at..]).is_some())
}

/// The bytes of a first name such as `<if statement>'` or `[q0,Z,q1]`, if it closes within `most`.
pub fn bracketed_length(text: &str, most: usize) -> Option<usize> {
    let pairs = [('<', '>'), ('[', ']'), ('⟨', '⟩')];
    let (_, close) = pairs.into_iter().find(|&(open, _)| text.starts_with(open))?;
    let (at, _) = text.char_indices().take(most).find(|&(_, c)| c == close)?;
    Some(text.len() - text[at + close.len_utf8()..].trim_start_matches(is_prime).len())
}

/// A word as it is compared: with straight primes, and one space for each run of blanks.
pub fn normalize(word: &str) -> String {
    let mut plain = String::new();
    for c in word.chars() {
        match c {
            '″' => plain.push_str("''"),
            _ if is_prime(c) => plain.push('\''),
            _ if is_blank(c) => plain.extend((!plain.ends_with(' ')).then_some(' ')),
            _ => plain.push(c),
        }
    }
    plain
}

/// Whether the symbol reads back as itself with no quotes, in a file that is read as plain BNF.
pub fn can_stand_bare(symbol: &str) -> bool {
    !symbol.is_empty()
        && !is_empty_word(symbol)
        && !symbol.contains(|c| is_blank(c) || is_bar(c))
        && !QUOTES.iter().any(|(open, _)| symbol.starts_with(*open))
        && find_arrow(symbol).is_none()
        && attribute(symbol).is_none()
        && !["/*", "(*"].iter().any(|open| symbol.contains(open))
        && normalize(symbol) == symbol
}

pub fn quote(symbol: &str) -> String {
    if !symbol.contains(['\'', '\n', '\r', '\t']) {
        return format!("'{symbol}'");
    }
    let escaped = symbol.replace('\\', r"\\").replace('"', "\\\"");
    format!("\"{}\"", escaped.replace('\n', r"\n").replace('\r', r"\r").replace('\t', r"\t"))
}

/// Each terminal as a grammar with these heads must write it.
pub fn terminals<'a>(terminals: &[String], heads: impl Iterator<Item = &'a str>) -> Vec<String> {
    let heads: HashSet<_> = heads.collect();
    let longest = heads.iter().map(|head| head.len()).max().unwrap_or(0);
    let starts_with_head = |text: &str| {
        bracketed_length(text, longest).is_some_and(|length| heads.contains(&text[..length]))
    };
    let spell = |terminal: &String| {
        let is_bare = can_stand_bare(terminal)
            && !heads.contains(terminal.as_str())
            && !terminal.char_indices().any(|(at, _)| starts_with_head(&terminal[at..]));
        if is_bare { terminal.clone() } else { quote(terminal) }
    };
    terminals.iter().map(spell).collect()
}

pub fn closer(opener: &str) -> &'static str {
    match opener {
        "(" => ")",
        "[" => "]",
        _ => "}",
    }
}
