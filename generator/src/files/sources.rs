//! The files of one grammar, and which of them a place is in.

use crate::diagnostic::{Diagnostic, Location};
use proc_macro2::{Span, TokenStream};
use std::ops::Range;

/// The files stand one after another in one range of offsets, which is what [`Location::Bytes`]
/// counts. The first starts at 0.
#[derive(Debug, Default)]
pub struct Sources {
    files: Vec<SourceFile>,
}

#[derive(Debug)]
pub struct SourceFile {
    /// What messages call it.
    pub name: String,
    pub text: String,
    /// The offset of its first byte.
    pub base: usize,
    /// One of its tokens, if it was read as Rust. Only spans of one file can be joined.
    anchor: Option<Span>,
}

impl Sources {
    pub fn of(name: &str, text: &str) -> Self {
        let mut sources = Self::default();
        sources.add(name, text);
        sources
    }

    pub fn add(&mut self, name: &str, text: &str) -> &SourceFile {
        // The end of one file is not the start of the next.
        let base = self.files.last().map_or(0, |last| last.base + last.text.len() + 1);
        self.files.push(SourceFile { name: name.into(), text: text.into(), base, anchor: None });
        &self.files[self.files.len() - 1]
    }

    /// Adds a file that is made of Rust tokens, and gives them.
    pub fn add_tokens(&mut self, name: &str, text: &str) -> Result<TokenStream, Diagnostic> {
        let tokens = super::read::tokens_at(text, self.add(name, text).base)?;
        self.set_tokens(&tokens);
        Ok(tokens)
    }

    /// Says that these are the tokens of the last file.
    pub(super) fn set_tokens(&mut self, tokens: &TokenStream) {
        if let Some(file) = self.files.last_mut() {
            file.anchor = tokens.clone().into_iter().next().map(|token| token.span());
        }
    }

    pub fn files(&self) -> &[SourceFile] {
        &self.files
    }

    /// The file of a place, and the bytes in that file.
    pub fn find(&self, location: Location) -> Option<(&SourceFile, Range<usize>)> {
        let (file, start, end) = match location {
            Location::Tokens { first, last } => {
                let holds =
                    |file: &&SourceFile| file.anchor.and_then(|it| it.join(first)).is_some();
                let file = self.files.iter().find(holds).or(self.files.first())?;
                (file, first.byte_range().start, last.byte_range().end)
            }
            Location::Bytes { start, end } => {
                let file = self.files.iter().rfind(|file| file.base <= start)?;
                (file, start - file.base, end.saturating_sub(file.base))
            }
            Location::Whole => return None,
        };
        let range = start..end.max(start);
        file.text.get(range.clone()).map(|_| (file, range))
    }
}
