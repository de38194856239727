//! Patterns in, a DFA out, by the subset construction, within limits of size and work.

use super::Candidate;
use super::alphabet::Alphabet;
use super::dfa::{Dfa, State};
use super::nfa::{Nfa, Node};
use crate::diagnostic::{Diagnostic, Location};
use crate::sorted::SortedMap;
use std::collections::HashMap;

/// The tables hold states and classes in 16 bits.
const MOST_STATES: usize = 65_000;
const MOST_NODES: usize = 1_000_000;
const MOST_MOVES: usize = 500_000;
const MOST_STEPS: usize = 10_000_000;

/// A DFA whose states are in the order of their shortest texts.
pub struct Subsets {
    pub dfa: Dfa,
    /// The patterns that have matched in each state, the winner first.
    pub matches: Vec<Vec<usize>>,
    /// The state and the class by which each state was first reached.
    parents: Vec<Option<(usize, usize)>>,
}

impl Subsets {
    /// A shortest text that leads to the state.
    pub fn example(&self, state: usize) -> String {
        let path = std::iter::successors(self.parents[state], |&(parent, _)| self.parents[parent]);
        let backwards: Vec<_> = path.map(|(_, class)| self.dfa.alphabet.example(class)).collect();
        backwards.into_iter().rev().collect()
    }
}

pub fn build(candidates: &[Candidate], modes: usize) -> Result<Subsets, Diagnostic> {
    let location = |index: usize| candidates[index].outcome.pattern.location;
    let mut nfa = Nfa::default();
    let mut firsts = vec![Vec::new(); modes];
    for (index, candidate) in candidates.iter().enumerate() {
        firsts[candidate.outcome.mode].push(nfa.add(&candidate.regex, index));
        if nfa.nodes.len() > MOST_NODES {
            return Err(too_large(location(index), MOST_NODES, "NFA states"));
        }
    }
    let (alphabet, classes_of_sets) = Alphabet::new(&nfa.sets, MOST_STEPS)
        .filter(|(alphabet, _)| alphabet.classes <= MOST_STATES)
        .ok_or_else(|| too_large(Location::Whole, MOST_STATES, "classes of characters"))?;

    let mut builder = Builder {
        nfa: &nfa,
        classes_of_sets,
        subsets: Vec::new(),
        indices: HashMap::new(),
        parents: Vec::new(),
        reached: vec![Vec::new(); alphabet.classes],
        visited_at: vec![0; nfa.nodes.len()],
        steps: 0,
    };
    let starts = firsts.iter().map(|nodes| builder.state(nodes, None)).collect();
    let (mut states, mut matches, mut moves) = (Vec::new(), Vec::new(), 0);
    while states.len() < builder.subsets.len() {
        let (state, matched) = builder.expand(states.len());
        moves += state.moves.len();
        let limits = [
            (builder.subsets.len(), MOST_STATES, "DFA states"),
            (moves, MOST_MOVES, "moves between DFA states"),
            (builder.steps, MOST_STEPS, "steps to build"),
        ];
        if let Some((_, limit, what)) = limits.into_iter().find(|(count, most, _)| count > most) {
            let culprit = builder.largest_part(states.len());
            return Err(too_large(culprit.map_or(Location::Whole, location), limit, what));
        }
        states.push(state);
        matches.push(matched);
    }
    Ok(Subsets { dfa: Dfa { alphabet, states, starts }, matches, parents: builder.parents })
}

fn too_large(location: Location, limit: usize, what: &str) -> Diagnostic {
    Diagnostic::error(
        location,
        format!("the lexer is too large: it needs more than {limit} {what}"),
    )
    .here("the limit was reached here")
    .help("repeat with `+` or `*` instead of a count, and check the length in a `=>?` action")
}

struct Builder<'a> {
    nfa: &'a Nfa<'a>,
    classes_of_sets: Vec<Vec<usize>>,
    /// The nodes of each state, in order and without forks.
    subsets: Vec<Vec<usize>>,
    indices: HashMap<Vec<usize>, usize>,
    parents: Vec<Option<(usize, usize)>>,
    /// The nodes that each class leads to from the state in hand.
    reached: Vec<Vec<usize>>,
    /// The value of `steps` when a closure last visited each node.
    visited_at: Vec<usize>,
    steps: usize,
}

impl Builder<'_> {
    /// The state for the closure of these nodes.
    fn state(&mut self, nodes: &[usize], parent: Option<(usize, usize)>) -> usize {
        let began = self.steps;
        let (mut subset, mut pending) = (Vec::new(), nodes.to_vec());
        while let Some(node) = pending.pop() {
            self.steps += 1;
            if self.visited_at[node] <= began {
                self.visited_at[node] = self.steps;
                match &self.nfa.nodes[node] {
                    Node::Fork(nexts) => pending.extend_from_slice(nexts),
                    Node::Read { .. } | Node::Accept(_) => subset.push(node),
                }
            }
        }
        subset.sort_unstable();
        *self.indices.entry(subset).or_insert_with_key(|subset| {
            self.subsets.push(subset.clone());
            self.parents.push(parent);
            self.subsets.len() - 1
        })
    }

    /// A state's moves, and the patterns that have matched in it. It stops early once out of steps.
    fn expand(&mut self, state: usize) -> (State, Vec<usize>) {
        let (mut classes, mut matched) = (Vec::new(), Vec::new());
        for &node in &self.subsets[state] {
            match self.nfa.nodes[node] {
                Node::Read { set, next } if self.steps <= MOST_STEPS => {
                    self.steps += self.classes_of_sets[set].len();
                    for &class in &self.classes_of_sets[set] {
                        if self.reached[class].is_empty() {
                            classes.push(class);
                        }
                        self.reached[class].push(next);
                    }
                }
                Node::Accept(pattern) => matched.push(pattern),
                Node::Read { .. } | Node::Fork(_) => {}
            }
        }
        classes.sort_unstable();
        let mut moves = Vec::new();
        let (mut last_nodes, mut target) = (Vec::new(), 0);
        for class in classes {
            let nodes = std::mem::take(&mut self.reached[class]);
            if nodes != last_nodes && self.steps <= MOST_STEPS {
                target = self.state(&nodes, Some((state, class)));
                last_nodes = nodes;
            }
            moves.push((class, target));
        }
        (State { moves, accepts: matched.first().copied() }, matched)
    }

    /// The pattern that has the most nodes in a sample of the state's.
    fn largest_part(&self, state: usize) -> Option<usize> {
        let nodes = &self.subsets[state];
        let mut counts = SortedMap::default();
        for &node in nodes.iter().step_by(nodes.len() / 16 + 1) {
            *counts.get_or_insert_with(self.nfa.owner(node), || 0) += 1;
        }
        counts.into_iter().max_by_key(|&(_, count)| count).map(|(pattern, _)| pattern)
    }
}
