//! What is allowed in an automaton, but is more likely a slip in its spelling.

use super::automaton::{Automaton, Move};
use super::head::{Head, Part};
use foresee_generator::diagnostic::{Diagnostic, Location};
use foresee_generator::notations::bnf::reading::Reading;
use std::collections::{HashMap, HashSet};

/// `declarations` has the place of each by its keyword, and `places` that of each move.
pub fn of_slips(
    automaton: &Automaton,
    declarations: &HashMap<String, Location>,
    places: &[Location],
    reading: &mut Reading,
) {
    let Automaton { states, symbols, moves, start, start_stack, finals, .. } = automaton;
    let entered: HashSet<_> = moves.iter().map(|step| step.to).chain([*start]).collect();
    for &state in finals.iter().filter(|state| !entered.contains(state)) {
        let message = format!("no move enters the final state `{}`", states.names[state]);
        reading.report(Diagnostic::warning(declarations["accept"], message));
    }
    if !moves.is_empty() && moves.iter().all(|step| step.from != *start) {
        let message = format!("no move leaves the start state `{}`", states.names[*start]);
        reading.report(Diagnostic::warning(declarations["start"], message));
    } else if let Some((step, &place)) =
        moves.iter().zip(places).find(|it| !entered.contains(&it.0.from))
    {
        let message =
            format!("no move enters `{}`, so this move is never made", states.names[step.from]);
        reading.report(Diagnostic::warning(place, message));
    }

    let inputs = &automaton.inputs.names;
    let singles: HashSet<char> = inputs.iter().filter_map(|it| it.parse().ok()).collect();
    let is_row = |name: &&String| {
        name.len() > 1 && name.chars().all(|c| c.is_ascii() && singles.contains(&c))
    };
    let mut read =
        moves.iter().zip(places).filter_map(|(step, place)| Some((&inputs[step.input?], place)));
    if let Some((name, &place)) = read.find(|it| singles.len() < 10 && is_row(&it.0)) {
        let help = "a move reads one symbol, so give each a move of its own";
        reading.warn(place, format!("`{name}` is read as one input symbol"), help);
    }

    let first_outside = |part: fn(&Move) -> &[usize], others: HashSet<&usize>| {
        moves.iter().zip(places).find_map(|(step, &place)| {
            Some((&symbols.names[*part(step).iter().find(|it| !others.contains(it))?], place))
        })
    };
    let pushed = moves.iter().flat_map(|step| &step.push).chain(start_stack).collect();
    if let Some((name, place)) = first_outside(|step| &step.pop, pushed) {
        reading.warn(
            place,
            format!("`{name}` is never on the stack, so this move is never made"),
            "the `start` line gives the first stack after the state, and spaces part popped symbols",
        );
    }
    let popped: HashSet<_> = moves.iter().flat_map(|step| &step.pop).collect();
    if let Some(&idle) = start_stack.iter().skip(1).find(|it| !popped.contains(it))
        && symbols.names[idle].chars().filter(|c| c.is_lowercase()).count() > 1
    {
        let message =
            format!("`{}` is on the stack at the start, and no move pops it", symbols.names[idle]);
        reading.warn(declarations["start"], message, "a comment starts with `#`");
    }
    let is_odd = |name: &str| !name.starts_with(char::is_uppercase) && !"$#".contains(name);
    if let Some((name, place)) = first_outside(|step| &step.push, popped)
        && (automaton.needs_empty_stack || is_odd(name))
    {
        reading.warn(
            place,
            format!("no move pops `{name}`"),
            format!("pass `--empty '{name}'` or write ε if nothing is to be pushed"),
        );
    }
}

/// Warns of the states and symbols that the head's sets lack.
pub fn of_undeclared(automaton: &Automaton, head: &Head, reading: &mut Reading) {
    for (part, used, what) in [
        (Part::States, &automaton.states, "states"),
        (Part::Inputs, &automaton.inputs, "input symbols"),
        (Part::Symbols, &automaton.symbols, "stack symbols"),
    ] {
        let Some((words, place)) = head.parts.get(&part) else { continue };
        let given: HashSet<_> = words.iter().map(|it| &it.text).collect();
        for name in used.names.iter().filter(|it| !given.contains(it)).take(8) {
            let message = format!("the automaton uses `{name}`, which is not among these {what}");
            reading.report(Diagnostic::warning(*place, message));
        }
    }
}
