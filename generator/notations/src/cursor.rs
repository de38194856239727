//! A place in the text of a grammar, and the comments before it.

use crate::diagnostic::{Diagnostic, Location};
use crate::limits::{MAX_GROUPS, MAX_RULES};
use std::path::Path;

pub type Read<T> = Result<T, Diagnostic>;

/// Where the texts of one grammar come from, and are kept for its messages.
pub trait Files {
    /// Gives the place of the text's first byte.
    fn add(&mut self, path: &Path, text: &str) -> usize;

    fn text_of(&mut self, path: &Path, named_at: Location) -> Read<String>;
}

pub struct Cursor<'a> {
    text: &'a str,
    /// The place of the text's first byte.
    base: usize,
    pub at: usize,
    /// The end of the last thing taken, before any blanks and comments.
    end: usize,
    /// Steps over blanks and comments.
    skip: fn(&mut Self),
    depth: usize,
    pub comments: Vec<Location>,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, base: usize, skip: fn(&mut Self)) -> Self {
        let mut cursor = Self { text, base, at: 0, end: 0, skip, depth: 0, comments: Vec::new() };
        skip(&mut cursor);
        cursor
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn sees(&self, mark: &str) -> bool {
        self.rest().starts_with(mark)
    }

    pub fn take(&mut self, length: usize) -> &'a str {
        let taken = &self.rest()[..length];
        self.at += length;
        self.end = self.at;
        (self.skip)(self);
        taken
    }

    pub fn eat(&mut self, mark: &str) -> bool {
        self.sees(mark) && !self.take(mark.len()).is_empty()
    }

    pub fn expect(&mut self, mark: &str) -> Read<()> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    /// The characters from here on that pass the test.
    pub fn run(&self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        &rest[..rest.find(|c| !test(c)).unwrap_or(rest.len())]
    }

    pub fn place(&self, start: usize, end: usize) -> Location {
        Location::Bytes { start: self.base + start, end: self.base + end }
    }

    /// The next bytes.
    pub fn ahead(&self, length: usize) -> Location {
        self.place(self.at, self.at + length)
    }

    /// What was taken since `start`.
    pub fn since(&self, start: usize) -> Location {
        self.place(start, self.end.max(start))
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let Some(next) = self.rest().chars().next() else {
            let message = format!("expected {what}, found the end of the file");
            return Diagnostic::error(self.place(self.end, self.end), message);
        };
        let length = self.run(|c| c.is_alphanumeric() || c == '_').len().max(next.len_utf8());
        let found = crate::syntax::shortened(&self.rest()[..length]);
        let error =
            Diagnostic::error(self.ahead(length), format!("expected {what}, found `{found}`"));
        with_typography_help(error, next)
    }

    /// Steps over a comment of this length.
    pub fn comment(&mut self, length: usize) {
        self.comments.push(self.ahead(length));
        self.at += length;
    }

    /// Counts the bracket here as open.
    pub fn open(&mut self) -> Read<()> {
        self.depth += 1;
        // Suffixes and labels may each need a group of their own later.
        if self.depth > MAX_GROUPS / 2 {
            let message = format!("groups are nested more than {} deep", MAX_GROUPS / 2);
            let error = Diagnostic::error(self.ahead(1), message);
            return Err(error.help("move the inner part to a rule of its own"));
        }
        self.take(1);
        Ok(())
    }

    pub fn close(&mut self, bracket: &str) -> Read<()> {
        self.depth -= 1;
        self.expect(bracket)
    }
}

/// Where a place starts, among all the files of a grammar.
pub fn offset(location: Location) -> usize {
    if let Location::Bytes { start, .. } = location { start } else { 0 }
}

/// Adds what to write in the place of a character that a word processor or a PDF file has put there.
pub fn with_typography_help(error: Diagnostic, found: char) -> Diagnostic {
    let plain = match found {
        '‘' | '’' | '′' => '\'',
        '“' | '”' | '″' => '"',
        '‐'..='—' | '−' => '-',
        '∗' => '*',
        '∣' | '¦' => '|',
        _ => return error,
    };
    error.help(format!("`{found}` is a typographic character: write `{plain}`"))
}

/// The error for one rule more than a grammar may have.
pub fn too_many_rules(location: Location) -> Diagnostic {
    Diagnostic::error(location, format!("a grammar has at most {MAX_RULES} rules"))
}

/// `help` shows what a rule looks like.
pub fn no_rules(help: &str) -> Diagnostic {
    Diagnostic::error(Location::Whole, "the grammar has no rules").help(help)
}
