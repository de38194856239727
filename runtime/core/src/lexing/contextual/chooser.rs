//! A scanner in which only some tokens compete at each place.

use super::contexts::{Contexts, RESERVED, SKIPPED};
use super::longest::Longest;
use crate::Span;
use crate::lexing::scanner::{Modal, Patterns, Scanner};
use crate::lexing::sets;
use crate::source::Text;
use crate::token::{Kind, Lexer, Token};
use alloc::vec::Vec;

/// A token of up to this many bytes is cheap to read twice.
const SHORT: usize = 64;

/// A [`Chooser`], or a lexer over one.
pub trait Layer<'input>: Lexer<'input> {
    fn expectation(&mut self) -> &mut Expectation<'input>;

    /// Takes back the token that it has just given, which is the last that the chooser has read.
    fn retract(&mut self, token: Token<Self::Kind>);
}

/// What the chooser knows of the tokens that can come next.
#[derive(Debug)]
pub struct Expectation<'t> {
    contexts: &'t Contexts<'t>,
    last_kind: u16,
    sure: &'t [u64],
    /// An offset at which just the tokens of `exact` can come. After skipped text, some of `later` can.
    exact_at: Option<usize>,
    exact: Vec<u64>,
    later: Vec<u64>,
    /// The end of the furthest long token that was taken back. Guessing before it could take quadratic time.
    exact_until: usize,
    /// The last token, if it has a rival.
    doubted: Option<Span>,
    /// Its readings and those of its rivals.
    contenders: Vec<u64>,
}

impl<'t> Expectation<'t> {
    #[inline]
    pub(super) fn doubts(&self, token: Span) -> bool {
        self.doubted == Some(token)
    }

    /// If the last token ends a line only in some of its readings: each, and whether it does.
    pub(super) fn line_ends(&self) -> impl Iterator<Item = (u16, bool)> + use<'t> {
        let (all, tie) = (self.contexts.line_ends, self.last_kind);
        let from = all.partition_point(|it| it.0 < tie);
        all[from..].iter().take_while(move |it| it.0 == tie).map(|it| (it.1, it.2))
    }

    /// Moves past a token, and gives the offset before which it has to be narrowed.
    #[inline]
    pub(super) fn follow(&mut self, kind: u16) -> usize {
        (self.last_kind, self.exact_at) = (kind, None);
        self.sure = self.contexts.of(self.contexts.sure, kind);
        if self.is_glued() { usize::MAX } else { self.exact_until }
    }

    /// Whether a `~x` may come next that looks like skipped text. Then nothing is sure, not even the end.
    #[inline]
    fn is_glued(&self) -> bool {
        !sets::contains(self.sure, u16::EOF)
    }

    /// `is_touching` tells whether the last token ends at `at`.
    pub(super) fn narrow(
        &mut self,
        fits: &mut dyn FnMut(u16) -> bool,
        at: usize,
        is_touching: bool,
    ) {
        let contexts = self.contexts;
        let allowed = contexts.of(contexts.allowed, self.last_kind);
        let is_guessing = at >= self.exact_until && !self.is_glued();
        let (mut fits_apart, mut fits_touching) = (false, false);
        self.exact_at = Some(at);
        self.exact.clear();
        self.exact.resize(contexts.words, 0);
        self.exact[0] = 1 << SKIPPED | 1 << RESERVED;
        self.later.clone_from(&self.exact);
        for kind in sets::members(if is_guessing { &self.contenders } else { allowed }) {
            let form = contexts.adjacent.iter().find(|(plain, _)| is_touching && *plain == kind);
            if fits(kind) {
                fits_apart = true;
                sets::insert(&mut self.later, kind);
                sets::insert(&mut self.exact, kind);
                if contexts.layout.contains(&kind) {
                    sets::add_all(&mut self.later, contexts.of(contexts.allowed, kind));
                }
            } else if form.is_some_and(|&(_, form)| fits(form)) {
                fits_touching = true;
                sets::insert(&mut self.exact, kind);
            }
        }
        if is_guessing {
            sets::add_all(&mut self.later, allowed);
        } else if fits_touching && !fits_apart {
            self.exact[0] &= !(1 << SKIPPED);
        }
    }
}

#[derive(Debug)]
pub struct Chooser<'input, P, T: ?Sized = str> {
    scanner: Scanner<'input, P, T>,
    expectation: Expectation<'input>,
    longest: Longest,
    /// The end of the last match that was not taken. To stay linear, the shortcut is not tried before it.
    shortcut_from: usize,
    /// Before the doubted token: the mode, the number of those outside it, and the innermost of them.
    modes: (u16, usize, Option<u16>),
}

impl<'input, P: Patterns<'input>, T: Text + ?Sized> Chooser<'input, P, T> {
    pub fn new(scanner: Scanner<'input, P, T>, contexts: &'input Contexts<'input>) -> Self {
        let expectation = Expectation {
            contexts,
            last_kind: u16::EOF,
            sure: contexts.of(contexts.sure, u16::EOF),
            exact_at: None,
            exact: Vec::new(),
            later: Vec::new(),
            exact_until: 0,
            doubted: None,
            contenders: Vec::new(),
        };
        let shortcut_from = scanner.mark_length();
        Self {
            scanner,
            expectation,
            longest: Longest::default(),
            shortcut_from,
            modes: (0, 0, None),
        }
    }

    /// The kind and the end of the token at `start`, where the shortcut's answer is not sure.
    #[inline(never)]
    fn choose(&mut self, start: usize, (kind, end): (P::Kind, usize)) -> (P::Kind, usize) {
        let Self { scanner, expectation, longest, .. } = self;
        if start < scanner.mark_length() {
            return scanner.by_tables(start);
        }
        let (lexicon, contexts, source) =
            (scanner.patterns.lexicon(), expectation.contexts, scanner.source());
        let (tables, state) = ((lexicon, contexts), lexicon.starts[usize::from(scanner.mode)]);
        let allowed = match expectation.exact_at {
            Some(at) if at == start => &expectation.exact,
            Some(_) => &expectation.later,
            None => contexts.of(contexts.allowed, expectation.last_kind),
        };
        self.modes = (scanner.mode, scanner.outer_modes.len(), scanner.outer_modes.last().copied());
        let readings = contexts.of(contexts.readings, kind.index());
        let ((kind, end), has_rival) = if kind != P::Kind::INVALID && sets::meet(readings, allowed)
        {
            let text = source.part(start..end);
            ((kind, end), longest.is_contested((allowed, readings), tables, state, text))
        } else {
            self.shortcut_from = end;
            let mut among = |set| longest.among(set, tables, state, source, start);
            let Some(found) = among(allowed) else {
                // This is an error, which should name what is there.
                return match among(contexts.set(contexts.compact)) {
                    Some(found) => scanner.apply(found.outcome, start, found.end),
                    None => scanner.by_tables(start),
                };
            };
            (scanner.apply(found.outcome, start, found.end), found.has_rival)
        };
        if has_rival && expectation.exact_at != Some(start) {
            expectation.doubted = Some(Span { start, end });
            expectation.contenders.clone_from(&longest.found);
        }
        (kind, end)
    }
}

impl<'input, P: Patterns<'input>, T: Text + ?Sized> Lexer<'input> for Chooser<'input, P, T> {
    type Kind = P::Kind;
    type Text = T;

    pass_on_to!(scanner);

    fn restart(&self) -> Self {
        Self::new(self.scanner.restart(), self.expectation.contexts)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_token(&mut self, mut skipped: impl FnMut(Token<P::Kind>)) -> Token<P::Kind> {
        loop {
            let (text, start) = (self.source().bytes(), self.scanner.at);
            let (mut kind, mut end) = (P::Kind::INVALID, self.shortcut_from);
            if start >= self.shortcut_from {
                (kind, end) = P::shortcut(text, start, self.scanner.mode, 0);
            }
            if !sets::contains(self.expectation.sure, kind.index()) {
                (kind, end) = self.choose(start, (kind, end));
            }
            self.scanner.at = end;
            if !self.scanner.patterns.is_skipped(kind) {
                return Token { kind, start, end };
            }
            skipped(Token { kind, start, end });
        }
    }
}

impl<'input, P: Patterns<'input>, T: Text + ?Sized> Layer<'input> for Chooser<'input, P, T> {
    #[inline]
    fn expectation(&mut self) -> &mut Expectation<'input> {
        &mut self.expectation
    }

    fn retract(&mut self, token: Token<P::Kind>) {
        let (scanner, (mode, depth, innermost)) = (&mut self.scanner, self.modes);
        (scanner.at, scanner.mode) = (token.start, mode);
        scanner.outer_modes.truncate(depth.saturating_sub(1));
        scanner.outer_modes.extend(innermost);
        self.expectation.doubted = None;
        if token.end - token.start > SHORT {
            self.expectation.exact_until = self.expectation.exact_until.max(token.end);
        }
        self.shortcut_from = self.shortcut_from.max(token.end);
    }
}

impl<'input, P: Patterns<'input>, T: Text + ?Sized> Modal for Chooser<'input, P, T> {
    fn is_in_pushed_mode(&self) -> bool {
        self.scanner.is_in_pushed_mode()
    }
}
