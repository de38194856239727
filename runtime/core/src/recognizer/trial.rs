//! What it takes to try many continuations of one prefix: memory that is given back, and a test for equal states.

use super::graph::{Link, Mark, NOTHING};
use super::{ConfigSet, LEAST_CROWD, Recognizer};

/// The most threads that are compared.
const MOST_COMPARED: usize = 256;

/// While it lasts, all older prefixes stay good.
pub struct Trial {
    start: Mark,
    outer: (Mark, usize),
}

impl<'t> Recognizer<'t> {
    pub fn begin_trial(&mut self) -> Trial {
        Trial { start: self.graph.mark(), outer: self.graph.raise_floor() }
    }

    /// The prefixes of the trial stay good only if they are kept.
    pub fn end_trial(&mut self, trial: Trial, keeps: bool) {
        self.graph.lower_floor(trial.outer);
        if !keeps {
            self.graph.release(trial.start);
        }
    }

    /// Whether the same texts are sure to fit after both.
    pub fn is_same(&self, one: ConfigSet, other: ConfigSet) -> bool {
        let kinds =
            |prefix| self.graph.held(prefix).iter().map(|it| (it.kind, it.is_first_reading()));
        one.held == other.held
            && (one.held == 0 || kinds(one).eq(kinds(other)))
            && self.is_same_list(one.threads, other.threads, &mut { MOST_COMPARED })
    }

    /// Drops each thread of a list that this step has made, if it equals an earlier one. A loop in a loop, as
    /// in `(x+)*`, gives one more such thread with each token.
    pub(super) fn merge_equal(&mut self, list: Link) {
        let (mut kept, mut count) = (list, 0);
        while kept != NOTHING {
            let mut before = kept;
            while let other @ 1.. = self.graph[before].next {
                if self.is_same_thread(kept, other, &mut { MOST_COMPARED }) {
                    self.graph[before].next = self.graph[other].next;
                } else {
                    before = other;
                }
            }
            (kept, count) = (self.graph[kept].next, count + 1);
        }
        self.crowd = LEAST_CROWD.max(2 * count);
    }

    fn is_same_list(&self, one: Link, other: Link, fuel: &mut usize) -> bool {
        if one == other || one == NOTHING || other == NOTHING || *fuel == 0 {
            return one == other;
        }
        *fuel -= 1;
        self.is_same_thread(one, other, fuel)
            && self.is_same_list(self.graph[one].next, self.graph[other].next, fuel)
    }

    fn is_same_thread(&self, one: Link, other: Link, fuel: &mut usize) -> bool {
        let (one, other) = (self.graph[one], self.graph[other]);
        core::ptr::eq(one.rest, other.rest)
            && (one.least, one.seal, one.ceiling) == (other.least, other.seal, other.ceiling)
            && self.is_same_list(one.callers, other.callers, fuel)
    }
}
