//! The predictive stack machine: expands the rule on top by the table, and matches terminals.

use super::grammar::{Body, END, Grammar, Production, Symbol, Terminal, Word};
use super::sets::Sets;
use super::table::Table;
use crate::budget::Budget;
use crate::failure::Outcome;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Move {
    Expand(Production),
    Match(Terminal),
    Accept,
    /// The terminal on top, or the end of the stack, is not next in the input.
    Mismatch(Terminal),
    /// No alternative of the rule on top fits this lookahead.
    NoEntry(usize, Word),
    /// Several do.
    Conflict(usize, Word),
    /// Goes back to the step with this index, to try the next alternative.
    BackUp(usize),
    /// A search has no alternative left.
    GiveUp,
}

/// A configuration, and the move made from it.
#[derive(Clone, Debug)]
pub struct Step {
    /// The top is last.
    pub stack: Body,
    pub read: usize,
    pub action: Move,
}

impl Step {
    pub fn new(stack: &[Symbol], read: usize, action: Move, budget: &Budget) -> Outcome<Self> {
        budget.store(4 * Budget::ENTRY + stack.len())?;
        Ok(Self { stack: stack.to_vec(), read, action })
    }
}

/// The move that does not depend on a choice: any but that for a rule on top.
pub fn forced_move(stack: &[Symbol], rest: &[Terminal]) -> Result<Move, usize> {
    match (stack.last(), rest.first()) {
        (Some(&Symbol::Rule(rule)), _) => Err(rule as usize),
        (Some(&Symbol::Terminal(top)), Some(&next)) if top == next => Ok(Move::Match(top)),
        (Some(&Symbol::Terminal(top)), _) => Ok(Move::Mismatch(top)),
        (None, Some(_)) => Ok(Move::Mismatch(END)),
        (None, None) => Ok(Move::Accept),
    }
}

pub fn expand(grammar: &Grammar, stack: &mut Body, production: Production) {
    stack.pop();
    stack.extend(grammar.body(production).iter().rev());
}

/// Every step, up to acceptance or the first that cannot go on. Where a cell of the strong table
/// holds several alternatives, the rest of the stack decides, as in a full LL(k) parser.
pub fn run(
    grammar: &Grammar,
    sets: &Sets,
    table: &Table,
    k: usize,
    input: &[Terminal],
    budget: &Budget,
) -> Outcome<Vec<Step>> {
    let (mut stack, mut read) = (vec![Symbol::of_rule(grammar.start())], 0);
    let mut steps = Vec::new();
    loop {
        let action = forced_move(&stack, &input[read..]).or_else(|rule| {
            let lookahead: Word = input[read..].iter().copied().chain([END]).take(k).collect();
            let cell = table.rows[rule].get(&lookahead).map_or(&[][..], Vec::as_slice);
            let mut fitting = Vec::new();
            for production in cell.iter().map(|&alternative| Production { rule, alternative }) {
                let below = stack.iter().rev().skip(1).chain(&[Symbol::Terminal(END)]);
                let symbols = grammar.body(production).iter().chain(below).copied();
                if cell.len() == 1
                    || sets.ends(symbols, &lookahead, 0, budget)?.contains(&lookahead.len())
                {
                    fitting.push(production);
                }
            }
            Ok(match fitting[..] {
                [] => Move::NoEntry(rule, lookahead),
                [production] => Move::Expand(production),
                _ => Move::Conflict(rule, lookahead),
            })
        })?;
        steps.push(Step::new(&stack, read, action.clone(), budget)?);
        match action {
            Move::Expand(production) => expand(grammar, &mut stack, production),
            Move::Match(_) => {
                stack.pop();
                read += 1;
            }
            _ => return Ok(steps),
        }
    }
}
