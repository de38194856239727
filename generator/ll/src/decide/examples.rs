//! Inputs that show a conflict: one with two derivations, or those of a single alternative.
//!
//! All come from one A* search, shortest first, over pairs of sentential forms that must derive the
//! same text. When one form runs out, both continue at a call of the rule that they are in.

use super::Facts;
use super::ahead::starts_with;
use crate::analysis::budget::Budget;
use crate::analysis::productions::{Alternative, Position, called, reads};
use crate::analysis::shortest::Shortest;
use crate::analysis::token_set::TokenSet;
use crate::collect;
use crate::collect::{CollectVec, PushAll};
use crate::hash::Set;
use crate::lower::{PredicateId, RuleId, Symbol, TokenId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const LONGEST_FORM: usize = 80;
const LONGEST_DERIVATION: usize = 5_000;
/// Past the lookahead, how an input goes on tells more than what stands inside its parts. Varying a
/// written rule there counts as this many tokens.
const DETOUR: usize = 4;

/// A whole input, as tokens and markers in the order that a parser meets them.
#[derive(Clone, Debug)]
pub struct Derivation {
    pub symbols: Vec<Symbol>,
    /// How many tokens come before the decision.
    pub decision_at: usize,
    /// The root that it is a sentence of.
    pub root: RuleId,
    /// Whether it enters or leaves something marked `#[prefer]` where it differs from the other.
    pub meets_preference: bool,
    symbols_before: usize,
}

impl Derivation {
    pub fn after_decision(&self) -> &[Symbol] {
        &self.symbols[self.symbols_before..]
    }

    /// Its tokens, without the end of input.
    pub fn tokens(&self) -> Vec<TokenId> {
        let token = |symbol: &Symbol| match symbol {
            Symbol::Token(token) if *token != TokenId::EOF => Some(*token),
            _ => None,
        };
        self.symbols.iter().filter_map(token).collect_vec()
    }

    /// Its predicates from the decision on, each with the number of tokens between the two.
    pub fn predicates(&self) -> Vec<(usize, PredicateId)> {
        let mut read = 0;
        let predicate = |symbol: &Symbol| {
            read += usize::from(matches!(symbol, Symbol::Token(_)));
            if let Symbol::Predicate(predicate) = *symbol { Some((read, predicate)) } else { None }
        };
        self.after_decision().iter().filter_map(predicate).collect_vec()
    }

    /// Whether it has a non-associative operator right after another of its group.
    fn breaks_a_seal(&self) -> bool {
        let mut seal = None;
        self.symbols.iter().any(|symbol| {
            match *symbol {
                Symbol::Token(_) => seal = None,
                Symbol::Seal(group) => seal = Some(group),
                Symbol::Unsealed(group) => return seal == Some(group),
                _ => {}
            }
            false
        })
    }
}

#[derive(Clone, Copy)]
pub struct Examples<'a> {
    pub facts: Facts<'a>,
    pub shortest: &'a Shortest,
    pub budget: &'a Budget,
}

/// The states that a search reports.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    /// Both forms are used up.
    Same,
    /// The second form, which is lookahead, is used up.
    Prefix,
    /// The same, by the quickest way and not the shortest.
    AnyPrefix,
    /// The first form leaves the second after this many tokens, or more.
    Apart(usize),
}

impl Goal {
    fn is_prefix(self) -> bool {
        matches!(self, Self::Prefix | Self::AnyPrefix)
    }
}

/// A symbol still to be derived. Its operator loop takes only the levels from `least` up to but not
/// including `below`, so that no derivation is one that precedence forbids.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    symbol: Symbol,
    least: u32,
    below: u32,
}

#[derive(Clone)]
struct State {
    /// What each side has left, last symbol first.
    forms: [Vec<Item>; 2],
    /// The outermost rule entered so far.
    within: RuleId,
    /// The tokens matched so far.
    matched: usize,
    /// The tokens before the calls that were entered, and those that detours count as.
    before: usize,
    parent: Option<usize>,
    /// What each side derived since the parent.
    derived: [Vec<Symbol>; 2],
    call: Option<Position>,
    /// Whether the move from the parent was a choice for the second form alone.
    moved_second: bool,
    alternatives: [usize; 2],
    meets_preference: [bool; 2],
}

impl Examples<'_> {
    /// A shortest input whose derivations part at the rule, between one of these pairs of alternatives.
    pub fn ambiguity(
        &self,
        rule: RuleId,
        pairs: &[[usize; 2]],
    ) -> Option<([usize; 2], [Derivation; 2])> {
        self.ambiguity_where(rule, pairs, &mut |_| true)
    }

    /// The same, among those that are `wanted`.
    pub fn ambiguity_where(
        &self,
        rule: RuleId,
        pairs: &[[usize; 2]],
        wanted: &mut dyn FnMut(&[Derivation; 2]) -> bool,
    ) -> Option<([usize; 2], [Derivation; 2])> {
        let mut found = None;
        let starts = pairs.iter().map(|&pair| self.start(rule, pair)).collect_vec();
        self.search(starts, Goal::Same, &mut |states, goal| {
            let both = self.derivation(states, goal, 0).zip(self.derivation(states, goal, 1));
            let both = both.map(<[_; 2]>::from).filter(|both| wanted(both));
            found = both.map(|both| (states[goal].alternatives, both));
            found.is_some()
        });
        found
    }

    /// A shortest input that takes the alternative with this lookahead.
    pub fn taking(
        &self,
        rule: RuleId,
        alternative: usize,
        lookahead: &[TokenId],
    ) -> Option<Derivation> {
        self.taking_where(rule, alternative, lookahead, &mut |_| true)
    }

    /// The same, among those that are `wanted`. It offers one input for each way to go on.
    pub fn taking_where(
        &self,
        rule: RuleId,
        alternative: usize,
        lookahead: &[TokenId],
        wanted: &mut dyn FnMut(&Derivation) -> bool,
    ) -> Option<Derivation> {
        self.first_wanted(
            vec![self.start_before(rule, alternative, lookahead)],
            Goal::Prefix,
            wanted,
        )
    }

    /// A short input that takes the alternative with this lookahead, for much less work.
    pub fn taking_quickly(
        &self,
        rule: RuleId,
        alternative: usize,
        lookahead: &[TokenId],
    ) -> Option<Derivation> {
        self.first_wanted(
            vec![self.start_before(rule, alternative, lookahead)],
            Goal::AnyPrefix,
            &mut |_| true,
        )
    }

    /// A shortest `wanted` input that goes on with one of these lookaheads at the rule, or if it is to be
    /// found `quickly` a short one.
    #[cfg(feature = "files")]
    pub fn starting_with(
        &self,
        rule: RuleId,
        lookaheads: &[Vec<TokenId>],
        quickly: bool,
        wanted: &mut dyn FnMut(&Derivation) -> bool,
    ) -> Option<Derivation> {
        let Facts { productions, first, .. } = self.facts;
        let mut starts = Vec::new();
        for (index, alternative) in productions[rule].alternatives.iter().enumerate() {
            let mut firsts = TokenSet::default();
            let is_nullable = first.add_sequence(productions, &alternative.symbols, &mut firsts);
            let fits =
                |it: &&Vec<_>| is_nullable || it.first().is_none_or(|&it| firsts.contains(it));
            starts.push_all(
                lookaheads.iter().filter(fits).map(|it| self.start_before(rule, index, it)),
            );
        }
        self.first_wanted(starts, if quickly { Goal::AnyPrefix } else { Goal::Prefix }, wanted)
    }

    fn start_before(&self, rule: RuleId, alternative: usize, lookahead: &[TokenId]) -> State {
        let tokens = lookahead.iter().map(|&token| Symbol::Token(token)).collect_vec();
        let mut start = self.start(rule, [alternative; 2]);
        start.forms[1] = self.items(&tokens, 0, u32::MAX);
        start
    }

    /// A `wanted` input that takes the first of the pair, and fits the second for `shared` tokens or
    /// more, but then goes its own way.
    pub fn parting_where(
        &self,
        rule: RuleId,
        pair: [usize; 2],
        shared: usize,
        wanted: &mut dyn FnMut(&Derivation) -> bool,
    ) -> Option<Derivation> {
        self.first_wanted(vec![self.start(rule, pair)], Goal::Apart(shared), wanted)
    }

    fn first_wanted(
        &self,
        starts: Vec<State>,
        goal: Goal,
        wanted: &mut dyn FnMut(&Derivation) -> bool,
    ) -> Option<Derivation> {
        let mut found = None;
        self.search(starts, goal, &mut |states, at| {
            found = self.derivation(states, at, 0).filter(|derivation| wanted(derivation));
            found.is_some()
        });
        found
    }

    fn start(&self, within: RuleId, alternatives: [usize; 2]) -> State {
        let all = &self.facts.productions[within].alternatives;
        let (one, other) = (&all[alternatives[0]], &all[alternatives[1]]);
        State {
            forms: [self.items(&one.symbols, 0, u32::MAX), self.items(&other.symbols, 0, u32::MAX)],
            within,
            matched: 0,
            before: 0,
            parent: None,
            derived: Default::default(),
            call: None,
            moved_second: false,
            alternatives,
            meets_preference: [is_preferred(one), is_preferred(other)],
        }
    }

    /// The form for these symbols, which take the place of an item with these levels.
    fn items(&self, symbols: &[Symbol], least: u32, mut below: u32) -> Vec<Item> {
        let mut items = Vec::with_capacity(symbols.len());
        for (index, &symbol) in symbols.iter().enumerate() {
            let mut item = Item { symbol, least: 0, below: u32::MAX };
            match symbol {
                Symbol::Operand(_, level) => (item.least, below) = (level, level),
                Symbol::Rule(rule) if !self.facts.productions[rule].counted => {
                    item.least = if index + 1 == symbols.len() { least } else { 0 };
                    item.below = std::mem::replace(&mut below, u32::MAX);
                }
                _ if reads(symbol) => below = u32::MAX,
                _ => {}
            }
            items.push(item);
        }
        items.reverse();
        items
    }

    /// Reports each state that meets the goal to `is_done`, until that says yes.
    fn search(
        &self,
        mut fresh: Vec<State>,
        goal: Goal,
        is_done: &mut dyn FnMut(&[State], usize) -> bool,
    ) {
        let (mut states, mut queue, mut seen) = (Vec::new(), BinaryHeap::new(), Set::default());
        let shared = if let Goal::Apart(shared) = goal { shared } else { 0 };
        loop {
            for mut state in fresh.drain(..) {
                let size = state.forms[0].len() + state.forms[1].len();
                self.budget.spend(4 + size / 2);
                state.pass_markers();
                let can_match = self.can_match(&state, goal);
                let has_left = shared > 0 && state.matched >= shared && !state.moved_second;
                if size <= LONGEST_FORM && (can_match || has_left) {
                    let least_left = self.least(&state.forms[0]).max(self.least(&state.forms[1]));
                    let total = least_left
                        .saturating_add(state.matched)
                        .saturating_add(state.before)
                        .saturating_add(self.shortest.around(state.within));
                    let unread = if goal == Goal::AnyPrefix { state.forms[1].len() } else { 0 };
                    queue.push(Reverse((
                        (unread, total),
                        least_left + size,
                        states.len(),
                        can_match,
                    )));
                    states.push(state);
                }
            }
            let Some(Reverse((.., index, can_match))) = queue.pop() else { return };
            let state = &states[index];
            let meets_goal = match goal {
                Goal::Same => state.forms.iter().all(Vec::is_empty),
                Goal::Prefix | Goal::AnyPrefix => state.forms[1].is_empty(),
                Goal::Apart(_) => !can_match,
            };
            if self.budget.is_spent() || (meets_goal && is_done(&states, index)) {
                return;
            }
            let reading = |form: &Vec<Item>| {
                form.iter().copied().filter(|item| reads(item.symbol)).collect_vec()
            };
            let key = (
                [reading(&state.forms[0]), reading(&state.forms[1])],
                state.within,
                state.matched.min(shared),
            );
            if can_match && seen.insert(key) {
                let next = State {
                    forms: state.forms.clone(),
                    parent: Some(index),
                    derived: Default::default(),
                    call: None,
                    moved_second: false,
                    ..*state
                };
                self.advance(next, goal, &mut fresh);
            }
        }
    }

    fn least(&self, form: &[Item]) -> usize {
        form.iter()
            .fold(0usize, |sum, item| sum.saturating_add(self.shortest.of_symbol(item.symbol)))
            .min(usize::MAX / 2)
    }

    /// Whether the two forms can start with the same token.
    fn can_match(&self, state: &State, goal: Goal) -> bool {
        let is_over = state.forms[1].is_empty() && (goal.is_prefix() || state.forms[0].is_empty());
        is_over || self.next(state, 0).meets(&self.next(state, 1))
    }

    fn next(&self, state: &State, side: usize) -> TokenSet {
        let Facts { productions, first, follow } = self.facts;
        let mut set = TokenSet::default();
        let mut items = state.forms[side].iter().rev();
        if items.all(|item| first.add_sequence(productions, &[item.symbol], &mut set)) {
            set.add_all(follow.of_rule(state.within));
        }
        set
    }

    fn advance(&self, mut state: State, goal: Goal, fresh: &mut Vec<State>) {
        let accepts =
            |wanted: TokenId, kind| self.facts.productions.accepted[wanted.index()].contains(&kind);
        let head = |side: usize| state.forms[side].last().map(|item| item.symbol);
        let heads = [head(0), head(1)];
        if let Some(side) = heads.iter().position(|head| head.and_then(called).is_some()) {
            self.expand(&state, side, goal, fresh);
        }
        let matched = match (heads, goal.is_prefix()) {
            ([Some(Symbol::Token(wanted)), Some(kind @ Symbol::Token(id))], true) => {
                Some(kind).filter(|_| accepts(wanted, id))
            }
            ([Some(left), Some(right)], _) => Some(left).filter(|_| left == right),
            ([Some(left), None], true) => Some(left),
            _ => return self.enter_calls(&state, goal, fresh),
        };
        if let Some(symbol) = matched {
            state.matched = state.matched.saturating_add(self.shortest.of_symbol(symbol));
            for side in 0..2 {
                state.forms[side].pop();
                state.derived[side].push(symbol);
            }
            fresh.push(state);
        }
    }

    fn expand(&self, state: &State, side: usize, goal: Goal, fresh: &mut Vec<State>) {
        let mut state = State { moved_second: side == 1, ..state.clone() };
        let Some(Item { symbol, least, below }) = state.forms[side].pop() else { return };
        let Some(rule) = called(symbol) else { return };
        let Facts { productions, first, .. } = self.facts;
        let must_match = match goal {
            Goal::Same => true,
            Goal::Prefix | Goal::AnyPrefix => !state.forms[1].is_empty(),
            Goal::Apart(shared) => side == 1 || state.matched < shared,
        };
        if goal == Goal::Prefix && state.forms[1].is_empty() && productions[rule].counted {
            state.before = state.before.saturating_add(DETOUR);
        }
        let alternatives = &productions[rule].alternatives;
        let wanted = (must_match && alternatives.len() > 1).then(|| self.next(&state, 1 - side));
        for alternative in alternatives {
            // Most cannot match, and it is cheaper to see that before they are states.
            let mut starts = TokenSet::default();
            if wanted.as_ref().is_some_and(|wanted| {
                !first.add_sequence(productions, &alternative.symbols, &mut starts)
                    && !starts.meets(wanted)
            }) {
                self.budget.spend(1);
                continue;
            }
            if matches!(alternative.symbols[..], [Symbol::Level(level), ..] if !(least..below).contains(&level))
            {
                continue;
            }
            let mut next = state.clone();
            next.forms[side].push_all(self.items(&alternative.symbols, least, below));
            next.meets_preference[side] |= is_preferred(alternative);
            fresh.push(next);
        }
    }

    fn enter_calls(&self, state: &State, goal: Goal, fresh: &mut Vec<State>) {
        let Facts { productions, follow, .. } = self.facts;
        for &call in follow.calls(state.within) {
            let caller = productions.alternative(call);
            let (before, after) = caller.symbols.split_at(call.index);
            // The operand's own loop has offered every operator already.
            let is_operand = matches!(before[call.index - 1], Symbol::Operand(..));
            let after = self.items(after, 0, if is_operand { 0 } else { u32::MAX });
            let before =
                state.before.saturating_add(self.shortest.of_sequence(&before[..call.index - 1]));
            let mut next = State { within: call.rule, call: Some(call), before, ..state.clone() };
            for side in 0..if goal.is_prefix() { 1 } else { 2 } {
                collect::replace(&mut next.forms[side], 0..0, after.iter().copied());
                next.meets_preference[side] |= is_preferred(caller);
            }
            fresh.push(next);
        }
    }

    /// The shortest input that one side of the state leads to.
    fn derivation(&self, states: &[State], goal: usize, side: usize) -> Option<Derivation> {
        let productions = self.facts.productions;
        let mut path =
            std::iter::successors(Some(&states[goal]), |state| Some(&states[state.parent?]))
                .collect_vec();
        path.reverse();
        let mut after = path.iter().concat_map(|state| &state.derived[side]).copied().collect_vec();
        after.push_all(states[goal].forms[side].iter().rev().map(|item| item.symbol));
        let mut calls = path.iter().filter_map(|state| state.call).collect_vec();
        let mut within = states[goal].within;
        while let Some(call) = self.shortest.nearest_call(within) {
            after.extend(productions.rest(call));
            calls.push(call);
            within = call.rule;
        }
        // A rule that is only looked ahead for is part of no sentence.
        productions.roots.iter().find(|&&root| root == within)?;
        let before = calls
            .iter()
            .rev()
            .concat_map(|&call| &productions.alternative(call).symbols[..call.index - 1]);
        let before = before.copied().collect_vec();
        let expand = |symbols| self.shortest.expand(productions, symbols, LONGEST_DERIVATION);
        let both = expand(&before).zip(expand(&after));
        let length = both.as_ref().map_or(LONGEST_DERIVATION, |(a, b)| a.len() + b.len());
        self.budget.spend(length / 2);
        let (expanded, after) = both?;
        let derivation = Derivation {
            root: within,
            symbols_before: expanded.len(),
            decision_at: self.shortest.of_sequence(&before),
            meets_preference: states[goal].meets_preference[side],
            symbols: [expanded, after].concat(),
        };
        Some(derivation).filter(|it| !it.breaks_a_seal() && self.passes_its_tests(it))
    }

    /// Whether each `&x` and `!x` in it is known to hold.
    fn passes_its_tests(&self, derivation: &Derivation) -> bool {
        let mut tokens = None;
        let mut read = 0;
        derivation.symbols.iter().all(|symbol| {
            read += usize::from(matches!(symbol, Symbol::Token(_)));
            let Symbol::Ahead(rule, is_wanted) = *symbol else { return true };
            let ahead =
                tokens.get_or_insert_with(|| derivation.tokens()).get(read..).unwrap_or_default();
            starts_with(self.facts, rule, ahead, self.budget) == Some(is_wanted)
        })
    }
}

fn is_preferred(alternative: &Alternative) -> bool {
    !alternative.preferences.is_empty()
}

impl State {
    fn pass_markers(&mut self) {
        for (form, derived) in self.forms.iter_mut().zip(&mut self.derived) {
            while let Some(item) = form.pop_if(|item| !reads(item.symbol)) {
                derived.push(item.symbol);
            }
        }
    }
}
