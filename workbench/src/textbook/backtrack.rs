//! Top-down parsing with no table: tries each alternative in order, and backs up when one fails.

use super::grammar::{Grammar, Production, Symbol, Terminal};
use super::machine::{self, Move, Step};
use crate::budget::Budget;
use crate::failure::Outcome;

/// Every try and retreat. It ends if no rule that the start reaches is left recursive.
pub fn run(grammar: &Grammar, input: &[Terminal], budget: &Budget) -> Outcome<Vec<Step>> {
    let (mut stack, mut read) = (vec![Symbol::of_rule(grammar.start())], 0);
    // Each step whose rule has a further alternative, with that alternative.
    let (mut steps, mut choices) = (Vec::<Step>::new(), Vec::new());
    let mut retry = None;
    loop {
        let action = machine::forced_move(&stack, &input[read..]).unwrap_or_else(|rule| {
            Move::Expand(retry.take().unwrap_or(Production { rule, alternative: 0 }))
        });
        steps.push(Step::new(&stack, read, action.clone(), budget)?);
        match action {
            Move::Accept => return Ok(steps),
            Move::Match(_) => {
                stack.pop();
                read += 1;
            }
            Move::Expand(production) => {
                let next = Production { alternative: production.alternative + 1, ..production };
                if next.alternative < grammar.rules[next.rule].alternatives.len() {
                    choices.push((steps.len() - 1, next));
                }
                machine::expand(grammar, &mut stack, production);
            }
            _ => {
                let choice = choices.pop();
                let retreat = choice.map_or(Move::GiveUp, |(step, _)| Move::BackUp(step));
                steps.push(Step::new(&stack, read, retreat, budget)?);
                let Some((step, next)) = choice else { return Ok(steps) };
                (stack, read, retry) = (steps[step].stack.clone(), steps[step].read, Some(next));
            }
        }
    }
}
