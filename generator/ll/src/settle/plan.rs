//! What comes of one attempt at a grammar.

use super::counterexample::Counterexample;
use crate::analysis::first::First;
use crate::analysis::follow::Follow;
use crate::analysis::productions::{Origin, Productions};
use crate::collect::CollectVec;
use crate::decide::{Conflict, Facts, Verdict};
use crate::lower::{RuleId, Searching};
use crate::rewrite::Rewrite;
use crate::sorted::{SortedMap, SortedSet};

/// Productions without left recursion, rewritten as far as that helps, and the verdict on each
/// reachable rule.
pub struct Plan {
    pub productions: Productions,
    pub first: First,
    pub follow: Follow,
    pub verdicts: SortedMap<RuleId, Verdict>,
    pub rewrites: SortedSet<Rewrite>,
    /// The most tokens that a decision was allowed.
    pub limit: usize,
    /// The choices as written for which rewriting did not come to an end, and was undone.
    pub frozen: SortedSet<Origin>,
    /// Those for which it did not come to an end, and is still there.
    pub given_up: SortedSet<Origin>,
    /// Those that were given up with little spent on them, because others had taken the rest.
    pub starved: SortedSet<Origin>,
    /// The rules whose verdict holds only for less than the lookahead limit, and for how much.
    pub shallow: SortedMap<RuleId, usize>,
    /// The steps that the attempt took.
    pub cost: usize,
    /// An ambiguity that nothing can settle, for which the work was cut short.
    pub fatal_ambiguity: Option<Counterexample>,
}

impl Plan {
    pub fn facts(&self) -> Facts<'_> {
        Facts { productions: &self.productions, first: &self.first, follow: &self.follow }
    }

    pub fn conflicts(&self) -> impl Iterator<Item = (RuleId, &Conflict)> {
        self.verdicts.iter().concat_map(|(rule, verdict)| {
            verdict.conflicts.iter().map(move |conflict| (*rule, conflict))
        })
    }

    /// The alternatives as written that no decision takes, in ascending order. Those that a
    /// `#[prefer(always)]` shuts out are meant to be.
    pub fn never_chosen(&self) -> Vec<Origin> {
        let (mut chosen, mut passed_over) = (SortedSet::<Origin>::default(), SortedSet::default());
        for &(rule, ref verdict) in self.verdicts.iter() {
            let mut taken: SortedSet<_> = verdict.decision.taken().into_iter().collect();
            let is_excused = |conflict: &&Conflict| {
                let is_fixed = self.productions.searching == Searching::No;
                conflict.is_firm(&self.productions) || (is_fixed && conflict.settled_by.is_empty())
            };
            let excused = verdict.conflicts.iter().filter(is_excused);
            taken.extend(excused.concat_map(|conflict| conflict.alternatives.iter().copied()));
            for (index, alternative) in self.productions[rule].alternatives.iter().enumerate() {
                let origins = alternative.origins.iter().copied();
                // A factored alternative is only a way to those of its helper, which have their own say.
                if taken.contains(&index) {
                    chosen.extend(origins.filter(|_| !alternative.is_merged));
                } else {
                    passed_over.extend(origins);
                }
            }
        }
        passed_over.iter().copied().filter(|origin| !chosen.contains(origin)).collect_vec()
    }

    /// The alternatives as written that are in a conflict which nothing settles.
    pub fn undecided(&self) -> SortedSet<Origin> {
        let open = self.conflicts().filter(|(_, conflict)| conflict.settled_by.is_empty());
        open.concat_map(|(rule, conflict)| conflict.choice(&self.productions[rule])).collect()
    }
}
