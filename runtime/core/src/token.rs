//! What a parser asks of a lexer.

use crate::Span;
use crate::source::Text;
use alloc::borrow::Cow;

/// The number of the kind of all skipped text that has no name of its own.
pub const SKIPPED: u16 = 1;

/// A kind of token: a generated enum, or a bare number in an interpreter.
pub trait Kind: Copy + Eq {
    /// The end of input, number 0.
    const EOF: Self;
    /// Text that is no token, number 2.
    const INVALID: Self;

    /// The number that the tables know this kind by.
    fn index(self) -> u16;

    /// Whether this kind may stand where `wanted` does, as a soft keyword may for a name.
    #[inline]
    fn reads_as(self, wanted: Self) -> bool {
        self == wanted
    }
}

impl Kind for u16 {
    const EOF: Self = 0;
    const INVALID: Self = 2;

    fn index(self) -> u16 {
        self
    }
}

/// A token and the bytes that it covers. Only the end of input, layout tokens and the tokens of an
/// outside lexer can be empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token<K> {
    pub kind: K,
    pub start: usize,
    pub end: usize,
}

impl<K> Token<K> {
    #[inline]
    pub fn span(self) -> Span {
        Span { start: self.start, end: self.end }
    }
}

/// The token as the tables know it.
#[inline]
pub fn numbered<K: Kind>(Token { kind, start, end }: Token<K>) -> Token<u16> {
    Token { kind: kind.index(), start, end }
}

/// Stores the next token, and drops skipped text. All callers share one copy of the lexer's code.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_into<'input, L: Lexer<'input>>(lexer: &mut L, token: &mut Token<L::Kind>) {
    (token.kind, token.end) = lexer.next_out_of_line(&mut token.start);
    lexer.note_end(token.end);
}

/// [`read_into`], as the tables know the token.
#[inline]
pub fn next_numbered<'input, L: Lexer<'input>>(lexer: &mut L) -> Token<u16> {
    let mut token = Token { kind: L::Kind::EOF, start: 0, end: 0 };
    read_into(lexer, &mut token);
    numbered(token)
}

/// Why a token is [`Kind::INVALID`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// No token starts with this character.
    NoToken,
    /// A token starts here and breaks off at the offset `at`, which may be the end of input.
    /// `token` is its number, where only one token starts that way.
    Unfinished { token: Option<u16>, at: usize },
    /// A token function has found no end for it.
    Unended(Cow<'static, str>),
    /// An outside lexer or the indentation rules refused it.
    Refused(Cow<'static, str>),
}

/// A stream of tokens that never depends on the parser, so it can be read ahead and read again.
/// Reading all of it takes linear time. After the last token, it yields `EOF` for ever, as an empty
/// token at the length of the text.
pub trait Lexer<'input> {
    type Kind: Kind;
    type Text: Text + ?Sized;

    /// The whole text, with its byte-order mark if it has one.
    fn source(&self) -> &'input Self::Text;

    /// A lexer at the start of the same text.
    fn restart(&self) -> Self;

    /// The next token that the parser sees. Each piece of skipped text before it goes to `skipped`,
    /// so that the two together cover every byte once.
    fn next_token(&mut self, skipped: impl FnMut(Token<Self::Kind>)) -> Token<Self::Kind>;

    /// The same, if that is so little work that it is worth inlining: nothing is skipped, and one byte decides.
    #[inline]
    fn next_if_trivial(&mut self) -> Option<Token<Self::Kind>> {
        None
    }

    /// [`Lexer::next_token`] as a function that is never inlined, and drops skipped text. The kind and the
    /// end come back in registers. The caller must give that end to [`Lexer::note_end`].
    #[inline(never)]
    fn next_out_of_line(&mut self, start: &mut usize) -> (Self::Kind, usize) {
        let token = self.next_token(|_| {});
        *start = token.start;
        (token.kind, token.end)
    }

    /// Moves past the token that [`Lexer::next_out_of_line`] gave. It is inlined, so the caller still has
    /// the position in a register when it reads the next token.
    #[inline]
    fn note_end(&mut self, _end: usize) {}

    /// What is wrong with the invalid token that `next_token` has just returned.
    fn flaw(&self) -> Flaw;

    /// Reports each kind of token that the text from `start` to its end could grow into, and whether that
    /// kind is skipped. Tells whether that text is no token yet.
    fn runs_out(&self, _start: usize, _each: &mut dyn FnMut(u16, bool)) -> bool {
        false
    }

    /// For a text that has failed to parse, and in which a bracket that is never closed hides all later
    /// layout: a lexer at the start that gives layout tokens as if it were closed.
    #[inline]
    fn closing_brackets(&self) -> Option<Self>
    where
        Self: Sized,
    {
        None
    }
}
