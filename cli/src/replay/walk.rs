//! A parse as the page replays it: moves of a stack machine, and a tree whose nodes appear with them.

use crate::budget::Budget;
use crate::failure::Outcome;
use crate::show::moves;
use crate::textbook::grammar::{END, Grammar, Symbol, Terminal};
use crate::textbook::machine::{self, Move};
use crate::textbook::sets::Sets;
use crate::textbook::table::Table;

pub struct Step {
    pub action: Move,
    /// The terminal that is next, if the grammar has it.
    pub next: Option<Terminal>,
    pub text: String,
}

pub struct Node {
    pub label: String,
    pub kind: NodeKind,
    pub children: Vec<usize>,
    /// It is on the page once this many moves are made.
    pub shown_after: usize,
    /// It is on the stack until this many are.
    pub done_after: usize,
}

#[derive(Clone, Copy)]
pub enum NodeKind {
    Rule,
    Token,
    Empty,
}

#[derive(Default)]
pub struct Walk {
    pub tokens: Vec<String>,
    /// The last one accepts, or says why not.
    pub steps: Vec<Step>,
    pub nodes: Vec<Node>,
    pub roots: Vec<usize>,
}

impl Walk {
    /// The textbook's machine, which stops at a conflict. Its tree grows from the top.
    pub fn predictive(
        grammar: &Grammar,
        sets: &Sets,
        table: &Table,
        input: &[Terminal],
        tokens: Vec<String>,
        budget: &Budget,
    ) -> Outcome<Self> {
        let mut walk = Self { tokens, ..Self::default() };
        let add = |walk: &mut Self, symbol: Option<Symbol>| {
            let (label, kind) = match symbol {
                Some(symbol @ Symbol::Rule(_)) => (grammar.name(symbol), NodeKind::Rule),
                Some(symbol) => (grammar.name(symbol), NodeKind::Token),
                None => ("ε", NodeKind::Empty),
            };
            let done_after = if symbol.is_some() { usize::MAX } else { 0 };
            walk.add_node(Node {
                label: label.to_owned(),
                kind,
                children: Vec::new(),
                shown_after: walk.steps.len(),
                done_after,
            })
        };
        let mut open = vec![add(&mut walk, Some(Symbol::of_rule(grammar.start())))];
        walk.roots = open.clone();
        for step in machine::run(grammar, sets, table, 1, input, budget)? {
            let text = moves::describe(grammar, Some(table), input, &step, budget)?;
            let next = Some(input.get(step.read).copied().unwrap_or(END));
            walk.steps.push(Step { action: step.action.clone(), next, text });
            let Some(node) =
                open.pop().filter(|_| matches!(step.action, Move::Expand(_) | Move::Match(_)))
            else {
                break;
            };
            walk.nodes[node].done_after = walk.steps.len();
            if let Move::Expand(production) = step.action {
                let children: Vec<_> = grammar
                    .body(production)
                    .iter()
                    .map(|&symbol| add(&mut walk, Some(symbol)))
                    .collect();
                open.extend(children.iter().rev());
                walk.nodes[node].children =
                    if children.is_empty() { vec![add(&mut walk, None)] } else { children };
            } else {
                walk.nodes[node].label = walk.tokens[step.read].clone();
            }
        }
        Ok(walk)
    }

    pub fn add_node(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// Why the input is not accepted.
    pub fn rejection(&self) -> Option<&str> {
        self.steps.last().filter(|last| last.action != Move::Accept).map(|last| last.text.as_str())
    }
}
