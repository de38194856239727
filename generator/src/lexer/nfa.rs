//! Regular expressions in, an NFA out, by Thompson's construction.

use super::regex::{CharSet, Regex};
use std::collections::HashMap;

pub enum Node {
    /// Reads a character of the set with this index.
    Read {
        set: usize,
        next: usize,
    },
    Fork(Vec<usize>),
    /// The pattern with this index has matched.
    Accept(usize),
}

#[derive(Default)]
pub struct Nfa<'a> {
    pub nodes: Vec<Node>,
    /// No two are the same.
    pub sets: Vec<&'a CharSet>,
    set_indices: HashMap<&'a CharSet, usize>,
}

impl<'a> Nfa<'a> {
    /// Adds a pattern and gives its first node. Its nodes are consecutive, and its `Accept` is the
    /// lowest of them.
    pub fn add(&mut self, regex: &'a Regex, pattern: usize) -> usize {
        let accept = self.push(Node::Accept(pattern));
        self.before(accept, regex)
    }

    /// The pattern that a node is part of.
    pub fn owner(&self, node: usize) -> usize {
        let pattern =
            |node: &Node| if let Node::Accept(index) = node { Some(*index) } else { None };
        self.nodes[..=node].iter().rev().find_map(pattern).unwrap_or_default()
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
            Regex::Sequence(parts) => {
                parts.iter().rfold(next, |next, part| self.before(next, part))
            }
            Regex::Choice(parts) => {
                let firsts = parts.iter().map(|part| self.before(next, part)).collect();
                self.push(Node::Fork(firsts))
            }
            Regex::Repeat { item, least, most: None } => {
                let again = self.push(Node::Fork(Vec::new()));
                let body = self.before(again, item);
                self.nodes[again] = Node::Fork(vec![body, next]);
                let first = if *least == 0 { again } else { body };
                (1..*least).fold(first, |rest, _| self.before(rest, item))
            }
            Regex::Repeat { item, least, most: Some(most) } => {
                let optional = (*least..*most).fold(next, |rest, _| {
                    let body = self.before(rest, item);
                    self.push(Node::Fork(vec![body, next]))
                });
                (0..*least).fold(optional, |rest, _| self.before(rest, item))
            }
        }
    }
}
