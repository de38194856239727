//! What recovery needs to try many edits: memory that is given back, and a test for equal states.

use super::graph::{Link, Mark, NOTHING};
use super::{ConfigSet, Recognizer};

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
        let kinds = |prefix| self.graph.held(prefix).iter().map(|token| token.kind);
        one.held == other.held
            && (one.held == 0 || kinds(one).eq(kinds(other)))
            && self.is_same_list(one.threads, other.threads, &mut { MOST_COMPARED })
    }

    fn is_same_list(&self, one: Link, other: Link, fuel: &mut usize) -> bool {
        if one == other || one == NOTHING || other == NOTHING || *fuel == 0 {
            return one == other;
        }
        *fuel -= 1;
        let (one, other) = (self.graph[one], self.graph[other]);
        core::ptr::eq(one.rest, other.rest)
            && (one.least, one.seal, one.ceiling) == (other.least, other.seal, other.ceiling)
            && self.is_same_list(one.callers, other.callers, fuel)
            && self.is_same_list(one.next, other.next, fuel)
    }
}
