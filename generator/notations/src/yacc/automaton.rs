//! An augmented grammar in; its LALR(1) automaton out, with no conflict settled.
//!
//! The states are the LR(0) collection, and the lookaheads are DeRemer and Pennello's. For some
//! terminals, states can be kept apart as in canonical LR(1): an item then carries each of those that
//! may follow it.

use super::analysis::Analysis;
use super::file::Symbol;
use crate::cursor::Read;
use crate::diagnostic::{Diagnostic, Location};
use crate::hash::{Map, Set};
use foresee_grammar::analysis::token_set::{TokenSet, gather};
use foresee_grammar::lower::TokenId;

/// The most symbols in the items of all states together.
const MOST_SYMBOLS: usize = 20_000_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Item {
    production: u32,
    dot: u32,
    lookahead: Option<TokenId>,
}

#[derive(Default)]
pub struct State {
    /// Sorted by symbol.
    pub transitions: Vec<(Symbol, usize)>,
    /// In the order of the productions, each with its lookaheads.
    pub reductions: Vec<(usize, TokenSet)>,
    /// The state and the symbol that lead here on a shortest path from a start.
    pub reached_by: Option<(usize, Symbol)>,
    /// Whether the parser stops here, having read the end of input.
    pub accepts: bool,
    /// The index among all gotos of the first of this state.
    first_goto: usize,
    /// How many of the transitions, the first ones, are on terminals.
    shifts: usize,
}

impl State {
    pub fn shifted(&self) -> TokenSet {
        let mut set = TokenSet::default();
        for &(symbol, _) in &self.transitions[..self.shifts] {
            if let Symbol::Terminal(token) = symbol {
                set.insert(token);
            }
        }
        set
    }

    fn index_of(&self, symbol: Symbol) -> usize {
        self.transitions.partition_point(|it| it.0 < symbol)
    }
}

/// A transition on a nonterminal.
#[derive(Clone, Copy)]
pub struct Goto {
    pub from: usize,
    pub nonterminal: usize,
    pub to: usize,
}

pub struct Automaton {
    /// The first ones are the initial states, one for each start.
    pub states: Vec<State>,
    pub gotos: Vec<Goto>,
}

impl Automaton {
    /// With no terminals to keep `apart`, this is LALR(1).
    pub fn new(analysis: &Analysis, apart: &TokenSet) -> Read<Self> {
        let (mut states, mut gotos) = (collection(analysis, apart)?, Vec::new());
        for (from, state) in states.iter_mut().enumerate() {
            (state.first_goto, state.shifts) =
                (gotos.len(), state.index_of(Symbol::Nonterminal(0)));
            for &(symbol, to) in &state.transitions[state.shifts..] {
                if let Symbol::Nonterminal(nonterminal) = symbol {
                    gotos.push(Goto { from, nonterminal, to });
                }
            }
        }
        let mut automaton = Self { states, gotos };
        automaton.add_lookaheads(analysis);
        Ok(automaton)
    }

    /// Where a transition that the state has leads, and its index if it is a goto.
    pub fn step(&self, from: usize, symbol: Symbol) -> (usize, Option<usize>) {
        let state = &self.states[from];
        let index = state.index_of(symbol);
        let goto = index.checked_sub(state.shifts).map(|it| state.first_goto + it);
        (state.transitions[index].1, goto)
    }

    fn add_lookaheads(&mut self, analysis: &Analysis) {
        let shifted: Vec<_> = self.states.iter().map(State::shifted).collect();
        let mut follow: Vec<_> = self.gotos.iter().map(|it| shifted[it.to].clone()).collect();
        let reads = |goto: &Goto| {
            let state = &self.states[goto.to];
            let all = state.first_goto..state.first_goto + state.transitions.len() - state.shifts;
            all.filter(|&next| analysis.is_nullable[self.gotos[next].nonterminal]).collect()
        };
        gather(&mut follow, &self.gotos.iter().map(reads).collect::<Vec<_>>());

        let (mut includes, mut lookback) = (vec![Vec::new(); self.gotos.len()], Vec::new());
        for (outer, goto) in self.gotos.iter().enumerate() {
            for &production in &analysis.productions[goto.nonterminal] {
                let (body, mut state) = (&analysis.bodies[production], goto.from);
                let last_solid = body.iter().rposition(|&it| !analysis.can_be_empty(it));
                for (at, &symbol) in body.iter().enumerate() {
                    let (next, inner) = self.step(state, symbol);
                    if let Some(inner) = inner.filter(|_| Some(at) >= last_solid) {
                        includes[inner].push(outer);
                    }
                    state = next;
                }
                // A state that can do nothing else needs no lookahead.
                if self.states[state].shifts > 0 || self.states[state].reductions.len() > 1 {
                    lookback.push((state, production, outer));
                }
            }
        }
        gather(&mut follow, &includes);
        for (state, production, goto) in lookback {
            let reductions = &mut self.states[state].reductions;
            let index = reductions.partition_point(|it| it.0 < production);
            reductions[index].1.add_all(&follow[goto]);
        }
    }
}

/// The states, without their lookaheads.
fn collection(analysis: &Analysis, apart: &TokenSet) -> Read<Vec<State>> {
    let accepts = analysis.first_accept..analysis.bodies.len();
    let mut kernels: Vec<_> =
        accepts.map(|it| vec![Item { production: it as u32, dot: 0, lookahead: None }]).collect();
    let mut states: Vec<_> = kernels.iter().map(|_| State::default()).collect();
    let (mut ids, mut symbols, mut current) = (Map::<Vec<Item>, usize>::default(), 0, 0);
    while let Some(kernel) = kernels.get_mut(current) {
        let (mut moves, mut reduced) = (Vec::new(), Vec::new());
        for item in closure(analysis, std::mem::take(kernel), apart, &mut symbols)? {
            match analysis.bodies[item.production as usize].get(item.dot as usize) {
                Some(&symbol) => moves.push((symbol, Item { dot: item.dot + 1, ..item })),
                None if item.production as usize >= analysis.first_accept => {
                    states[current].accepts = true
                }
                None => reduced.push(item.production as usize),
            }
        }
        reduced.sort_unstable();
        reduced.dedup();
        states[current].reductions =
            reduced.into_iter().map(|it| (it, TokenSet::default())).collect();
        moves.sort_unstable();
        for group in moves.chunk_by(|one, other| one.0 == other.0) {
            let (symbol, kernel) = (group[0].0, group.iter().map(|it| it.1).collect());
            let target = *ids.entry(kernel).or_insert_with_key(|kernel| {
                kernels.push(kernel.clone());
                states.push(State { reached_by: Some((current, symbol)), ..State::default() });
                states.len() - 1
            });
            states[current].transitions.push((symbol, target));
        }
        current += 1;
    }
    Ok(states)
}

/// `symbols` counts the work, here and in the passes that follow each item to its end.
fn closure(
    analysis: &Analysis,
    mut items: Vec<Item>,
    apart: &TokenSet,
    symbols: &mut usize,
) -> Read<Vec<Item>> {
    let (mut entered, mut next, is_lr0) = (Set::default(), 0, apart.count() == 0);
    while let Some(&Item { production, dot, lookahead }) = items.get(next) {
        next += 1;
        let body = &analysis.bodies[production as usize];
        *symbols += if dot == 0 { body.len() + 1 } else { 1 };
        if *symbols > MOST_SYMBOLS {
            return Err(too_large(is_lr0));
        }
        let [Symbol::Nonterminal(callee), rest @ ..] = &body[dot as usize..] else { continue };
        let mut enter = |lookahead| {
            if entered.insert((*callee, lookahead)) {
                // Its goto gets a set of terminals.
                *symbols += analysis.terminals / 64;
                let item = |&it: &usize| Item { production: it as u32, dot: 0, lookahead };
                items.extend(analysis.productions[*callee].iter().map(item));
            }
        };
        enter(None);
        if !is_lr0 {
            let mut first = TokenSet::default();
            if analysis.add_first(rest, &mut first) {
                enter(lookahead);
            }
            first.common(apart).tokens().into_iter().map(Some).for_each(enter);
        }
    }
    Ok(items)
}

fn too_large(is_lr0: bool) -> Diagnostic {
    let message = format!("the LR automaton of this file needs more than {MOST_SYMBOLS} symbols");
    let error = Diagnostic::error(Location::Whole, message);
    if is_lr0 { error } else { error.help("without `%define lr.type` it is much smaller") }
}
