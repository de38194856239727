//! A run as the configurations that it passes through.

use super::automaton::{Automaton, Move};
use super::run::Run;
use crate::budget::Budget;
use crate::failure::Outcome;

#[derive(Clone)]
pub struct Configuration<'a> {
    /// The move that led here.
    pub by: Option<&'a Move>,
    pub state: usize,
    pub rest: &'a [usize],
    /// Top first.
    pub stack: Vec<usize>,
}

pub fn replay<'a>(
    automaton: &'a Automaton,
    input: &'a [usize],
    run: &Run,
    budget: &Budget,
) -> Outcome<Vec<Configuration<'a>>> {
    let mut now = Configuration {
        by: None,
        state: automaton.start,
        rest: input,
        stack: automaton.start_stack.clone(),
    };
    let mut all = vec![now.clone()];
    for step in run.moves.iter().map(|&index| &automaton.moves[index]) {
        budget.store(8 * Budget::ENTRY + now.stack.len())?;
        now.stack.splice(..step.pop.len(), step.push.iter().copied());
        (now.by, now.state, now.rest) =
            (Some(step), step.to, &now.rest[usize::from(step.input.is_some())..]);
        all.push(now.clone());
    }
    Ok(all)
}

/// Why the run that ends in `last` does not accept an input of this length.
pub fn rejection(automaton: &Automaton, last: &Configuration, length: usize) -> String {
    let reason = match (last.rest.first(), automaton.finals.is_empty(), automaton.needs_empty_stack)
    {
        (Some(&next), ..) => {
            format!(
                "no run reads the `{}` at position {}",
                automaton.inputs.spell(next),
                length - last.rest.len() + 1
            )
        }
        (None, true, _) => "all of it is read, but no run then empties the stack".to_owned(),
        (None, false, true) => {
            "all of it is read, but no run then reaches a final state with an empty stack"
                .to_owned()
        }
        (None, false, false) => {
            "all of it is read, but no run then reaches a final state".to_owned()
        }
    };
    format!("the input is rejected, stuck in {}: {reason}", automaton.states.spell(last.state))
}
