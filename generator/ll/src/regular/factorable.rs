//! Whether `X a | X b` has the same first parse as `X (a | b)`.
//!
//! As written, the choice between `a` and `b` comes before the choices inside `X`; factored, it comes after
//! them. That matters only on an input where `X` can end at one place and go on with `a`, and at another
//! and go on with `b`. This looks for such an input, and says yes only if it can rule all out. An ambiguity
//! inside `X`, or one that both of its ends take with the same alternative, is no obstacle.
//!
//! It needs what `X` can go on with where it could also end, which the literature calls FOLLOWLAST. That is
//! found by a walk over the derivatives of `X`. Nesting would make the walk endless, so it passes over
//! brackets, and over a rule `Y` before a token that is not in FOLLOWLAST of `Y`, as the `b` of `a ? b : c`.
//! Each such step is assumed first and checked afterwards, which is induction on the length of the text.

use super::derivatives::Derivatives;
use super::forms::{EMPTY, Forms, NEVER, NONE};
use crate::analysis::token_set::TokenSet;
use crate::collect::CollectVec;
use crate::hash::{Map, Set};
use crate::lower::{RuleId, Symbol, TokenId};

/// The most states of a walk over one prefix or rule, and of one over two ends.
const MOST_STATES: usize = 2000;
const MOST_PAIRS: usize = 200;

pub struct Prover<'a> {
    pub derivatives: Derivatives<'a>,
    /// For an atom: the tokens known to be in its FOLLOWLAST, or `None` if its walk has no end.
    follow_last: Map<usize, Option<TokenSet>>,
    /// The atoms for which that is known to be all of FOLLOWLAST.
    complete: Set<usize>,
    /// The atoms that this proof has passed over, each with the tokens that it took for its end.
    assumed: Vec<(usize, TokenSet)>,
    last_step: usize,
}

impl<'a> Prover<'a> {
    pub fn new(derivatives: Derivatives<'a>) -> Self {
        Self {
            derivatives,
            follow_last: Map::default(),
            complete: Set::default(),
            assumed: Vec::new(),
            last_step: 0,
        }
    }

    /// `rests` are what the alternatives of `rule` have after `prefix`. It gives up after `steps`.
    pub fn is_factorable(
        &mut self,
        rule: RuleId,
        prefix: &[Symbol],
        rests: &[&[Symbol]],
        steps: usize,
    ) -> bool {
        self.last_step = self.derivatives.diagram.steps + steps;
        let prefix = self.derivatives.sequence(prefix);
        while !self.is_spent() {
            self.assumed.clear();
            let Some(longer) = self.continuations(prefix) else { return false };
            if self.assumptions_hold() {
                return self.ends_agree(rule, longer, rests) && !self.is_spent();
            }
        }
        false
    }

    fn is_spent(&self) -> bool {
        self.derivatives.diagram.steps >= self.last_step || self.derivatives.diagram.is_overrun()
    }

    /// If one does not, it is never made again.
    fn assumptions_hold(&mut self) -> bool {
        let mut checked = Map::default();
        let mut done = 0;
        while let Some((atom, ends)) = self.assumed.get(done).cloned() {
            done += 1;
            let follow_last = checked.entry(atom).or_insert_with(|| {
                let start = self.derivatives.diagram.prefixed(atom, EMPTY);
                self.continuations(start).map(|it| self.derivatives.offers(it))
            });
            if follow_last.as_ref().is_none_or(|it| it.meets(&ends)) {
                self.follow_last.insert(atom, follow_last.clone());
                return false;
            }
        }
        self.complete.extend(checked.keys().copied());
        self.follow_last.extend(checked);
        true
    }

    /// What the forms can go on with at any place where they could also end.
    fn continuations(&mut self, start: Forms) -> Option<Forms> {
        let (mut states, mut done, mut all) = (vec![start], 0, NONE);
        let (mut stepped, mut seen) = (Set::default(), Set::from_iter([start]));
        while let Some(&state) = states.get(done) {
            if states.len() > MOST_STATES || self.is_spent() {
                return None;
            }
            done += 1;
            if self.derivatives.nullable(state) != NEVER {
                all = self.derivatives.diagram.union(all, state);
            }
            for kind in self.derivatives.offers(state).tokens() {
                self.derivatives.diagram.steps += 1;
                let next = self.derivatives.derive(state, kind).0;
                if stepped.insert(next) {
                    let next = self.past_nesting(next);
                    if seen.insert(next) {
                        states.push(next);
                    }
                }
            }
        }
        Some(all)
    }

    fn past_nesting(&mut self, forms: Forms) -> Forms {
        if let Some(jump) = self.derivatives.jump(forms) {
            return jump.rest;
        }
        let node = self.derivatives.diagram.nodes[forms.0 as usize];
        if node.others != NONE
            || !self.derivatives.is_rule(node.head)
            || self.derivatives.nullable(node.tail) != NEVER
        {
            return forms;
        }
        let ends = self.derivatives.offers(node.tail);
        let may_go_on = |known: &Option<TokenSet>| known.as_ref().is_none_or(|it| it.meets(&ends));
        if self.follow_last.get(&node.head).is_some_and(may_go_on) {
            return forms;
        }
        let is_assumed =
            |(atom, known): &(usize, TokenSet)| *atom == node.head && ends.is_subset(known);
        if !self.complete.contains(&node.head) && !self.assumed.iter().any(is_assumed) {
            self.assumed.push((node.head, ends));
        }
        node.tail
    }

    /// Whether no input goes on with one rest at an end of the prefix, and with another after `longer`.
    fn ends_agree(&mut self, rule: RuleId, longer: Forms, rests: &[&[Symbol]]) -> bool {
        let derivatives = &mut self.derivatives;
        let after = derivatives.after(rule);
        let to_the_end = |rest: &&[Symbol]| {
            let rest = derivatives.sequence(rest);
            derivatives.diagram.concatenation(rest, after)
        };
        let rests = rests.iter().map(to_the_end).collect_vec();
        // Pairs of what is left to read by way of the later end and of the earlier.
        let mut pairs = Vec::new();
        for (at, &early) in rests.iter().enumerate() {
            let others = derivatives.diagram.union_all(&[&rests[..at], &rests[at + 1..]].concat());
            for kind in derivatives.offers(longer).common(&derivatives.offers(early)).tokens() {
                let late = derivatives.derive(longer, kind).0;
                let late = derivatives.diagram.concatenation(late, others);
                let early = derivatives.derive(early, kind).0;
                add(derivatives, &mut pairs, kind, [late, early]);
            }
        }
        let mut done = 0;
        while let Some(&[late, early]) = pairs.get(done) {
            if done == MOST_PAIRS || derivatives.diagram.steps > self.last_step || late == early {
                return false;
            }
            done += 1;
            for kind in derivatives.offers(late).common(&derivatives.offers(early)).tokens() {
                let pair = [derivatives.derive(late, kind).0, derivatives.derive(early, kind).0];
                add(derivatives, &mut pairs, kind, pair);
            }
        }
        true
    }
}

/// Once both have read the end of input, the two of a pair are equal.
fn add(
    derivatives: &mut Derivatives,
    pairs: &mut Vec<[Forms; 2]>,
    kind: TokenId,
    pair: [Forms; 2],
) {
    let pair = match [derivatives.jump(pair[0]), derivatives.jump(pair[1])] {
        _ if kind == TokenId::EOF => [NONE; 2],
        [Some(late), Some(early)] => [late.rest, early.rest],
        _ => pair,
    };
    if !pairs.contains(&pair) {
        pairs.push(pair);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::{first::First, follow::Follow, productions::Productions};
    use crate::decide::Facts;

    /// For the rule `B`, whose alternatives share their first symbol.
    fn can_factor(rules: &[&str]) -> bool {
        let productions = &Productions::sketch(rules);
        let first = &First::new(productions);
        let facts = Facts { productions, first, follow: &Follow::new(productions, first) };
        let all = &productions[RuleId(1)].alternatives;
        let rests: Vec<_> = all.iter().map(|it| &it.symbols[1..]).collect();
        let mut prover = Prover::new(Derivatives::new(facts, &[0; 128]));
        prover.is_factorable(RuleId(1), &all[0].symbols[..1], &rests, 10_000)
    }

    #[test]
    fn only_an_end_that_changes_the_alternative_stands_in_the_way() {
        // In `x*x` the product may end early, but the second alternative is taken either way.
        assert!(can_factor(&["B | B * x", "C + C | C", "x D", "* x D |"]));
        assert!(!can_factor(&["B | B * x + x", "C + C | C", "x D", "* x D |"]));
        assert!(!can_factor(&["B", "C x | C", "x | x x"]));
    }

    #[test]
    fn a_prefix_may_nest() {
        assert!(can_factor(&["B", "C : | C", "x | ? C : C"]));
        assert!(!can_factor(&["B", "C : x | C", "x | ? C : C | ? C"]));
    }
}
