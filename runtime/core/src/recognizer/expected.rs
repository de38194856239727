//! What can come after a prefix.

use super::graph::{Link, NOTHING};
use super::{ConfigSet, Recognizer, Terminal};
use crate::shortest::ShortestEnding;
use crate::tables::Op;
use alloc::vec::Vec;

/// The most steps that a completion takes for each of its tokens.
const STEPS_A_TOKEN: usize = 256;
/// The most threads whose completions are compared.
const MOST_THREADS: usize = 8;

impl<'t> Recognizer<'t> {
    /// The kinds that fit, sorted. One that fits only by standing for another that does is left out.
    pub fn expected(&mut self, prefix: ConfigSet) -> Vec<u16> {
        let tables = self.tables;
        let mut expected = Vec::new();
        for kind in (0..tables.names.len() as u16).filter(|&kind| tables.is_in_text(kind)) {
            if !self.fits(prefix, kind) {
                continue;
            }
            let is_named = self.step.is_named && !tables.is_adjacent(kind);
            let mut others = tables.readings_of(kind).filter(|&other| tables.is_in_text(other));
            if is_named || !others.any(|other| self.fits(prefix, other)) {
                expected.push(kind);
            }
        }
        expected
    }

    /// Calls `visit` with the rest of each alternative that is open after the prefix, and its least level.
    /// Where that gives `true`, it goes on to the callers.
    pub fn visit_open(&mut self, prefix: ConfigSet, visit: &mut dyn FnMut(&'t [Op], u32) -> bool) {
        let mark = self.graph.mark();
        self.load(prefix, &[]);
        let mut pending = alloc::vec![self.run((0, prefix.threads), self.window.len()).threads];
        let mut is_seen = alloc::vec![false; self.graph.end() as usize];
        while let Some(link) = pending.pop() {
            if link != NOTHING && !core::mem::replace(&mut is_seen[link as usize], true) {
                let thread = self.graph[link];
                pending.push(thread.next);
                pending.extend(visit(thread.rest, thread.least).then_some(thread.callers));
            }
        }
        self.graph.release(mark);
    }

    /// Whether the token does not fit because it is a non-associative operator after another.
    pub fn is_chained(&mut self, prefix: ConfigSet, token: Terminal) -> bool {
        !self.fits(prefix, token) && self.step.is_chained
    }

    /// A short way to end the input, cut off at `most` tokens. A decision that looks further than one
    /// token may refuse it.
    pub fn completion(&mut self, prefix: ConfigSet, most: usize) -> Vec<u16> {
        let mark = self.graph.mark();
        self.load(prefix, &[]);
        let mut list = self.run((0, prefix.threads), self.window.len()).threads;
        let mut shortest = self.completion_of(list, most);
        for _ in 1..MOST_THREADS {
            list = self.graph[list].next;
            if list == NOTHING {
                break;
            }
            let other = self.completion_of(list, most);
            if other.len() < shortest.len() {
                shortest = other;
            }
        }
        self.graph.release(mark);
        shortest
    }

    fn completion_of(&self, link: Link, most: usize) -> Vec<u16> {
        let threads = core::iter::successors(Some(link), |&link| {
            Some(self.graph[link].callers).filter(|&callers| callers != NOTHING)
        });
        let mut steps = ShortestEnding::new(threads.map(|link| self.graph[link].rest));
        let mut kinds = Vec::new();
        for _ in 0..most * STEPS_A_TOKEN {
            match steps.next() {
                None | Some(Op::Expect(0)) => break,
                Some(Op::Expect(_) | Op::Keep(_)) if kinds.len() == most => break,
                Some(Op::Expect(kind) | Op::Keep(kind)) => kinds.push(kind),
                Some(Op::Call(rule) | Op::Operand(rule, _) | Op::Jump(rule)) => {
                    steps.enter(&self.tables.rules[rule as usize]);
                }
                Some(_) => {}
            }
        }
        kinds
    }
}
