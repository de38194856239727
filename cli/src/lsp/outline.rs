//! The names of a grammar, and each place where one is written, as plain data.

use super::reading::{File, FileRange};
use std::ops::Range;
use std::path::Path;

#[derive(Default)]
pub struct Outline {
    pub files: Vec<File>,
    pub symbols: Vec<Symbol>,
    /// In the order of their places.
    pub mentions: Vec<Mention>,
    /// What is no symbol, and has a colour that only the reader knows.
    pub marks: Vec<(FileRange, Mark)>,
    /// Whether a broken item was left out, with the names in it.
    pub has_gaps: bool,
    /// Whether it is written in Rust tokens.
    pub is_own_notation: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Rule,
    Token,
    Fragment,
    Mode,
    Parameter,
    Literal,
    /// A name that nothing defines: a built-in, or a mistake.
    Undefined,
}

pub struct Symbol {
    pub kind: Kind,
    pub name: String,
    /// The number of its grammar in the file.
    pub grammar: usize,
    /// For a parameter, its template; for a token, its mode.
    pub owner: Option<usize>,
    /// How it is declared, without the alternatives of a rule.
    pub head: String,
    /// Those of a rule that change its messages, its nodes or its functions.
    pub attributes: Vec<String>,
    /// A rule's type, or a token's pattern.
    pub detail: Option<String>,
    pub docs: Vec<String>,
}

#[derive(Clone)]
pub struct Mention {
    pub symbol: usize,
    pub place: FileRange,
    /// For a definition, the bytes of all of it.
    pub definition: Option<Range<usize>>,
    /// Whether the text is the name. A literal may stand for a named token too.
    pub is_name: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Comment,
    Label,
    Pattern,
    Type,
}

impl Outline {
    pub fn file(&self, key: &Path) -> Option<usize> {
        self.files.iter().position(|file| file.key == key)
    }

    pub fn mentions_in(&self, file: usize) -> impl DoubleEndedIterator<Item = &Mention> {
        self.mentions.iter().filter(move |it| it.place.file == file)
    }

    pub fn mentions_of(&self, symbol: usize) -> impl Iterator<Item = &Mention> {
        self.mentions.iter().filter(move |it| it.symbol == symbol)
    }

    /// The mention under a cursor, or else the one that ends at it.
    pub fn at(&self, file: usize, offset: usize) -> Option<&Mention> {
        let touches = |it: &&Mention| (it.place.bytes.start..=it.place.bytes.end).contains(&offset);
        self.mentions_in(file)
            .filter(touches)
            .min_by_key(|it| (it.place.bytes.end == offset, !it.is_name))
    }

    pub fn range(&self, place: &FileRange) -> gen_lsp_types::Range {
        self.files[place.file].text.range(&place.bytes)
    }

    pub fn text(&self, place: &FileRange) -> &str {
        self.files[place.file].text.string.get(place.bytes.clone()).unwrap_or_default()
    }
}

/// A place in a document that a request is about.
pub struct Spot<'a> {
    pub outline: &'a Outline,
    pub file: usize,
    pub offset: usize,
}

impl<'a> Spot<'a> {
    pub fn mention(&self) -> Option<&'a Mention> {
        self.outline.at(self.file, self.offset)
    }
}
