//! Regular expressions in, an NFA out, by Thompson's construction.

use super::regex::{CharSet, Regex};
use crate::collect::CollectVec;
use crate::hash::Map;

pub enum Node {
    /// Reads a character of the set with this index.
    Read { set: usize, next: usize },
    /// Goes on at each of these, of which the earlier is preferred.
    Fork(Vec<usize>),
    /// The same, in a lazy repetition.
    LazyFork(Vec<usize>),
    /// The pattern with this index has matched.
    Accept(usize),
}

#[derive(Default)]
pub struct Nfa<'a> {
    pub nodes: Vec<Node>,
    /// The pattern that each node is part of.
    pub owners: Vec<usize>,
    /// Whether each pattern repeats lazily, so that the order of its paths matters.
    pub is_lazy: Vec<bool>,
    /// No two are the same.
    pub sets: Vec<&'a CharSet>,
    set_indices: Map<&'a CharSet, usize>,
}

impl<'a> Nfa<'a> {
    /// Adds the next pattern and gives its first node. Its nodes are consecutive.
    pub fn add(&mut self, regex: &'a Regex) -> usize {
        let pattern = self.is_lazy.len();
        let accept = self.push(Node::Accept(pattern));
        let first = self.before(accept, regex);
        self.owners.resize(self.nodes.len(), pattern);
        self.is_lazy.push(self.nodes[accept..].iter().any(|it| matches!(it, Node::LazyFork(_))));
        first
    }

    fn intern(&mut self, set: &'a CharSet) -> usize {
        *self.set_indices.entry(set).or_insert_with(|| {
            self.sets.push(set);
            self.sets.len() - 1
        })
    }

    fn push(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// A node that matches `regex` and goes on at `next`.
    fn before(&mut self, next: usize, regex: &'a Regex) -> usize {
        match regex {
            Regex::Set(set) => {
                let set = self.intern(set);
                self.push(Node::Read { set, next })
            }
            Regex::Call(_) | Regex::End => unreachable!("such a pattern is walked"),
            Regex::Sequence(parts) => {
                parts.iter().rfold(next, |next, part| self.before(next, part))
            }
            Regex::Choice(parts) => {
                let firsts = parts.iter().map(|part| self.before(next, part)).collect_vec();
                self.push(Node::Fork(firsts))
            }
            Regex::Repeat { item, least, most: None, is_lazy } => {
                let again = self.push(Node::Fork(Vec::new()));
                let body = self.before(again, item);
                self.nodes[again] = repeat_or_leave(body, next, *is_lazy);
                let first = if *least == 0 { again } else { body };
                (1..*least).fold(first, |rest, _| self.before(rest, item))
            }
            Regex::Repeat { item, least, most: Some(most), is_lazy } => {
                let optional = (*least..*most).fold(next, |rest, _| {
                    let body = self.before(rest, item);
                    self.push(repeat_or_leave(body, next, *is_lazy))
                });
                (0..*least).fold(optional, |rest, _| self.before(rest, item))
            }
        }
    }
}

fn repeat_or_leave(body: usize, next: usize, is_lazy: bool) -> Node {
    if is_lazy { Node::LazyFork(vec![next, body]) } else { Node::Fork(vec![body, next]) }
}
