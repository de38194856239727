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
    last_end: usize,
}

impl Spans {
    #[inline]
    pub fn shift(&mut self, token: Span) {
        push(&mut self.starts, token.start);
        self.last_end = token.end;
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
