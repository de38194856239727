//! A place in a lalrpop file, and the comments that nothing has claimed yet.

use super::file::{Comments, Read};
use super::rust::{self, Lexeme};
use foresee_generator::diagnostic::{Diagnostic, Location};
use foresee_generator::syntax::shortened;
use std::ops::Range;

pub struct Cursor<'a> {
    text: &'a str,
    pub at: usize,
    /// The end of the last thing taken.
    end: usize,
    comments: Vec<Range<usize>>,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut cursor = Self { text, at: 0, end: 0, comments: Vec::new() };
        cursor.take(0);
        cursor
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// At the end of the file, an empty mark.
    pub fn peek(&self) -> (Lexeme, &'a str) {
        rust::first(self.rest()).unwrap_or((Lexeme::Mark, ""))
    }

    pub fn take(&mut self, length: usize) -> &'a str {
        let taken = &self.rest()[..length];
        self.at += length;
        self.end = self.at;
        while let (kind @ (Lexeme::Space | Lexeme::Comment), skipped) = self.peek() {
            if kind == Lexeme::Comment {
                self.comments.push(self.at..self.at + skipped.len());
            }
            self.at += skipped.len();
        }
        taken
    }

    pub fn advance(&mut self) -> &'a str {
        self.take(self.peek().1.len())
    }

    /// Whether this word, or these marks, come next.
    pub fn sees(&self, wanted: &str) -> bool {
        match self.peek() {
            (Lexeme::Word, word) => word == wanted,
            _ => self.rest().starts_with(wanted),
        }
    }

    pub fn eat(&mut self, wanted: &str) -> bool {
        self.sees(wanted) && !self.take(wanted.len()).is_empty()
    }

    pub fn expect(&mut self, wanted: &str) -> Read<()> {
        if self.eat(wanted) { Ok(()) } else { Err(self.expected(&format!("`{wanted}`"))) }
    }

    pub fn word(&mut self, what: &str) -> Read<String> {
        match self.peek() {
            (Lexeme::Word, word) if !word.starts_with(|c: char| c.is_ascii_digit()) => {
                Ok(self.advance().to_owned())
            }
            _ => Err(self.expected(what)),
        }
    }

    /// Whether nothing stands between the last thing taken and the next.
    pub fn is_adjacent(&self) -> bool {
        self.at == self.end
    }

    pub fn since(&self, start: usize) -> Location {
        Location::Bytes { start, end: self.end.max(start) }
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let ahead = |length| Location::Bytes { start: self.at, end: self.at + length };
        match self.peek() {
            (_, "") => Diagnostic::error(
                self.since(self.end),
                format!("expected {what}, found the end of the file"),
            ),
            (Lexeme::Unclosed, _) => Diagnostic::error(ahead(1), "this is never closed"),
            (_, found) => Diagnostic::error(
                ahead(found.len()),
                format!("expected {what}, found `{}`", shortened(found)),
            ),
        }
    }

    /// Rust up to the next `,` or `;`, as lalrpop finds the end of an action.
    pub fn code(&mut self) -> Read<&'a str> {
        match rust::extent(self.rest(), &[",", ";"]) {
            0 => Err(self.expected("Rust code")),
            length => Ok(self.take(length)),
        }
    }

    /// A type or a bound, on one line.
    pub fn ty(&mut self, stops: &[&str]) -> Read<String> {
        let (mut text, mut depth) = (String::new(), 0);
        loop {
            match self.peek() {
                (Lexeme::Unclosed | Lexeme::Quoted, _) | (_, "" | "{" | "}") => break,
                (_, mark) if depth == 0 && stops.contains(&mark) => break,
                (_, ")" | "]" | ">" | "," | ";" | "=") if depth == 0 => break,
                (_, ")" | "]" | ">") => depth -= 1,
                (_, "(" | "[" | "<") => depth += 1,
                (_, "#") => {
                    let message = "a type cannot be given as `#symbol#`";
                    self.advance();
                    let error = Diagnostic::error(self.since(self.end - 1), message);
                    return Err(error.help("write the symbol's type, or a parameter of the macro"));
                }
                _ => {}
            }
            text += if text.is_empty() || self.is_adjacent() { "" } else { " " };
            text += self.advance();
        }
        if text.is_empty() || depth > 0 { Err(self.expected("a type")) } else { Ok(text) }
    }

    /// The comments and blank lines before what comes next.
    pub fn leading(&mut self) -> Comments {
        let mut before = Vec::new();
        for range in std::mem::take(&mut self.comments).into_iter().map(Some).chain([None]) {
            let earlier = &self.text[..range.as_ref().map_or(self.at, |it| it.start)];
            if earlier[earlier.trim_end().len()..].matches('\n').count() > 1 {
                before.push(String::new());
            }
            before.extend(range.map(|it| self.text[it].to_owned()));
        }
        Comments { before, after: None }
    }

    /// Adds the comments inside what was just read, and one that ends its line.
    pub fn trailing(&mut self, mut comments: Comments) -> Comments {
        let inside = self.comments.extract_if(.., |it| it.start < self.end);
        comments.before.extend(inside.map(|it| self.text[it].to_owned()));
        if self.comments.first().is_some_and(|it| !self.text[self.end..it.start].contains('\n')) {
            comments.after = Some(self.text[self.comments.remove(0)].to_owned());
        }
        comments
    }
}
