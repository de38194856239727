//! What a parser reads: a `str`, or with `#![bytes]` a `[u8]`.

use alloc::borrow::Cow;
use alloc::string::String;
use core::fmt::{self, Formatter};
use core::ops::Range;

pub const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// The type of a parser's input.
pub trait Text: 'static {
    fn bytes(&self) -> &[u8];

    /// `None` if the range leaves the text or splits a character.
    fn get(&self, range: Range<usize>) -> Option<&Self>;

    /// Empty where there is nothing to [`Text::get`].
    fn part(&self, range: Range<usize>) -> &Self;

    /// From this offset, what an automaton reads, each with its length. A byte is read as the character
    /// with its number.
    fn letters(&self, from: usize) -> impl Iterator<Item = (char, usize)>;

    /// The lengths of the white space at its start, and of all but that at its end.
    fn margins(&self) -> (usize, usize);

    fn erased(&self) -> Source<'_>;

    /// The way back from [`Text::erased`].
    fn restored(source: Source<'_>) -> &Self;

    /// # Errors
    ///
    /// That of the formatter.
    fn write_quoted(&self, f: &mut Formatter) -> fmt::Result;
}

impl Text for str {
    #[inline]
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline]
    fn get(&self, range: Range<usize>) -> Option<&Self> {
        self.get(range)
    }

    #[inline]
    fn part(&self, range: Range<usize>) -> &Self {
        #[cold]
        fn checked(text: &str, range: Range<usize>) -> &str {
            text.get(range).unwrap_or_default()
        }
        // These four tests leave nothing of the ten in `str::get`.
        let starts_character = |at: usize| self.as_bytes()[at].cast_signed() >= -0x40;
        let Range { start, end } = range;
        if start <= end && end < self.len() && starts_character(start) && starts_character(end) {
            &self[range]
        } else {
            checked(self, range)
        }
    }

    #[inline]
    fn letters(&self, from: usize) -> impl Iterator<Item = (char, usize)> {
        self[from..].chars().map(|c| (c, c.len_utf8()))
    }

    #[inline]
    fn margins(&self) -> (usize, usize) {
        (self.len() - self.trim_start().len(), self.trim_end().len())
    }

    #[inline]
    fn erased(&self) -> Source<'_> {
        Source::Characters(self)
    }

    #[inline]
    fn restored(source: Source<'_>) -> &Self {
        if let Source::Characters(text) = source { text } else { "" }
    }

    fn write_quoted(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{self:?}")
    }
}

impl Text for [u8] {
    #[inline]
    fn bytes(&self) -> &[u8] {
        self
    }

    #[inline]
    fn get(&self, range: Range<usize>) -> Option<&Self> {
        self.get(range)
    }

    #[inline]
    fn part(&self, range: Range<usize>) -> &Self {
        self.get(range).unwrap_or_default()
    }

    #[inline]
    fn letters(&self, from: usize) -> impl Iterator<Item = (char, usize)> {
        self[from..].iter().map(|&byte| (byte.into(), 1))
    }

    #[inline]
    fn margins(&self) -> (usize, usize) {
        (self.len() - self.trim_ascii_start().len(), self.trim_ascii_end().len())
    }

    #[inline]
    fn erased(&self) -> Source<'_> {
        Source::Bytes(self, escaped)
    }

    #[inline]
    fn restored(source: Source<'_>) -> &Self {
        source.bytes()
    }

    fn write_quoted(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "b\"{}\"", self.escape_ascii())
    }
}

/// Either, for code that is compiled once.
#[derive(Clone, Copy, Debug)]
pub enum Source<'a> {
    Characters(&'a str),
    /// With the way to show them, which a parser of text then does not link.
    Bytes(&'a [u8], fn(&[u8]) -> String),
}

impl<'a> Source<'a> {
    #[inline]
    #[must_use]
    pub fn bytes(self) -> &'a [u8] {
        match self {
            Self::Characters(text) => text.as_bytes(),
            Self::Bytes(bytes, _) => bytes,
        }
    }

    /// The length of the byte-order mark that is skipped at its start, or 0.
    #[inline]
    pub fn mark_length(self) -> usize {
        match self {
            Self::Characters(text) if text.starts_with(BYTE_ORDER_MARK) => BYTE_ORDER_MARK.len(),
            _ => 0,
        }
    }

    /// A part for a person to read, or nothing if there is no such part.
    #[inline(never)]
    #[must_use]
    pub fn shown(self, range: Range<usize>) -> Cow<'a, str> {
        match self {
            Self::Characters(text) => text.part(range).into(),
            Self::Bytes(bytes, show) => show(bytes.part(range)).into(),
        }
    }

    /// The character or the byte at this offset, if there is one.
    pub fn shown_at(self, at: usize) -> Option<Cow<'a, str>> {
        let starts_next = |end: &usize| {
            matches!(self, Self::Bytes(..)) || !matches!(self.bytes().get(*end), Some(0x80..0xC0))
        };
        let end = (at + 1..=self.bytes().len()).find(starts_next)?;
        Some(self.shown(at..end))
    }
}

/// With `\xFF` for each byte that is not part of a character.
pub fn escaped(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().map(|byte| alloc::format!("\\x{byte:02X}")));
    }
    text
}
