//! Brings an automaton to the form that the triple construction needs: no end marker, one symbol on
//! the stack at the start, one pop in each move, and acceptance by empty stack.

use super::automaton::{Automaton, Move};
use crate::budget::Budget;
use crate::failure::Outcome;
use std::collections::HashMap;

pub fn normalize(given: &Automaton, budget: &Budget) -> Outcome<Automaton> {
    let mut automaton = given.clone();
    drop_end_marker(&mut automaton);
    let is_normal = automaton.finals.is_empty()
        && automaton.start_stack.len() == 1
        && automaton.moves.iter().all(|step| step.pop.len() == 1);
    if !is_normal {
        let bottom = automaton.symbols.add_fresh("⊥");
        pop_in_every_move(&mut automaton, budget)?;
        accept_by_popping(&mut automaton, bottom);
        pop_one_at_a_time(&mut automaton);
    }
    Ok(automaton)
}

/// Guesses the end instead: a move that read the marker enters a copy of its state that reads no more.
fn drop_end_marker(automaton: &mut Automaton) {
    let Some(end) = automaton.end.take() else { return };
    let mut silent = vec![Vec::new(); automaton.states.names.len()];
    for step in automaton.moves.iter().filter(|step| step.input.is_none()) {
        silent[step.from].push(step.clone());
    }
    let (mut pending, mut moves): (Vec<_>, Vec<_>) =
        automaton.moves.drain(..).partition(|step| step.input == Some(end));
    let (mut copies, mut finals) = (HashMap::new(), Vec::new());
    while let Some(step) = pending.pop() {
        let to = *copies.entry(step.to).or_insert_with(|| {
            let copy = automaton.states.add_fresh(&automaton.states.names[step.to].clone());
            finals.extend(automaton.is_final(step.to).then_some(copy));
            pending.extend(silent[step.to].iter().map(|next| Move { from: copy, ..next.clone() }));
            copy
        });
        moves.push(Move { input: None, to, ..step });
    }
    if finals.is_empty() {
        finals.push(automaton.states.add_fresh("never"));
    }
    (automaton.moves, automaton.finals) = (moves, finals);
}

/// A move that pops nothing becomes one for each symbol, which puts that symbol back.
fn pop_in_every_move(automaton: &mut Automaton, budget: &Budget) -> Outcome {
    for step in std::mem::take(&mut automaton.moves) {
        if !step.pop.is_empty() {
            automaton.moves.push(step);
            continue;
        }
        for top in 0..automaton.symbols.names.len() {
            budget.store(2 * Budget::ENTRY + step.push.len())?;
            automaton.moves.push(Move {
                pop: vec![top],
                push: [&step.push[..], &[top]].concat(),
                ..step
            });
        }
    }
    Ok(())
}

/// Puts `bottom` under the stack, and pops it only where the automaton accepted.
fn accept_by_popping(automaton: &mut Automaton, bottom: usize) {
    let mut finals: Vec<_> =
        (0..automaton.states.names.len()).filter(|&state| automaton.is_final(state)).collect();
    let (start, done) = (automaton.states.add_fresh("start"), automaton.states.add_fresh("done"));
    let push = [&automaton.start_stack[..], &[bottom]].concat();
    automaton
        .moves
        .insert(0, Move { from: start, input: None, pop: vec![bottom], to: automaton.start, push });
    let mut popped = bottom..bottom + 1;
    if !automaton.needs_empty_stack {
        popped.start = 0;
        finals.push(done);
    }
    for from in finals {
        let pops = popped.clone().map(|top| Move {
            from,
            input: None,
            pop: vec![top],
            to: done,
            push: Vec::new(),
        });
        automaton.moves.extend(pops);
    }
    (automaton.start, automaton.start_stack) = (start, vec![bottom]);
    (automaton.finals, automaton.needs_empty_stack) = (Vec::new(), true);
}

/// A move that pops several symbols passes through states of its own.
fn pop_one_at_a_time(automaton: &mut Automaton) {
    for (index, mut step) in std::mem::take(&mut automaton.moves).into_iter().enumerate() {
        let last = step.pop.split_off(step.pop.len() - 1);
        for (place, &top) in step.pop.iter().enumerate() {
            let to = automaton.states.add_fresh(&format!("m{}_{}", index + 1, place + 1));
            automaton.moves.push(Move {
                from: step.from,
                input: None,
                pop: vec![top],
                to,
                push: Vec::new(),
            });
            step.from = to;
        }
        automaton.moves.push(Move { pop: last, ..step });
    }
}
