//! The triple construction: `[p,X,q]` derives what the automaton reads as it goes from p to q and
//! pops X for good.

use super::automaton::{Automaton, Move};
use super::normalize::normalize;
use crate::budget::Budget;
use crate::failure::Outcome;
use crate::textbook::grammar::{Body, Grammar, Rule, Symbol, Terminal};
use crate::textbook::names::Names;
use std::collections::{BTreeSet, HashMap, HashSet};

/// For a state and the symbol on top, the states in which that symbol can be popped.
type Exits = HashMap<(usize, usize), BTreeSet<usize>>;

/// With `all`, every production of the construction, so that some rules may have none. Otherwise
/// only those that a sentence needs; the start rule has none if the language is empty.
pub fn to_grammar(given: &Automaton, all: bool, budget: &Budget) -> Outcome<Grammar> {
    let automaton = &normalize(given, budget)?;
    let mut names = Names::new(&automaton.inputs.names);
    let start = Rule { name: names.claim("S"), alternatives: Vec::new() };
    let mut builder = Builder {
        automaton,
        budget,
        exits: if all { None } else { Some(find_exits(automaton, budget)?) },
        every_state: (0..automaton.states.names.len()).collect(),
        names,
        rules: vec![start],
        triples: Vec::new(),
        indexes: HashMap::new(),
    };
    for to in builder.exits(automaton.start, automaton.start_stack[0]).collect::<Vec<_>>() {
        let triple = builder.triple([automaton.start, automaton.start_stack[0], to])?;
        builder.rules[0].alternatives.push(vec![triple]);
    }
    let mut moves = HashMap::<_, Vec<_>>::new();
    for step in &automaton.moves {
        moves.entry((step.from, step.pop[0])).or_default().push(step);
        for to in (0..automaton.states.names.len()).filter(|_| all) {
            builder.triple([step.from, step.pop[0], to])?;
        }
    }
    let mut next = 0;
    while let Some(&[from, top, to]) = builder.triples.get(next) {
        next += 1;
        for step in moves.get(&(from, top)).into_iter().flatten() {
            let bodies = builder.bodies(step, to)?;
            builder.rules[next].alternatives.extend(bodies);
        }
    }
    Ok(Grammar::new(automaton.inputs.names.clone(), builder.rules, vec![0]))
}

fn find_exits(automaton: &Automaton, budget: &Budget) -> Outcome<Exits> {
    let mut exits = Exits::new();
    // For a state and a symbol, the moves whose exits depend on theirs.
    let mut watchers = HashMap::<_, HashSet<usize>>::new();
    let mut agenda: BTreeSet<_> = (0..automaton.moves.len()).collect();
    while let Some(index) = agenda.pop_last() {
        let step = &automaton.moves[index];
        let mut states = BTreeSet::from([step.to]);
        for &symbol in &step.push {
            for state in std::mem::take(&mut states) {
                watchers.entry((state, symbol)).or_default().insert(index);
                let found = exits.get(&(state, symbol));
                budget.store(2 * found.map_or(0, BTreeSet::len))?;
                states.extend(found.into_iter().flatten());
            }
        }
        let key = (step.from, step.pop[0]);
        let known = exits.entry(key).or_default();
        if !states.is_subset(known) {
            known.extend(states);
            agenda.extend(watchers.get(&key).into_iter().flatten());
        }
    }
    Ok(exits)
}

struct Builder<'a> {
    automaton: &'a Automaton,
    budget: &'a Budget,
    /// `None` takes every state for an exit.
    exits: Option<Exits>,
    every_state: BTreeSet<usize>,
    names: Names,
    /// The start rule, then one for each triple.
    rules: Vec<Rule>,
    triples: Vec<[usize; 3]>,
    indexes: HashMap<[usize; 3], usize>,
}

impl Builder<'_> {
    fn exits(&self, state: usize, top: usize) -> impl Iterator<Item = usize> {
        let exits =
            self.exits.as_ref().map_or(Some(&self.every_state), |exits| exits.get(&(state, top)));
        exits.into_iter().flatten().copied()
    }

    fn triple(&mut self, triple: [usize; 3]) -> Outcome<Symbol> {
        self.budget.spend(Budget::ENTRY / 2)?;
        let index = *self.indexes.entry(triple).or_insert(self.rules.len());
        if index == self.rules.len() {
            self.budget.store(4 * Budget::ENTRY)?;
            let Automaton { states, symbols, .. } = self.automaton;
            let [from, top, to] = triple;
            let name =
                format!("[{},{},{}]", states.names[from], symbols.names[top], states.names[to]);
            self.rules.push(Rule { name: self.names.claim_head(&name), alternatives: Vec::new() });
            self.triples.push(triple);
        }
        Ok(Symbol::of_rule(index))
    }

    /// One body for each chain of states in which the pushed symbols are popped, the last being `to`.
    fn bodies(&mut self, step: &Move, to: usize) -> Outcome<Vec<Body>> {
        let mut chains = vec![vec![step.to]];
        for (place, &symbol) in step.push.iter().enumerate() {
            for chain in std::mem::take(&mut chains) {
                for state in self.exits(chain[place], symbol) {
                    self.budget.spend(1)?;
                    if place + 1 < step.push.len() || state == to {
                        self.budget.store(chain.len())?;
                        chains.push([&chain[..], &[state]].concat());
                    }
                }
            }
        }
        chains.retain(|chain| chain.last() == Some(&to));
        let bodies = chains.into_iter().map(|chain| {
            let read = step.input.map(|input| Ok(Symbol::Terminal(input as Terminal)));
            let pops = chain
                .windows(2)
                .zip(&step.push)
                .map(|(ends, &top)| self.triple([ends[0], top, ends[1]]));
            read.into_iter().chain(pops).collect()
        });
        bodies.collect()
    }
}
