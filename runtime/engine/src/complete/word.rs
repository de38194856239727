//! A text and an offset in; the word that is being typed there, and the tokens before it, out.

use crate::Span;
use crate::list::push;
use crate::source::Text;
use crate::token::{Flaw, Kind, Lexer, Token, numbered};
use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The text up to the cursor, ending in a word. Where none is being typed, a letter is added. The lexer
/// then says what it would once one is: whether that is in a comment, and how the line is indented.
pub struct Probe<'a> {
    text: Cow<'a, [u8]>,
    characters: Cow<'a, str>,
    pub cursor: Cursor,
}

#[derive(Clone, Copy)]
pub struct Cursor {
    /// No further than the text, and not inside a character.
    offset: usize,
    /// With `#![characters]` each character is a whole token, so none is ever being typed.
    has_words: bool,
}

impl<'a> Probe<'a> {
    #[must_use]
    pub fn of_str(text: &'a str, offset: usize, has_words: bool) -> Self {
        let offset = (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at));
        let text = &text[..offset.unwrap_or(0)];
        let characters = if has_words && text.ends_with(is_in_word) {
            text.into()
        } else {
            (String::from(text) + "a").into()
        };
        Self { text: Cow::default(), characters, cursor: Cursor { offset: text.len(), has_words } }
    }

    #[must_use]
    pub fn of_bytes(text: &'a [u8], offset: usize, has_words: bool) -> Self {
        let text = &text[..offset.min(text.len())];
        let ends_in_word = text.last().is_some_and(|&it| it.is_ascii() && is_in_word(it.into()));
        let cursor = Cursor { offset: text.len(), has_words };
        let text =
            if has_words && ends_in_word { text.into() } else { [text, b"a"].concat().into() };
        Self { text, characters: Cow::default(), cursor }
    }

    #[must_use]
    pub fn str(&self) -> &str {
        &self.characters
    }

    #[must_use]
    pub fn bytes(&self) -> &[u8] {
        &self.text
    }
}

pub struct Word {
    pub span: Span,
    /// Whether it is part of a comment, where no token can start.
    pub is_skipped: bool,
}

/// The word is the token that holds the last letter of the probe.
pub fn cut<'input>(mut lexer: impl Lexer<'input>, cursor: Cursor) -> (Vec<Token<u16>>, Word) {
    let Cursor { offset, has_words } = cursor;
    let source = lexer.source();
    let (length, mut is_skipped) = (source.bytes().len(), false);
    let mut tokens = Vec::with_capacity(length / 8);
    let (mut start, mut is_invalid) = loop {
        let token = match lexer.next_if_trivial() {
            Some(token) => numbered(token),
            None => numbered(lexer.next_token(|skipped| is_skipped = skipped.end == length)),
        };
        if opens_comment(&lexer, token) {
            return (tokens, Word { span: Span { start: offset, end: offset }, is_skipped: true });
        }
        // The probe's letter does not continue every token that has been begun, such as `@` of `@import`.
        let is_begun = token.kind == u16::INVALID
            && matches!(lexer.flaw(), Flaw::Unfinished { at, .. } if at == offset);
        if is_begun || token.end == length || token.kind == u16::EOF {
            break (token.start.min(offset), token.kind == u16::INVALID);
        }
        push(&mut tokens, token);
    };
    // Half a keyword may be no token, or several. All of its letters are then one word.
    let is_word = |token: &Token<u16>| {
        source.part(token.span().range()).letters(0).all(|it| is_in_word(it.0))
    };
    let (mut from, mut kept) = (start, tokens.len());
    for (at, token) in tokens.iter().enumerate().rev() {
        if !has_words || token.end != from || token.start == from || !is_word(token) {
            break;
        }
        from = token.start;
        is_invalid |= token.kind == u16::INVALID;
        if is_invalid {
            (start, kept) = (from, at);
        }
    }
    tokens.truncate(kept);
    (tokens, Word { span: Span { start, end: offset }, is_skipped })
}

/// Whether skipped text starts with this token and is still open where the probe ends. The lexer reads
/// such a comment as an invalid token, or as shorter ones, as it does `/*`.
#[inline]
fn opens_comment<'input>(lexer: &impl Lexer<'input>, token: Token<u16>) -> bool {
    let are_marks = |pair: &[u8]| pair.iter().all(u8::is_ascii_punctuation);
    let pair = lexer.source().bytes().get(token.start..token.start + 2);
    let is_short = (1..=2).contains(&(token.end - token.start));
    if token.kind != u16::INVALID && !(is_short && pair.is_some_and(are_marks)) {
        return false;
    }
    let (mut skipped, mut kept) = (false, false);
    let is_open = lexer.runs_out(token.start, &mut |_, is_skipped| {
        skipped |= is_skipped;
        kept |= !is_skipped;
    });
    is_open && skipped && !kept
}
