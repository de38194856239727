//! A DFA in, the smallest that accepts the same out.
//!
//! This is Hopcroft's refinement in its form for a DFA with missing moves: groups of moves split the
//! states by whether they have such a move, and groups of states split the moves that enter them.

use super::dfa::{Dfa, State};
use crate::collect::CollectVec;
use std::ops::Range;

pub fn minimize(dfa: &Dfa) -> Dfa {
    let (mut sources, mut classes) = (Vec::new(), Vec::new());
    let mut entering = vec![Vec::new(); dfa.states.len()];
    for (source, state) in dfa.states.iter().enumerate() {
        for &(class, target) in &state.moves {
            entering[target].push(sources.len());
            sources.push(source);
            classes.push(class);
        }
    }
    let outcome = |state: &State| state.accepts.map_or(0, |outcome| outcome + 1);
    let mut states = Partition::new(&dfa.states.iter().map(outcome).collect_vec());
    let mut moves = Partition::new(&classes);

    // One group of states need not split anything: the others together do its work.
    let (mut next_states, mut next_moves) = (1, 0);
    while next_moves < moves.groups.len() {
        states.split(moves.members(next_moves).iter().map(|&entry| sources[entry]));
        next_moves += 1;
        while next_states < states.groups.len() {
            let members = states.members(next_states).iter();
            moves.split(members.concat_map(|&state| &entering[state]).copied());
            next_states += 1;
        }
    }

    // The first state of each group stands for it, which keeps the order of distance.
    let mut numbers = vec![None; states.groups.len()];
    let mut kept = Vec::new();
    let mut renumbered = Vec::new();
    for (state, &group) in dfa.states.iter().zip(&states.group_of) {
        renumbered.push(*numbers[group].get_or_insert_with(|| {
            kept.push(state.clone());
            kept.len() - 1
        }));
    }
    for (_, target) in kept.iter_mut().concat_map(|state| &mut state.moves) {
        *target = renumbered[*target];
    }
    let starts = dfa.starts.iter().map(|&start| renumbered[start]).collect_vec();
    Dfa { alphabet: dfa.alphabet.clone(), states: kept, starts }
}

/// The numbers below some bound, in groups that can be split.
struct Partition {
    /// The members of each group stand together.
    items: Vec<usize>,
    groups: Vec<Range<usize>>,
    place_of: Vec<usize>,
    group_of: Vec<usize>,
    /// During a split, how many items at the front of each group are chosen.
    chosen: Vec<usize>,
}

impl Partition {
    /// Items with the same key start in one group.
    fn new(keys: &[usize]) -> Self {
        let mut buckets = vec![Vec::new(); keys.iter().max().map_or(0, |most| most + 1)];
        for (item, &key) in keys.iter().enumerate() {
            buckets[key].push(item);
        }
        let (mut items, mut groups) = (Vec::new(), Vec::new());
        let (mut place_of, mut group_of) = (vec![0; keys.len()], vec![0; keys.len()]);
        for bucket in buckets.into_iter().filter(|bucket| !bucket.is_empty()) {
            let start = items.len();
            for item in bucket {
                (place_of[item], group_of[item]) = (items.len(), groups.len());
                items.push(item);
            }
            groups.push(start..items.len());
        }
        Self { items, groups, place_of, group_of, chosen: vec![0; keys.len()] }
    }

    fn members(&self, group: usize) -> &[usize] {
        &self.items[self.groups[group].clone()]
    }

    /// Parts the chosen items, all different, from the rest of their groups. The smaller part of
    /// each becomes a new group.
    fn split(&mut self, chosen: impl Iterator<Item = usize>) {
        let mut touched = Vec::new();
        for item in chosen {
            let group = self.group_of[item];
            if self.chosen[group] == 0 {
                touched.push(group);
            }
            let (from, to) = (self.place_of[item], self.groups[group].start + self.chosen[group]);
            let other = self.items[to];
            (self.items[from], self.items[to]) = (other, item);
            (self.place_of[other], self.place_of[item]) = (from, to);
            self.chosen[group] += 1;
        }
        for group in touched {
            let Range { start, end } = self.groups[group];
            let middle = start + std::mem::take(&mut self.chosen[group]);
            if middle == end {
                continue;
            }
            let (front, back) = (start..middle, middle..end);
            let (smaller, larger) =
                if front.len() <= back.len() { (front, back) } else { (back, front) };
            for &item in &self.items[smaller.clone()] {
                self.group_of[item] = self.groups.len();
            }
            self.groups[group] = larger;
            self.groups.push(smaller);
        }
    }
}
