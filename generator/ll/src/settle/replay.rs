//! Runs a plan on tokens, as its parser would, to show what the parser really does with an example.

use super::plan::Plan;
use crate::analysis::budget::Budget;
use crate::analysis::productions::called;
use crate::collect::CollectVec;
use crate::decide::Decision;
use crate::lower::{RuleId, Symbol, TokenId};

/// One way to go on.
#[derive(Clone)]
struct Run<'p> {
    /// What is left of each open alternative, and the least operator level that it takes.
    open: Vec<(&'p [Symbol], u32)>,
    read: usize,
}

/// A rule, the number of tokens before it, and the alternative that is taken there.
pub type Move = (RuleId, usize, usize);

/// The moves of the parser on a text that it rejects whatever its guards say; `None` for any other.
pub fn rejection(
    plan: &Plan,
    root: RuleId,
    tokens: &[TokenId],
    budget: &Budget,
) -> Option<Vec<Move>> {
    let productions = &plan.productions;
    let whole = &productions[root].alternatives[0].symbols[..];
    let (mut runs, mut moves) = (vec![Run { open: vec![(whole, 0)], read: 0 }], Vec::new());
    while let Some(mut run) = runs.pop() {
        loop {
            budget.spend(1);
            let (rest, least) = run.open.last_mut().filter(|_| !budget.is_spent())?;
            let Some((&symbol, after)) = rest.split_first() else {
                run.open.pop();
                continue;
            };
            *rest = after;
            let ahead = tokens.get(run.read..).unwrap_or_default();
            if let Symbol::Token(token) = symbol {
                if !productions.accepted[token.index()].contains(&peek(ahead, 0)) {
                    break;
                }
                run.read += 1;
            }
            let Some(rule) = called(symbol) else { continue };
            let least = match symbol {
                Symbol::Operand(_, least) => least,
                _ if after.is_empty() && !productions[rule].counted => *least,
                _ => 0,
            };
            let alternatives = &productions[rule].alternatives;
            let choices = choices(&plan.verdicts.get(&rule)?.decision, ahead);
            let mut choices =
                choices.into_iter().map(|index| match alternatives[index].symbols[..] {
                    [Symbol::Level(level), ..] if level < least => alternatives.len() - 1,
                    _ => index,
                });
            let Some(first) = choices.next() else { break };
            for index in choices {
                budget.spend(run.open.len());
                let mut other = run.clone();
                other.open.push((&alternatives[index].symbols, least));
                runs.push(other);
            }
            moves.push((rule, run.read, first));
            run.open.push((&alternatives[first].symbols, least));
        }
    }
    Some(moves)
}

fn peek(ahead: &[TokenId], depth: usize) -> TokenId {
    ahead.get(depth).copied().unwrap_or(TokenId::EOF)
}

/// The alternatives that the decision may take before these tokens.
pub fn choices(mut decision: &Decision, ahead: &[TokenId]) -> Vec<usize> {
    while let Decision::Peek { depth, .. } = decision {
        decision = decision.after(peek(ahead, *depth));
    }
    match decision.children()[..] {
        [] => decision.taken(),
        ref children => children.iter().concat_map(|child| choices(child, ahead)).collect_vec(),
    }
}
