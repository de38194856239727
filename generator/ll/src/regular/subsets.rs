//! A rule in, its lookahead DFA out: the subset construction over the derivatives of its alternatives.
//!
//! A state holds what each alternative has left to read. Where one alternative is left, it is taken. An
//! alternative drops out when it cannot read the token, or when an earlier one can read all that it can.
//! A grammar may have no end of states, so the likeliest are built first and the rest are left to the search.

use super::derivatives::{Derivatives, is_exact};
use super::dfa::{LookaheadDfa, Row, Target};
use super::forms::{Forms, NEVER, NONE, SURELY};
use crate::analysis::token_set::TokenSet;
use crate::collect::CollectVec;
use crate::hash::Map;
use crate::lower::{RuleId, TokenId};
use crate::sorted;

const MOST_STATES: usize = 150;
/// A bracket is entered where the alternatives want different things in it, but not more than this deep.
const MOST_ENTERED: u8 = 3;
/// How much less a step counts where an alternative lives only by a guess at the rule's caller.
const GUESS: f32 = 0.5;
/// States that are less likely than this are not worth their cells.
const LEAST_CHANCE: f32 = 1e-6;

/// An alternative that can have read the tokens so far.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Rival {
    alternative: usize,
    /// What it has left, and what its callers have left if it has ended.
    inner: Forms,
    outer: Forms,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    /// In the order in which a search tries them.
    rivals: Vec<Rival>,
    /// Whether each `inner` form is known to be reached, so that it can cover that of a later rival.
    is_exact: bool,
    entered: u8,
    /// The insides of a bracket that are passed over on the way into it.
    jumped: Forms,
}

/// `order` is that of the search, and `can_cover` says that it alone picks among parses. `weights` guess how
/// common each kind of token is. `None` if the automaton would decide nothing.
pub fn lookahead_dfa(
    derivatives: &mut Derivatives,
    rule: RuleId,
    (order, can_cover): (&[usize], bool),
    weights: &[u32],
    steps: usize,
) -> Option<LookaheadDfa> {
    let alternatives = &derivatives.facts.productions[rule].alternatives;
    let rival = |&alternative: &usize| {
        let inner = derivatives.sequence(&alternatives[alternative].symbols);
        Rival { alternative, inner, outer: NONE }
    };
    let rivals = order.iter().map(rival).collect_vec();
    let last_step = derivatives.diagram.steps + steps;
    // A predicate that holds puts its alternative first.
    let can_cover = can_cover && !derivatives.facts.productions.has_predicates;
    let mut builder =
        Builder { derivatives, rule, weights, ids: Map::default(), states: Vec::new(), steps };
    builder.target(State { rivals, is_exact: can_cover, entered: 0, jumped: NONE }, 1.0);
    let mut rows = Vec::new();
    while rows.len() < MOST_STATES && builder.derivatives.diagram.steps < last_step {
        let (mut best, mut chance) = (None, LEAST_CHANCE);
        for (id, state) in builder.states.iter().enumerate() {
            if state.1 > chance {
                (best, chance) = (Some(id), state.1);
            }
        }
        let Some(id) = best else { break };
        builder.states[id].1 = f32::NEG_INFINITY;
        rows.push(builder.row(id, chance));
    }
    if builder.derivatives.diagram.is_overrun() {
        return None;
    }
    LookaheadDfa::new(&rows, builder.states.len(), weights.len())
}

struct Builder<'d, 'a> {
    derivatives: &'d mut Derivatives<'a>,
    rule: RuleId,
    weights: &'d [u32],
    ids: Map<State, usize>,
    /// Each with the chance of getting there, until its row is built.
    states: Vec<(State, f32)>,
    steps: usize,
}

impl Builder<'_, '_> {
    fn row(&mut self, id: usize, chance: f32) -> Row {
        let state = self.states[id].0.clone();
        let offers = state.rivals.iter().map(|rival| self.offers(rival)).collect_vec();
        let (mut offered, mut contested) = (TokenSet::default(), TokenSet::default());
        for offer in &offers {
            contested.add_all(&offered.common(offer));
            offered.add_all(offer);
        }
        let mut cells = Vec::new();
        for (rival, offer) in state.rivals.iter().zip(&offers) {
            for kind in offer.without(&contested).tokens() {
                cells.push((kind, Target::Take(rival.alternative)));
            }
        }
        let weights = self.weights;
        let total: u32 = offered.tokens().iter().map(|kind| weights[kind.index()]).sum();
        let guesses = state.rivals.iter().any(|rival| rival.inner == NONE);
        let unit = chance / total as f32 * if guesses { GUESS } else { 1.0 };
        let mut kinds = contested.tokens();
        sorted::sort_by_key(&mut kinds, |kind| u32::MAX - weights[kind.index()]);
        // Hundreds of keywords that may be names must not take all the steps in one state.
        let last_step = self.derivatives.diagram.steps + self.steps / 3;
        self.derivatives.diagram.steps += cells.len() / 8;
        for kind in kinds {
            let target = if self.derivatives.diagram.steps > last_step {
                Target::Search
            } else {
                let next = self.step(&state, &offers, kind);
                match next.rivals[..] {
                    [] => continue,
                    [only] => Target::Take(only.alternative),
                    _ if kind == TokenId::EOF => Target::Search,
                    _ => self.target(next, unit * weights[kind.index()] as f32),
                }
            };
            cells.push((kind, target));
        }
        let inside = self.derivatives.symbols_of(state.jumped);
        Row { state: id, jumps: state.jumped != NONE, inside, cells }
    }

    fn offers(&mut self, rival: &Rival) -> TokenSet {
        let mut offers = self.derivatives.offers(rival.inner);
        offers.add_all(&self.derivatives.offers(rival.outer));
        if self.derivatives.nullable(rival.inner) != NEVER {
            offers.add_all(self.derivatives.facts.follow.of_rule(self.rule));
        }
        offers
    }

    fn target(&mut self, state: State, chance: f32) -> Target {
        // No token tells apart those that have the same left.
        let first = state.rivals[0];
        if state.rivals.iter().all(|it| it.inner == first.inner && it.outer == first.outer)
            && !self.states.is_empty()
        {
            return Target::Search;
        }
        let id = *self.ids.entry(state).or_insert_with_key(|state| {
            self.states.push((state.clone(), 0.0));
            self.states.len() - 1
        });
        self.states[id].1 += chance;
        Target::State(id)
    }

    fn step(&mut self, state: &State, offers: &[TokenSet], kind: TokenId) -> State {
        let derivatives = &mut *self.derivatives;
        let (mut stepped, mut events) = (Vec::new(), 0);
        for (rival, offer) in state.rivals.iter().zip(offers) {
            if offer.contains(kind) {
                let (inner, own) = derivatives.derive(rival.inner, kind);
                stepped.push((*rival, inner, own));
                events |= own;
            }
        }
        derivatives.diagram.steps += 2 + stepped.len();
        let stays_exact = state.is_exact && is_exact(events);
        let may_end = derivatives.facts.follow.of_rule(self.rule).contains(kind);
        let (mut rivals, mut earlier, mut has_ended) = (Vec::new(), NONE, false);
        for (old, whole, own) in stepped {
            let inner = derivatives.diagram.difference(whole, earlier);
            let mut outer = derivatives.derive(old.outer, kind).0;
            let mut inside = (whole, own);
            if stays_exact {
                earlier = derivatives.diagram.union(earlier, whole);
                inside = (earlier, events);
            }
            // Of those that can end here, the first can do whatever the others could do next.
            let nullable = derivatives.nullable(old.inner);
            if nullable != NEVER && may_end && !has_ended {
                let context = derivatives.derive_context(self.rule, kind, inside);
                outer = derivatives.diagram.union(outer, context);
                has_ended = state.is_exact && nullable == SURELY;
            }
            if inner != NONE || outer != NONE {
                rivals.push(Rival { inner, outer, ..old });
            }
        }
        let sign = derivatives.brackets[kind.index()];
        let entered = state.entered.saturating_sub(u8::from(sign < 0));
        let next = State { rivals, is_exact: stays_exact, entered, jumped: NONE };
        if sign > 0 && next.rivals.len() > 1 { self.opened(next) } else { next }
    }

    /// After an opening bracket: goes to its end, unless what is inside may tell the rivals apart.
    fn opened(&mut self, state: State) -> State {
        let entering =
            |state: State| State { entered: MOST_ENTERED.min(state.entered + 1), ..state };
        let (mut rivals, mut insides, mut exact_insides) = (Vec::new(), Vec::new(), NONE);
        let mut is_exact = state.is_exact;
        for rival in &state.rivals {
            let [Some(inner), Some(outer)] =
                [self.derivatives.jump(rival.inner), self.derivatives.jump(rival.outer)]
            else {
                return entering(state);
            };
            if inner.insides != NONE {
                is_exact &= inner.is_uniform && [NONE, inner.insides].contains(&exact_insides);
                exact_insides = inner.insides;
            }
            insides.push(self.derivatives.diagram.union(inner.insides, outer.insides));
            rivals.push(Rival { inner: inner.rest, outer: outer.rest, ..*rival });
        }
        let first = rivals[0];
        let is_only_hope =
            rivals.iter().all(|it| it.inner == first.inner && it.outer == first.outer);
        let most = if is_only_hope { MOST_ENTERED } else { 1 };
        if insides.iter().any(|&it| it != insides[0]) && state.entered < most {
            return entering(state);
        }
        State { rivals, is_exact, entered: state.entered, jumped: insides[0] }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::{first::First, follow::Follow, productions::Productions};
    use crate::decide::Facts;

    /// What the automaton of rule `B` takes on each text.
    fn choices<const N: usize>(rules: &[&str], texts: [&str; N]) -> [Option<usize>; N] {
        let productions = &Productions::sketch(rules);
        let first = &First::new(productions);
        let facts = Facts { productions, first, follow: &Follow::new(productions, first) };
        let mut brackets = [0; 128];
        (brackets[usize::from(b'(')], brackets[usize::from(b')')]) = (1, -1);
        let derivatives = &mut Derivatives::new(facts, &brackets);
        let dfa =
            lookahead_dfa(derivatives, RuleId(1), (&[0, 1], true), &[1; 128], 10_000).unwrap();
        texts.map(|text| {
            dfa.run(&brackets, &Vec::from_iter(text.bytes().map(|it| TokenId(it.into()))))
        })
    }

    #[test]
    fn it_looks_past_brackets_of_any_depth() {
        let statement = ["B", "C = C | C", "x D", "( B ) D |"];
        assert_eq!(choices(&statement, ["x(x(x=x))(x)=x", "x(x(x=x))(x)"]), [Some(0), Some(1)]);
    }

    #[test]
    fn a_loop_goes_on_where_stopping_can_do_nothing_more() {
        assert_eq!(choices(&["C", "x B |", "x B C |"], ["x", ""]), [Some(0), Some(1)]);
        assert_eq!(choices(&["B x", "x B |"], ["xx", "x"]), [Some(0), Some(1)]);
    }
}
