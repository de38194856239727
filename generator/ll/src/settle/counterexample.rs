//! A conflict in; an input with two derivations out, which proves it an ambiguity.
//!
//! Bison calls this a unifying counterexample.

use crate::analysis::productions::{Alternative, Origin, Productions, called};
use crate::collect::{CollectVec, PushAll};
use crate::decide::examples::{Derivation, Examples};
use crate::hash::Set;
use crate::lower::{RuleId, Searching};

#[derive(Clone)]
pub struct Counterexample {
    pub sides: [Side; 2],
}

/// One of the two parses, from where they part.
#[derive(Clone)]
pub struct Side {
    pub rival: WrittenAlternative,
    pub derivation: Derivation,
}

/// An alternative in a conflict, as the user wrote it.
#[derive(Clone)]
pub struct WrittenAlternative {
    /// Its origins. If it is several that were factored, theirs follow: only an example tells which.
    pub paths: Vec<Vec<Origin>>,
    /// Whether the decision stands before its first token.
    pub is_at_start: bool,
}

impl WrittenAlternative {
    pub fn new(productions: &Productions, rule: RuleId, index: usize) -> Self {
        let own = &productions[rule].alternatives[index];
        let is_kin = |member: &&Alternative| {
            own.origins.iter().any(|it| it.rule() == member.origins[0].rule())
        };
        let (mut paths, mut seen) = (vec![own.origins.clone()], Set::default());
        let mut pending = own.is_merged.then_some(own).into_iter().collect_vec();
        while let Some(merged) = pending.pop() {
            let helpers = merged.symbols.iter().copied().filter_map(called);
            for helper in helpers.filter(|&it| !productions[it].counted && seen.insert(it)) {
                for member in &productions[helper].alternatives {
                    paths.push_all(Some(member).filter(is_kin).map(|it| it.origins.clone()));
                    pending.push_all(member.is_merged.then_some(member));
                }
            }
        }
        Self { paths, is_at_start: productions[rule].counted }
    }
}

impl Counterexample {
    /// With a search, which takes the first of two parses, that is no ambiguity if a `#[prefer]` or a
    /// predicate speaks for the first alone.
    pub fn find(examples: &Examples, rule: RuleId, pairs: &[[usize; 2]]) -> Option<Self> {
        let is_settled = |[first, second]: &[Derivation; 2]| {
            (first.meets_preference && !second.meets_preference)
                || first.predicates().iter().any(|it| !second.predicates().contains(it))
        };
        let searches = examples.facts.productions.searching != Searching::No;
        let found =
            examples.ambiguity_where(rule, pairs, &mut |both| !(searches && is_settled(both)))?;
        Some(Self::new(examples, rule, found))
    }

    /// One in which no `#[prefer]` and no predicate has a say, so that no rewriting can settle it.
    pub fn find_plain(examples: &Examples, rule: RuleId, pairs: &[[usize; 2]]) -> Option<Self> {
        let found = examples.ambiguity_where(rule, pairs, &mut |both| both.iter().all(is_plain))?;
        Some(Self::new(examples, rule, found))
    }

    fn new(examples: &Examples, rule: RuleId, found: ([usize; 2], [Derivation; 2])) -> Self {
        let (pair, [one, other]) = found;
        let rival = |at: usize| WrittenAlternative::new(examples.facts.productions, rule, pair[at]);
        let side = |at: usize, derivation| Side { rival: rival(at), derivation };
        Self { sides: [side(0, one), side(1, other)] }
    }

    pub fn length(&self) -> usize {
        self.sides[0].derivation.tokens().len()
    }

    pub fn derivations(&self) -> [&Derivation; 2] {
        [&self.sides[0].derivation, &self.sides[1].derivation]
    }
}

fn is_plain(derivation: &Derivation) -> bool {
    !derivation.meets_preference && derivation.predicates().is_empty()
}
