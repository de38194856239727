//! What deciding one rule gives.

use super::Decision;
use crate::analysis::productions::{Origin, Productions, Rule, parting};
use crate::collect::CollectVec;
use crate::lower::{PreferId, TokenId};
use crate::sorted;

const MOST_PAIRS: usize = 200;

/// Alternatives that can all go on with the same tokens.
#[derive(Clone, Debug)]
pub struct Conflict {
    /// Two or more, ascending.
    pub alternatives: Vec<usize>,
    pub lookahead: Vec<TokenId>,
    /// The `#[prefer]`s that settle it.
    pub settled_by: Vec<PreferId>,
}

impl Conflict {
    /// Whether `#[prefer(always)]` settles it.
    pub fn is_firm(&self, productions: &Productions) -> bool {
        !self.settled_by.is_empty() && self.settled_by.iter().all(|id| productions.firm[id.index()])
    }

    /// What the user wrote for each of its alternatives.
    pub fn origins(&self, rule: &Rule) -> Vec<Origin> {
        parting(&self.alternatives.iter().map(|&index| &rule.alternatives[index]).collect_vec())
    }

    /// The same, sorted and without repeats.
    pub fn choice(&self, rule: &Rule) -> Vec<Origin> {
        let mut origins = self.origins(rule);
        sorted::sort(&mut origins);
        origins.dedup();
        origins
    }

    /// Pairs of its alternatives: all of them, unless they are very many.
    pub fn pairs(&self) -> Vec<[usize; 2]> {
        let later = |(at, &one): (usize, &usize)| {
            self.alternatives[at + 1..].iter().map(move |&other| [one, other])
        };
        self.alternatives.iter().enumerate().concat_map(later).take(MOST_PAIRS).collect_vec()
    }
}

#[derive(Clone, Debug)]
pub struct Verdict {
    /// Complete if every conflict is settled, or if the grammar searches.
    pub decision: Decision,
    /// One for each set of alternatives.
    pub conflicts: Vec<Conflict>,
    /// Why the decision searches, if it does. No `#[prefer]` is credited here.
    pub searches: Vec<Conflict>,
}
