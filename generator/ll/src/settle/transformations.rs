//! A conflict in; the transformation most likely to remove it out.
//!
//! In order, it tries left factoring, a copy of the rule for each context, and then unfolding or fusing.

use crate::analysis::budget::Budget;
use crate::analysis::productions::{Alternative, Role, reads};
use crate::analysis::token_set::TokenSet;
use crate::collect::{CollectVec, PushAll};
use crate::decide::{Conflict, Facts};
use crate::lower::{RuleId, Symbol};
use crate::rewrite::contexts::{Contexts, Split};
use crate::rewrite::delay::Delay;
use crate::rewrite::draft::Draft;
use crate::rewrite::fusing::Fusion;
use crate::sorted::{self, SortedMap, SortedSet};

pub enum Transformation {
    Factor {
        members: Vec<usize>,
        opening: Symbol,
        delay: Delay,
    },
    /// Alternatives, each with the index of the call to unfold.
    Unfold {
        heads: Vec<(usize, usize)>,
        contested: TokenSet,
    },
    Fuse(Fusion),
    Split(Split),
}

pub struct Chooser<'a> {
    pub draft: &'a Draft<'a>,
    pub facts: Facts<'a>,
    pub rule: RuleId,
    pub conflict: &'a Conflict,
    pub delay: Delay,
    pub budget: &'a Budget,
}

/// What unfolding could bring to the start of some symbols, on the way to the token that collides.
#[derive(Default)]
struct Front {
    /// Tokens, guards, operands, and markers that cannot be delayed.
    leaves: SortedSet<Symbol>,
    /// The rules on the way, apart from the head itself.
    corners: SortedSet<Symbol>,
    /// Whether it may be empty, which exposes what follows.
    is_open: bool,
}

impl Front {
    fn may_meet(&self, other: &Self) -> bool {
        self.is_open || other.is_open || !self.leaves.is_disjoint(&other.leaves)
    }
}

impl Chooser<'_> {
    fn alternatives(&self) -> &[Alternative] {
        &self.facts.productions[self.rule].alternatives
    }

    /// `None` if no rewriting can help.
    pub fn step(&self) -> Option<Transformation> {
        if let Some(step) = self.factoring() {
            return Some(step);
        }
        let mut contexts = Contexts::new(self.facts, self.rule, self.conflict, self.budget);
        if let Some(split) = contexts.split() {
            return Some(Transformation::Split(split));
        }
        let symbols = |rival: usize| &self.alternatives()[rival].symbols;
        let rivals = &self.conflict.alternatives;
        // Two ways to match nothing are an ambiguity.
        if rivals.iter().all(|&rival| self.facts.first.can_skip_all(symbols(rival)))
            && self.conflict.settled_by.is_empty()
        {
            return None;
        }
        let fronts = rivals.iter().map(|&rival| (rival, self.front(symbols(rival)))).collect_vec();
        match rivals.iter().find(|&&rival| self.delay.head(self.draft, symbols(rival)).is_none()) {
            Some(&ended) => self.fusion(ended, &fronts, &mut contexts).map(Transformation::Fuse),
            None => self.unfolding(&fronts),
        }
    }

    pub fn factoring(&self) -> Option<Transformation> {
        let openings =
            |index: usize| self.delay.openings(self.draft, &self.alternatives()[index].symbols);
        let mut holders: SortedMap<Symbol, Vec<usize>> = SortedMap::default();
        for &rival in &self.conflict.alternatives {
            for (opening, _) in openings(rival) {
                let members = holders.get_or_default(opening);
                members.push_all(Some(rival).filter(|rival| !members.contains(rival)));
            }
        }
        let (opening, mut members) =
            holders.into_iter().rev().max_by_key(|(_, members)| members.len())?;
        if members.len() < 2 {
            return None;
        }
        if reads(opening) {
            let starts_alike =
                |&index: &usize| openings(index).iter().any(|&(other, _)| other == opening);
            members = (0..self.alternatives().len()).filter(starts_alike).collect_vec();
        }
        Some(Transformation::Factor { members, opening, delay: self.delay })
    }

    /// Unfolds the highest heads, so that none is opened past a rule that a rival starts with.
    fn unfolding(&self, fronts: &[(usize, Front)]) -> Option<Transformation> {
        let mut holders: SortedMap<Symbol, usize> = SortedMap::default();
        for &leaf in fronts.iter().concat_map(|(_, front)| front.leaves.iter()) {
            *holders.get_or_default(leaf) += 1;
        }
        let mut hopeful = fronts.iter().filter(|(_, front)| front.is_open).collect_vec();
        if hopeful.is_empty() {
            hopeful = fronts
                .iter()
                .filter(|(_, front)| front.leaves.iter().any(|leaf| holders[leaf] > 1))
                .collect_vec();
        }
        let corners: SortedSet<_> =
            hopeful.iter().concat_map(|(_, front)| front.corners.iter().copied()).collect();
        let head_of = |rival: usize| {
            let symbols = &self.alternatives()[rival].symbols;
            let head = self.delay.head(self.draft, symbols)?;
            self.unfoldable(symbols[head])?;
            Some((corners.contains(&self.draft.original(symbols[head])), (rival, head)))
        };
        let heads = hopeful.iter().filter_map(|(rival, _)| head_of(*rival)).collect_vec();
        let highest = heads.iter().map(|&(is_corner, _)| is_corner).min()?;
        let heads = heads
            .into_iter()
            .filter(|&(is_corner, _)| is_corner == highest)
            .map(|(_, head)| head)
            .collect_vec();
        Some(Transformation::Unfold { heads, contested: self.contested() })
    }

    /// The tokens that more than one alternative of the rule can start with.
    fn contested(&self) -> TokenSet {
        let Facts { productions, first, follow } = self.facts;
        let (mut seen, mut contested) = (TokenSet::default(), TokenSet::default());
        for alternative in self.alternatives() {
            let mut starts = TokenSet::default();
            if first.add_sequence(productions, &alternative.symbols, &mut starts) {
                starts.add_all(follow.of_rule(self.rule));
            }
            contested.add_all(&seen.common(&starts));
            seen.add_all(&starts);
        }
        contested
    }

    /// For an alternative that has nothing left to read: the calls after which the collision goes on.
    fn fusion(
        &self,
        ended: usize,
        fronts: &[(usize, Front)],
        contexts: &mut Contexts,
    ) -> Option<Fusion> {
        let Facts { productions, first, follow } = self.facts;
        let rivals = fronts.iter().filter(|(rival, _)| *rival != ended).collect_vec();
        if rivals.iter().any(|(rival, _)| first.can_skip_all(&self.alternatives()[*rival].symbols))
        {
            return None;
        }
        let mut fusion = Fusion { chain: vec![self.rule], calls: Vec::new() };
        let mut visited = 0;
        while let Some(&rule) = fusion.chain.get(visited) {
            visited += 1;
            if productions[rule].role != Role::Plain {
                return None;
            }
            for &call in follow.calls(rule).iter().filter(|&&call| contexts.collides_after(call)) {
                if productions.rest(call).is_empty() {
                    fusion
                        .chain
                        .push_all(Some(call.rule).filter(|caller| !fusion.chain.contains(caller)));
                    continue;
                }
                let after = self.front(productions.rest(call));
                if productions.roots.contains(&call.rule)
                    || !rivals.iter().any(|(_, front)| front.may_meet(&after))
                {
                    return None;
                }
                fusion.calls.push(call);
            }
        }
        sorted::sort_by_key(&mut fusion.calls, |call| (call.rule, call.alternative, call.index));
        fusion.calls.dedup_by_key(|call| (call.rule, call.alternative));
        (!fusion.calls.is_empty()).then_some(fusion)
    }

    /// Precedence is settled while parsing, so operands and operator loops stay as they are.
    fn unfoldable(&self, symbol: Symbol) -> Option<RuleId> {
        match self.draft.original(symbol) {
            Symbol::Rule(rule) if self.facts.productions[rule].role != Role::OperatorLoop => {
                Some(rule)
            }
            _ => None,
        }
    }

    fn front(&self, symbols: &[Symbol]) -> Front {
        let mut front = Front::default();
        let mut pending = Vec::new();
        front.is_open = self.scan(symbols, &mut front.leaves, &mut pending);
        let head =
            self.delay.head(self.draft, symbols).and_then(|head| self.unfoldable(symbols[head]));
        while let Some(rule) = pending.pop() {
            if front.corners.insert(Symbol::Rule(rule)) {
                for alternative in self.draft.definition(rule).iter() {
                    self.budget.spend(1);
                    self.scan(&alternative.symbols, &mut front.leaves, &mut pending);
                }
            }
        }
        front.corners.retain(|&corner| Some(corner) != head.map(Symbol::Rule));
        front
    }

    /// Sorts the symbols that can come first into leaves and rules. Tells whether it passed them all.
    fn scan(
        &self,
        symbols: &[Symbol],
        leaves: &mut SortedSet<Symbol>,
        rules: &mut Vec<RuleId>,
    ) -> bool {
        let Facts { productions, first, .. } = self.facts;
        let kind = self.conflict.lookahead[0];
        for &symbol in symbols.iter().filter(|&&symbol| !self.delay.allows(self.draft, symbol)) {
            match (self.unfoldable(symbol), symbol) {
                (Some(rule), _) if first.is_nullable(rule) => {
                    rules.push(rule);
                    continue;
                }
                (Some(rule), _) => {
                    rules.push_all(first.of_rule(rule).contains(kind).then_some(rule))
                }
                (None, Symbol::Token(token))
                    if !productions.accepted[token.index()].contains(&kind) => {}
                (None, _) => _ = leaves.insert(symbol),
            }
            return false;
        }
        true
    }
}
