//! The DFA, and questions about its shape.

use super::alphabet::Alphabet;
use crate::collect::CollectVec;
use crate::graph;

#[derive(Clone, Debug, Default)]
pub struct Dfa {
    pub alphabet: Alphabet,
    /// In the order of their distance from a start.
    pub states: Vec<State>,
    /// The start state of each mode.
    pub starts: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct State {
    /// Each class that the state can read, in order, and the state that it leads to.
    pub moves: Vec<(usize, usize)>,
    /// The outcome that wins if the text ends here.
    pub accepts: Option<usize>,
}

impl State {
    pub fn target(&self, class: usize) -> Option<usize> {
        let at = self.moves.binary_search_by_key(&class, |&(class, _)| class).ok()?;
        Some(self.moves[at].1)
    }

    fn targets(&self) -> Vec<usize> {
        self.moves.iter().map(|&(_, target)| target).collect_vec()
    }
}

impl Dfa {
    pub fn step(&self, state: usize, c: char) -> Option<usize> {
        self.states[state].target(self.alphabet.class_of(c))
    }

    /// For each state, those that it leads to in one move.
    pub fn targets(&self) -> Vec<Vec<usize>> {
        self.states.iter().map(State::targets).collect_vec()
    }

    /// For each state, those that lead to it in one move, each once.
    pub fn sources(&self) -> Vec<Vec<usize>> {
        let mut sources = vec![Vec::new(); self.states.len()];
        for (from, state) in self.states.iter().enumerate() {
            for &(_, target) in &state.moves {
                if sources[target].last() != Some(&from) {
                    sources[target].push(from);
                }
            }
        }
        sources
    }

    /// For each state that lies on a cycle, a number that it shares with all on a cycle with it.
    pub fn cycles(&self) -> Vec<Option<usize>> {
        self.cycles_among(&|_| true)
    }

    /// Whether each state lies on a cycle that accepts nothing, where a match can fail after any
    /// length.
    pub fn on_non_accepting_cycle(&self) -> Vec<bool> {
        let cycles = self.cycles_among(&|state| state.accepts.is_none());
        cycles.iter().map(Option::is_some).collect_vec()
    }

    fn cycles_among(&self, counts: &dyn Fn(&State) -> bool) -> Vec<Option<usize>> {
        let targets = |state| if counts(state) { State::targets(state) } else { Vec::new() };
        let edges = self.states.iter().map(targets).collect_vec();
        graph::membership(&graph::cycles(&edges), edges.len())
    }

    /// Whether each state is marked or comes after one that is.
    pub fn reached_from(&self, marked: Vec<bool>) -> Vec<bool> {
        spread(marked, &self.targets())
    }

    /// Whether each state is marked or comes before one that is.
    pub fn leading_to(&self, marked: Vec<bool>) -> Vec<bool> {
        spread(marked, &self.sources())
    }
}

fn spread(mut marked: Vec<bool>, edges: &[Vec<usize>]) -> Vec<bool> {
    let mut pending = (0..marked.len()).filter(|&state| marked[state]).collect_vec();
    while let Some(state) = pending.pop() {
        for &next in &edges[state] {
            if !std::mem::replace(&mut marked[next], true) {
                pending.push(next);
            }
        }
    }
    marked
}
