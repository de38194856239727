//! Patterns in, a DFA out, by the subset construction, within limits of size and work.
//!
//! The paths through a lazy pattern keep their order of preference. Once one of them has matched, the
//! later ones that have come through a lazy repetition are dropped.

use super::Candidate;
use super::alphabet::Alphabet;
use super::dfa::{Dfa, State};
use super::nfa::{Nfa, Node};
use crate::collect::{CollectVec, PushAll};
use crate::diagnostic::{Diagnostic, Location};
use crate::hash::Map;
use crate::sorted::{self, SortedMap};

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
        let backwards = path.map(|(_, class)| self.dfa.alphabet.example(class)).collect_vec();
        backwards.into_iter().rev().collect()
    }
}

pub fn build(candidates: &[Candidate], modes: usize) -> Result<Subsets, Diagnostic> {
    let location = |index: usize| candidates[index].outcome.pattern.location;
    let mut nfa = Nfa::default();
    let mut firsts = vec![Vec::new(); modes];
    for (index, candidate) in candidates.iter().enumerate() {
        firsts[candidate.outcome.mode].push(2 * nfa.add(&candidate.regex));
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
        indices: Map::default(),
        parents: Vec::new(),
        reached: vec![Vec::new(); alphabet.classes],
        visited_at: vec![0; 2 * nfa.nodes.len()],
        has_lazy: nfa.is_lazy.contains(&true),
        steps: 0,
    };
    let starts = firsts.iter().map(|nodes| builder.state(nodes, None)).collect_vec();
    let (mut states, mut matches, mut moves) = (Vec::new(), Vec::new(), 0);
    while states.len() < builder.subsets.len() {
        let opening = builder.opening(states.len(), candidates);
        let (state, matched) = match opening {
            Some(opening) => (State { moves: Vec::new(), accepts: Some(opening) }, vec![opening]),
            None => builder.expand(states.len()),
        };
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

/// Twice a node, plus 1 if the way to it has come through a lazy repetition. A bare number hashes and
/// sorts fast even in a macro.
type Path = usize;

struct Builder<'a> {
    nfa: &'a Nfa<'a>,
    classes_of_sets: Vec<Vec<usize>>,
    /// The paths of each state, pattern by pattern and without forks.
    subsets: Vec<Vec<Path>>,
    indices: Map<Vec<Path>, usize>,
    parents: Vec<Option<(usize, usize)>>,
    /// The paths that each class leads to from the state in hand.
    reached: Vec<Vec<Path>>,
    /// The value of `steps` when a closure last visited each path.
    visited_at: Vec<usize>,
    has_lazy: bool,
    steps: usize,
}

impl Builder<'_> {
    /// The state for the closure of these paths.
    fn state(&mut self, paths: &[Path], parent: Option<(usize, usize)>) -> usize {
        let (began, Nfa { nodes, owners, is_lazy, .. }) = (self.steps, self.nfa);
        let (mut subset, mut pending, mut matched) = (Vec::new(), paths.to_vec(), None);
        pending.reverse();
        while let Some(path) = pending.pop() {
            self.steps += 1;
            if self.visited_at[path] > began {
                continue;
            }
            self.visited_at[path] = self.steps;
            let (node, lazy) = (path / 2, path % 2);
            match &nodes[node] {
                Node::Fork(nexts) => pending.push_all(nexts.iter().rev().map(|it| 2 * it + lazy)),
                Node::LazyFork(nexts) => pending.push_all(nexts.iter().rev().map(|it| 2 * it + 1)),
                Node::Read { .. } if lazy == 1 && matched == Some(owners[node]) => {}
                Node::Read { .. } => subset.push(path),
                Node::Accept(pattern) if matched == Some(*pattern) => {}
                Node::Accept(pattern) => {
                    matched = Some(*pattern);
                    subset.push(2 * node);
                }
            }
        }
        if self.has_lazy {
            sorted::sort_by_key(&mut subset, |&path| {
                let owner = owners[path / 2];
                (owner, if is_lazy[owner] { 0 } else { path })
            });
        } else {
            subset.sort_unstable();
        }
        *self.indices.entry(subset).or_insert_with_key(|subset| {
            self.subsets.push(subset.clone());
            self.parents.push(parent);
            self.subsets.len() - 1
        })
    }

    /// The opening of a walk that has matched in the state. The DFA reads no further then.
    fn opening(&self, state: usize, candidates: &[Candidate]) -> Option<usize> {
        // Openings come last among the candidates.
        candidates.last().filter(|last| !last.outcome.walk.is_empty())?;
        self.subsets[state].iter().find_map(|&path| match self.nfa.nodes[path / 2] {
            Node::Accept(pattern) if !candidates[pattern].outcome.walk.is_empty() => Some(pattern),
            _ => None,
        })
    }

    /// A state's moves, and the patterns that have matched in it. It stops early once out of steps.
    fn expand(&mut self, state: usize) -> (State, Vec<usize>) {
        let (mut classes, mut matched) = (Vec::new(), Vec::new());
        for &path in &self.subsets[state] {
            match self.nfa.nodes[path / 2] {
                Node::Read { set, next } if self.steps <= MOST_STEPS => {
                    self.steps += self.classes_of_sets[set].len();
                    for &class in &self.classes_of_sets[set] {
                        if self.reached[class].is_empty() {
                            classes.push(class);
                        }
                        self.reached[class].push(2 * next + path % 2);
                    }
                }
                Node::Accept(pattern) => matched.push(pattern),
                Node::Read { .. } | Node::Fork(_) | Node::LazyFork(_) => {}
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
        for &path in nodes.iter().step_by(nodes.len() / 16 + 1) {
            *counts.get_or_insert_with(self.nfa.owners[path / 2], || 0) += 1;
        }
        counts.into_iter().max_by_key(|&(_, count)| count).map(|(pattern, _)| pattern)
    }
}
