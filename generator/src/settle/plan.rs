//! What comes of one attempt at a grammar.

use crate::analysis::first::First;
use crate::analysis::follow::Follow;
use crate::analysis::productions::{Origin, Productions};
use crate::decide::{Conflict, Facts, Verdict};
use crate::lower::RuleId;
use crate::rewrite::Rewrite;
use crate::sorted::{SortedMap, SortedSet};

/// Productions without left recursion, rewritten as far as that helps, and the verdict on each
/// reachable rule.
pub struct Plan {
    pub productions: Productions,
    pub first: First,
    pub follow: Follow,
    pub verdicts: SortedMap<RuleId, Verdict>,
    pub rewrites: Vec<Rewrite>,
    /// The most tokens that a decision was allowed.
    pub limit: usize,
    /// The choices as written for which rewriting did not come to an end, and was undone.
    pub frozen: SortedSet<Origin>,
}

impl Plan {
    pub fn facts(&self) -> Facts<'_> {
        Facts { productions: &self.productions, first: &self.first, follow: &self.follow }
    }

    pub fn conflicts(&self) -> impl Iterator<Item = (RuleId, &Conflict)> {
        self.verdicts.iter().flat_map(|(rule, verdict)| {
            verdict.conflicts.iter().map(move |conflict| (*rule, conflict))
        })
    }

    /// The alternatives as written that are in a conflict which nothing settles.
    pub fn undecided(&self) -> SortedSet<Origin> {
        let open = self.conflicts().filter(|(_, conflict)| conflict.settled_by.is_empty());
        open.flat_map(|(rule, conflict)| conflict.choice(&self.productions[rule])).collect()
    }
}
