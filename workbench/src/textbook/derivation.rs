//! A parse tree, and the two derivations that it stands for.

use super::grammar::{Body, Grammar, Production, Symbol};
use crate::budget::Budget;
use crate::failure::Outcome;
use std::ops::Range;

pub struct Node {
    pub symbol: Symbol,
    /// `None` for a terminal.
    pub production: Option<Production>,
    pub children: Range<usize>,
}

/// The root comes first, and children after their parent.
pub struct ParseTree {
    pub nodes: Vec<Node>,
}

impl ParseTree {
    /// From the productions of a whole leftmost derivation.
    pub fn new(grammar: &Grammar, leftmost: &[Production]) -> Self {
        let leaf = |symbol| Node { symbol, production: None, children: 0..0 };
        let (mut nodes, mut open) = (vec![leaf(Symbol::of_rule(grammar.start()))], vec![0]);
        for &production in leftmost {
            let Some(node) = open.pop() else { break };
            let children = nodes.len()..nodes.len() + grammar.body(production).len();
            nodes.extend(grammar.body(production).iter().copied().map(leaf));
            open.extend(
                children.clone().rev().filter(|&child| nodes[child].symbol.rule().is_some()),
            );
            nodes[node] =
                Node { symbol: nodes[node].symbol, production: Some(production), children };
        }
        Self { nodes }
    }

    /// Each production of the leftmost or the rightmost derivation, with the form that it gives.
    pub fn derivation(&self, rightmost: bool, budget: &Budget) -> Outcome<Vec<(Production, Body)>> {
        let (mut form, mut steps) = (vec![0], Vec::new());
        loop {
            let is_open = |&node: &usize| self.nodes[node].production.is_some();
            let place = if rightmost {
                form.iter().rposition(is_open)
            } else {
                form.iter().position(is_open)
            };
            let Some(place) = place else { return Ok(steps) };
            let node = &self.nodes[form[place]];
            form.splice(place..=place, node.children.clone());
            budget.store(2 * form.len())?;
            let symbols = form.iter().map(|&node| self.nodes[node].symbol).collect();
            steps.extend(node.production.map(|production| (production, symbols)));
        }
    }
}
