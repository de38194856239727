//! A parse as a page replays it: moves of a stack machine, and a tree that grows from its root with them.

use crate::budget::Budget;
use crate::failure::Outcome;
use crate::show::moves;
use crate::textbook::grammar::{END, Grammar, Symbol, Terminal, Word};
use crate::textbook::machine::{self, Move};
use crate::textbook::sets::Sets;
use crate::textbook::table::Table;

pub struct Step {
    pub action: Move,
    /// How many tokens are read before it.
    pub read: usize,
    pub text: String,
}

pub struct Node<'a> {
    pub label: &'a str,
    pub kind: NodeKind,
    pub children: Vec<usize>,
    /// It is on the page once this many moves are made.
    pub shown_after: usize,
    /// It is on the stack until this many are.
    pub done_after: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NodeKind {
    Rule,
    Token,
    Empty,
}

#[derive(Default)]
pub struct Walk {
    pub tokens: Vec<String>,
    /// The terminal of each token, if the grammar has it.
    pub terminals: Vec<Option<Terminal>>,
    /// The last one accepts, or says why not.
    pub steps: Vec<Step>,
}

impl Walk {
    /// The textbook's machine, which stops at a conflict.
    pub fn predictive(
        grammar: &Grammar,
        sets: &Sets,
        table: &Table,
        k: usize,
        input: &[Terminal],
        tokens: Vec<String>,
        budget: &Budget,
    ) -> Outcome<Self> {
        let steps = machine::run(grammar, sets, table, k, input, budget)?.into_iter().map(|step| {
            let text = moves::describe(grammar, Some(table), input, &step, budget)?;
            Ok(Step { action: step.action, read: step.read, text })
        });
        let terminals = input.iter().copied().map(Some).collect();
        Ok(Self { tokens, terminals, steps: steps.collect::<Outcome<_>>()? })
    }

    /// The next k terminals at a step, if the grammar has them all.
    pub fn lookahead(&self, step: &Step, k: usize) -> Option<Word> {
        self.terminals.iter().skip(step.read).copied().chain([Some(END)]).take(k).collect()
    }

    /// The nodes, the root first, and for each step the rule at work: the one on top of the stack, or
    /// the one that put a terminal there.
    pub fn tree<'a>(&'a self, grammar: &'a Grammar) -> (Vec<Node<'a>>, Vec<Option<usize>>) {
        let node = |symbol: Option<Symbol>, shown_after| {
            let (kind, done_after) = match symbol {
                Some(Symbol::Rule(_)) => (NodeKind::Rule, self.steps.len()),
                Some(_) => (NodeKind::Token, self.steps.len()),
                None => (NodeKind::Empty, shown_after),
            };
            let label = symbol.map_or("ε", |symbol| grammar.name(symbol));
            Node { label, kind, children: Vec::new(), shown_after, done_after }
        };
        let mut nodes = vec![node(Some(Symbol::of_rule(grammar.start())), 0)];
        let (mut open, mut rules) = (vec![(0, grammar.start())], Vec::new());
        let mut tokens = self.tokens.iter();
        for (moves, step) in (1..).zip(&self.steps) {
            let top = open.pop();
            rules.push(top.map(|(_, rule)| rule));
            match (top, &step.action) {
                (Some((top, _)), &Move::Expand(production)) => {
                    let (body, first) = (grammar.body(production), nodes.len());
                    let symbols =
                        body.iter().copied().map(Some).chain(body.is_empty().then_some(None));
                    nodes.extend(symbols.map(|symbol| node(symbol, moves)));
                    let at_work = |(at, it): (usize, &Symbol)| {
                        (first + at, it.rule().unwrap_or(production.rule))
                    };
                    open.extend(body.iter().enumerate().rev().map(at_work));
                    (nodes[top].children, nodes[top].done_after) =
                        ((first..nodes.len()).collect(), moves);
                }
                (Some((top, _)), Move::Match(_)) => {
                    nodes[top].label = tokens.next().map_or(nodes[top].label, String::as_str);
                    nodes[top].done_after = moves;
                }
                _ => {}
            }
        }
        (nodes, rules)
    }
}
