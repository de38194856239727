//! The table back end: a parse to a value, which stops at the first error.

use super::control::{Control, Driver, Reduction, Stop};
use super::host::{Host, Hosted, Semantics};
use super::slots::replace;
use super::window::Window;
use crate::diagnosis::diagnose;
use crate::error::cause::Cause;
use crate::source::Text;
use crate::tables::Tables;
use crate::token::Lexer;
use crate::{Error, Span};
use alloc::vec::Vec;

/// The value of the entry point, where its type has one.
///
/// # Errors
///
/// The first error in the text, or that of an action.
pub fn parse<'input, L: Lexer<'input>, S: Semantics<'input, L>>(
    tables: &'static Tables,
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
            Err(Error::action(source.erased(), driver.failed, error).with_cause(cause))
        }
        (_, None) => Err(stop
            .limit(source.erased(), driver.window.next.span())
            .unwrap_or_else(|| diagnose(tables, entry, lexer.restart(), &driver.outcomes))),
    }
}

struct ValueDriver<'input, L: Lexer<'input>, S: Semantics<'input, L>> {
    pub host: Hosted<'input, L, S>,
    pub window: Window,
    /// Where the text of each slot starts.
    starts: Vec<usize>,
    last_end: usize,
    /// The span of the action that failed.
    pub failed: Span,
    /// What each predicate said.
    pub outcomes: Vec<bool>,
}

impl<'input, L: Lexer<'input>, S: Semantics<'input, L>> ValueDriver<'input, L, S> {
    pub fn new(mut lexer: L, semantics: S) -> Self {
        let window = Window::new(&mut lexer, |_| {});
        Self {
            host: Hosted::new(lexer, semantics),
            window,
            starts: Vec::new(),
            last_end: 0,
            failed: Span::default(),
            outcomes: Vec::new(),
        }
    }
}

impl<'input, L: Lexer<'input>, S: Semantics<'input, L>> Driver for ValueDriver<'input, L, S> {
    #[inline]
    fn peek(&mut self, distance: usize) -> Result<u16, Stop> {
        Ok(self.window.peek(distance, &mut self.host.lexer, |_| {}))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(&mut self, wanted: u16, keeps_value: bool) {
        let span = self.window.next.span();
        if keeps_value {
            self.host.push_token(wanted, span);
        }
        self.starts.push(span.start);
        self.last_end = span.end;
        self.window.advance(&mut self.host.lexer, |_| {});
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce(&mut self, reduction: Reduction) -> Result<(), Stop> {
        let inputs = reduction.range(self.starts.len());
        let start = self.starts.get(inputs.start).copied().unwrap_or(self.window.next.start);
        if reduction.is_plain() {
            self.starts.truncate(inputs.start + 1);
        } else {
            replace(&mut self.starts, inputs, start);
        }
        let span = Span::of_match(start, self.last_end);
        if self.host.reduce(reduction, span) {
            return Ok(());
        }
        self.failed = span;
        Err(Stop::Action)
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
