//! The text that each marker covers.

use super::control::Reduction;
use super::slots::replace;
use crate::Span;
use crate::list::push;
use alloc::vec::Vec;

#[derive(Default)]
pub struct Spans {
    /// Where the text of each slot starts.
    starts: Vec<usize>,
    /// Where the token before each slot ends. Only a parser that delays the nodes of an AST keeps these.
    ends_before: Vec<usize>,
    last_end: usize,
}

impl Spans {
    #[inline]
    pub fn shift(&mut self, token: Span) {
        push(&mut self.starts, token.start);
        self.last_end = token.end;
    }

    /// Comes before [`Spans::shift`].
    #[inline]
    pub fn keep_end(&mut self) {
        push(&mut self.ends_before, self.last_end);
    }

    /// Where the inputs of a marker end, even under other slots. It needs [`Spans::keep_end`].
    #[inline]
    pub fn end_of(&mut self, reduction: Reduction) -> usize {
        let inputs = reduction.range(self.ends_before.len());
        let [before, end] = [inputs.start, inputs.end]
            .map(|slot| self.ends_before.get(slot).copied().unwrap_or(self.last_end));
        replace(&mut self.ends_before, inputs, before);
        end
    }

    /// `next` is where the next token starts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce(&mut self, reduction: Reduction, next: usize) -> Span {
        let inputs = reduction.range(self.starts.len());
        let start = self.starts.get(inputs.start).copied().unwrap_or(next);
        if reduction.inputs > 0 && reduction.slots_above == 0 {
            self.starts.truncate(inputs.start + 1);
        } else {
            replace(&mut self.starts, inputs, start);
        }
        Span::of_match(start, self.last_end)
    }
}
