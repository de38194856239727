//! The lexer of a grammar's own token patterns.
//!
//! The tables of a [`Lexicon`] define it. Generated code adds a shortcut for the common cases, and
//! leaves all others to the tables.

use super::automaton::Automaton;
use super::keywords::Keywords;
use super::matcher::{Matcher, broken};
use super::walk::{Program, Walked};
use crate::source::{Source, Text};
use crate::token::{Flaw, Kind, Lexer, Token};
use alloc::borrow::Cow;
use alloc::format;
use alloc::vec::Vec;

/// A token function: from the opening and the rest of the text, the bytes of the rest that it takes.
type Finish = fn(Source, Source) -> Result<usize, Cow<'static, str>>;

/// Calls a user's token function as the scanner needs it.
///
/// # Errors
///
/// The function's message.
pub fn finish_with<'a, T: Text + ?Sized, E: Into<Cow<'static, str>>>(
    function: impl FnOnce(&'a T, &'a T) -> Result<usize, E>,
    opening: Source<'a>,
    rest: Source<'a>,
) -> Result<usize, Cow<'static, str>> {
    function(T::restored(opening), T::restored(rest)).map_err(Into::into)
}

#[derive(Clone, Copy, Debug)]
pub struct Lexicon<'t, K> {
    pub automaton: Automaton<'t>,
    /// The start state of each mode, `main` first.
    pub starts: &'t [u16],
    pub outcomes: &'t [Outcome<'t, K>],
    /// The kind of a byte-order mark.
    pub skipped: K,
}

/// What a match of one pattern is, and what then happens, in order.
pub type Outcome<'t, K> = (K, &'t [Effect<'t, K>]);

#[derive(Clone, Copy, Debug)]
pub enum Effect<'t, K> {
    /// The text may be one of these instead.
    Keywords(&'t Keywords<'t, K>),
    Finish(Finish),
    Push(u16),
    /// With no mode to leave it does nothing, and the parser judges the token.
    Pop,
    Replace(u16),
    /// The text is only the start of the token that the next match ends. It comes last.
    More,
    /// The match is only an opening. This finds the real one from its start, and counts its steps.
    Walk(fn(&[Program], &str, usize, &mut usize) -> Walked, &'t [Program<'t>]),
}

/// The token patterns of a grammar, whose tables live for `'t`.
pub trait Patterns<'t>: Copy {
    type Kind: Kind + 'static;

    /// Whether one call of [`Patterns::blanks`] passes all the skipped text that the shortcut knows. The
    /// scanner then needs only one copy of the shortcut.
    const SKIPS_ONLY_BLANKS: bool = false;

    fn lexicon(self) -> &'t Lexicon<'t, Self::Kind>;

    fn is_skipped(self, kind: Self::Kind) -> bool;

    /// The token that this byte always is by itself, if it is not skipped; or else `INVALID`.
    #[inline]
    fn single(_byte: u8, _mode: u16) -> Self::Kind {
        Self::Kind::INVALID
    }

    /// [`Patterns::shortcut`] for blanks alone. They come before most tokens, and a plain test predicts
    /// better than one more jump through the table of first bytes.
    #[inline]
    fn blanks(_text: &[u8], _start: usize, _mode: u16) -> (Self::Kind, usize) {
        (Self::Kind::INVALID, 0)
    }

    /// The kind and the end of the token at `start`, or `INVALID` to leave it to the tables. Before
    /// `horizon`, it must give `INVALID` for a token that may enter a non-accepting cycle or that starts
    /// outside ASCII: only the tables remember failed matches and know the byte-order mark.
    #[inline]
    fn shortcut(_text: &[u8], _start: usize, _mode: u16, _horizon: usize) -> (Self::Kind, usize) {
        (Self::Kind::INVALID, 0)
    }
}

#[derive(Debug)]
pub struct Scanner<'input, P, T: ?Sized = str> {
    pub(super) patterns: P,
    source: &'input T,
    pub(super) at: usize,
    pub(super) mode: u16,
    pub(super) outer_modes: Vec<u16>,
    matcher: Matcher,
    flaw: Flaw,
    /// The steps that walks have taken.
    walked: usize,
}

impl<'input, P: Patterns<'input>, T: Text + ?Sized> Scanner<'input, P, T> {
    #[inline]
    pub fn new(patterns: P, source: &'input T) -> Self {
        let mut matcher = Matcher::default();
        matcher.horizon = source.erased().mark_length();
        let (outer_modes, flaw) = (Vec::new(), Flaw::NoToken);
        Self { patterns, source, at: 0, mode: 0, outer_modes, matcher, flaw, walked: 0 }
    }

    /// The bytes of the byte-order mark that the text starts with, or 0.
    pub(super) fn mark_length(&self) -> usize {
        self.source.erased().mark_length()
    }

    /// The rest of [`Lexer::next_out_of_line`], for a token at `at` that one byte does not decide.
    #[inline(never)]
    fn after_blanks(&mut self, start: &mut usize, at: usize) -> (P::Kind, usize) {
        let (mut kind, end) = P::shortcut(self.source.bytes(), at, self.mode, self.matcher.horizon);
        if kind != P::Kind::INVALID && !self.patterns.is_skipped(kind) {
            return (kind, end);
        }
        self.at = end;
        (kind, *start) = self.go_on(kind, *start, |_| {});
        (kind, self.at)
    }

    /// Goes on where the shortcut has given up, or has found skipped text that ends at `at`. Gives the
    /// kind and the start of the next token: a pair comes back in registers, where a `Token` would not.
    #[inline(never)]
    fn go_on(
        &mut self,
        mut kind: P::Kind,
        mut start: usize,
        mut skipped: impl FnMut(Token<P::Kind>),
    ) -> (P::Kind, usize) {
        loop {
            if kind == P::Kind::INVALID {
                (kind, self.at) = self.by_tables(start);
            }
            if !self.patterns.is_skipped(kind) {
                return (kind, start);
            }
            skipped(Token { kind, start, end: self.at });
            (kind, start) = (P::Kind::INVALID, self.at);
            if !P::SKIPS_ONLY_BLANKS {
                (kind, self.at) =
                    P::shortcut(self.source.bytes(), start, self.mode, self.matcher.horizon);
            }
        }
    }

    /// The kind and the end of the token at `start`.
    #[cold]
    #[inline(never)]
    pub(super) fn by_tables(&mut self, start: usize) -> (P::Kind, usize) {
        let (source, lexicon) = (self.source, self.patterns.lexicon());
        if start == source.bytes().len() {
            return (P::Kind::EOF, start);
        } else if start < self.mark_length() {
            return (lexicon.skipped, self.mark_length());
        }
        let mut from = start;
        loop {
            let (outcome, end) = match self.longest(from) {
                Ok(found) => found,
                Err((flaw, end)) => {
                    let breaks_off = from > start && matches!(flaw, Flaw::NoToken);
                    self.flaw =
                        if breaks_off { Flaw::Unfinished { token: None, at: from } } else { flaw };
                    return (P::Kind::INVALID, end);
                }
            };
            let (kind, end) = self.apply(outcome, from, end);
            if kind == P::Kind::INVALID
                || !matches!(lexicon.outcomes[outcome].1, [.., Effect::More])
            {
                return (kind, end);
            }
            from = end;
        }
    }

    /// The outcome and the end of the match at `start`, or the flaw and the end of the invalid text.
    fn longest(&mut self, start: usize) -> Result<(usize, usize), (Flaw, usize)> {
        let (source, lexicon) = (self.source, self.patterns.lexicon());
        let (automaton, state) = (&lexicon.automaton, lexicon.starts[usize::from(self.mode)]);
        let found = self.matcher.longest(automaton, state, source, start);
        let (outcome, end) = found.ok_or_else(|| broken(automaton, state, source, start))?;
        let [Effect::Walk(walk, programs)] = lexicon.outcomes[outcome].1 else {
            return Ok((outcome, end));
        };
        match walk(programs, str::restored(source.erased()), start, &mut self.walked) {
            Ok(found) => found.ok_or((Flaw::NoToken, end)),
            Err(message) => Err((Flaw::Refused(message.into()), source.bytes().len())),
        }
    }

    /// The kind and the end of the token that this match starts.
    #[inline]
    pub(super) fn apply(
        &mut self,
        outcome: usize,
        start: usize,
        mut end: usize,
    ) -> (P::Kind, usize) {
        let (source, (mut kind, effects)) =
            (self.source, self.patterns.lexicon().outcomes[outcome]);
        for effect in effects {
            match *effect {
                Effect::Keywords(words) => kind = words.kind(source.bytes(), start, end, kind),
                Effect::Finish(function) => match finish(function, source, start, end) {
                    Ok(taken) => end += taken,
                    Err(message) => {
                        // The function may have read all the rest, so nothing reads that again.
                        self.flaw = Flaw::Unended(message);
                        return (P::Kind::INVALID, source.bytes().len());
                    }
                },
                Effect::Push(mode) => {
                    self.outer_modes.push(self.mode);
                    self.mode = mode;
                }
                Effect::Pop => self.mode = self.outer_modes.pop().unwrap_or(self.mode),
                Effect::Replace(mode) => self.mode = mode,
                Effect::More | Effect::Walk(..) => {}
            }
        }
        (kind, end)
    }
}

/// A lexer that has modes.
pub trait Modal {
    fn is_in_pushed_mode(&self) -> bool;
}

impl<P, T: ?Sized> Modal for Scanner<'_, P, T> {
    fn is_in_pushed_mode(&self) -> bool {
        !self.outer_modes.is_empty()
    }
}

fn finish(
    function: Finish,
    source: &(impl Text + ?Sized),
    start: usize,
    end: usize,
) -> Result<usize, Cow<'static, str>> {
    let rest = source.part(end..source.bytes().len());
    let taken = function(source.part(start..end).erased(), rest.erased())?;
    if rest.get(0..taken).is_some() {
        return Ok(taken);
    }
    let place =
        if taken > rest.bytes().len() { "past the end of the text" } else { "inside a character" };
    Err(format!("the function that finishes this token ends it {place}").into())
}

impl<'input, P: Patterns<'input>, T: Text + ?Sized> Lexer<'input> for Scanner<'input, P, T> {
    type Kind = P::Kind;
    type Text = T;

    #[inline]
    fn source(&self) -> &'input T {
        self.source
    }

    fn restart(&self) -> Self {
        Self::new(self.patterns, self.source)
    }

    /// A token that the shortcut matches costs no call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_token(&mut self, mut skipped: impl FnMut(Token<P::Kind>)) -> Token<P::Kind> {
        let (text, mut start) = (self.source.bytes(), self.at);
        let (kind, end) = P::blanks(text, start, self.mode);
        if kind != P::Kind::INVALID {
            skipped(Token { kind, start, end });
            (start, self.at) = (end, end);
            if let Some(token) = self.next_if_trivial() {
                return token;
            }
        }
        let mut kind;
        (kind, self.at) = P::shortcut(text, start, self.mode, self.matcher.horizon);
        if kind == P::Kind::INVALID || self.patterns.is_skipped(kind) {
            (kind, start) = self.go_on(kind, start, skipped);
        }
        Token { kind, start, end: self.at }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_if_trivial(&mut self) -> Option<Token<P::Kind>> {
        let (start, kind) = (self.at, P::single(*self.source.bytes().get(self.at)?, self.mode));
        if kind == P::Kind::INVALID {
            return None;
        }
        self.at += 1;
        Some(Token { kind, start, end: start + 1 })
    }

    /// It reads only blanks and a token of one byte, and leaves the rest to a tail call, so that it has to
    /// save no registers.
    #[inline(never)]
    fn next_out_of_line(&mut self, start: &mut usize) -> (P::Kind, usize) {
        let (text, mut at) = (self.source.bytes(), self.at);
        let (blanks, end) = P::blanks(text, at, self.mode);
        if blanks != P::Kind::INVALID {
            at = end;
            let kind = text.get(at).map_or(P::Kind::INVALID, |&byte| P::single(byte, self.mode));
            if kind != P::Kind::INVALID {
                *start = at;
                return (kind, at + 1);
            }
        }
        *start = at;
        self.after_blanks(start, at)
    }

    #[inline]
    fn note_end(&mut self, end: usize) {
        self.at = end;
    }

    fn flaw(&self) -> Flaw {
        self.flaw.clone()
    }

    fn runs_out(&self, start: usize, each: &mut dyn FnMut(u16, bool)) -> bool {
        let lexicon = self.patterns.lexicon();
        let (first, rest) = (lexicon.starts[usize::from(self.mode)], &self.source.bytes()[start..]);
        lexicon.automaton.runs_out(first, self.source, start, &mut |outcome| {
            let (kind, effects) = lexicon.outcomes[outcome];
            if let [Effect::Keywords(keywords), ..] = effects {
                for (word, kind) in keywords.words.iter().filter(|it| it.0.len() > rest.len()) {
                    let same = |(a, b): (u8, &u8)| {
                        a == *b || keywords.ignore_case && a.eq_ignore_ascii_case(b)
                    };
                    if word.bytes().zip(rest).all(same) {
                        each(kind.index(), false);
                    }
                }
            }
            each(kind.index(), self.patterns.is_skipped(kind));
        })
    }
}
