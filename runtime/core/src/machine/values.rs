//! The table back end: a parse to a value, which stops at the first error.

use super::control::{Control, Driver, Reduction};
use super::host::{Host, Hosted, Semantics};
use super::replay::span_of_marker;
use super::spans::Spans;
use super::window::Window;
use crate::diagnosis::diagnose;
use crate::error::cause::Cause;
use crate::source::Text;
use crate::stop::Stop;
use crate::tables::Tables;
use crate::token::{Lexer, next_numbered};
use crate::{Error, Span};
use alloc::vec::Vec;

/// The value of the entry point, where its type has one.
///
/// # Errors
///
/// The first error in the text, or that of an action.
#[inline]
pub fn parse<'input, L: Lexer<'input>, S: Semantics<'input, L>>(
    tables: &'static Tables<'static>,
    entry: usize,
    lexer: L,
    semantics: S,
    cause: Cause<S::Error>,
) -> Result<Option<S::Value>, Error<S::Error>> {
    let mut driver = ValueDriver::new(lexer, semantics);
    let stop = Control::new(tables, entry).run(tables, &mut driver);
    let Hosted { source, lexer, mut stack, mut errors, .. } = driver.host;
    match (stop, errors.pop()) {
        (Stop::Accepted, _) => Ok(stack.pop()),
        (_, Some(error)) => {
            let mut lexer = lexer.restart();
            let next = &mut || next_numbered(&mut lexer);
            let span = span_of_marker(tables, entry, next, &driver.outcomes, driver.markers);
            Err(Error::action(source.erased(), span, error).with_cause(cause))
        }
        (_, None) => Err(stop
            .limit(source.erased(), driver.window.next.span())
            .unwrap_or_else(|| diagnose(tables, entry, lexer.restart(), &driver.outcomes))),
    }
}

struct ValueDriver<'input, L: Lexer<'input>, S: Semantics<'input, L>> {
    host: Hosted<'input, L, S>,
    window: Window,
    /// Kept only for actions that need them. The span of an action's error is found by a replay.
    spans: Spans,
    /// How many markers have run.
    markers: usize,
    /// What each predicate said.
    outcomes: Vec<bool>,
}

impl<'input, L: Lexer<'input>, S: Semantics<'input, L>> ValueDriver<'input, L, S> {
    fn new(mut lexer: L, semantics: S) -> Self {
        let window = Window::new(&mut lexer, |_| {});
        let (spans, markers, outcomes) = Default::default();
        Self { host: Hosted::new(lexer, semantics), window, spans, markers, outcomes }
    }
}

impl<'input, L: Lexer<'input>, S: Semantics<'input, L>> Driver<'_> for ValueDriver<'input, L, S> {
    #[inline]
    fn peek(&mut self, distance: usize) -> Result<u16, Stop> {
        Ok(self.window.peek(distance, &mut self.host.lexer, |_| {}))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(&mut self, wanted: u16, keeps_value: bool, tables: &Tables) {
        let span = self.window.next.span();
        if keeps_value {
            self.host.push_token(wanted, span);
        }
        if S::DELAYS_SPANS {
            self.spans.keep_end();
        }
        if S::NEEDS_SPANS {
            self.spans.shift(span);
        }
        self.window.advance(tables, &mut self.host.lexer, |_| {});
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce(&mut self, reduction: Reduction, _: &Tables) -> Result<(), Stop> {
        self.markers += 1;
        let mut span = Span::default();
        if S::NEEDS_SPANS {
            span = self.spans.reduce(reduction, self.window.next.start);
        }
        if S::DELAYS_SPANS {
            span = Span::of_match(span.start, self.spans.end_of(reduction));
        }
        let succeeded = match reduction.slots_above {
            0 => self.host.reduce_top(reduction.marker, span),
            _ => self.host.reduce(reduction, span),
        };
        if self.host.semantics.is_too_deep() {
            return Err(Stop::TooDeep);
        }
        if succeeded { Ok(()) } else { Err(Stop::Action) }
    }

    fn test(&mut self, predicate: u32) -> Result<bool, Stop> {
        Ok(self.test_ahead(predicate, 0))
    }

    fn read(&self) -> usize {
        self.window.read
    }

    fn test_ahead(&mut self, predicate: u32, distance: usize) -> bool {
        let holds = self.host.test(predicate, self.window.span_at(distance));
        self.outcomes.push(holds);
        holds
    }
}
