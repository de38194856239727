//! What is allowed in an automaton, but is more likely a slip in its spelling.

use super::automaton::{Automaton, Move};
use foresee_generator::diagnostic::{Diagnostic, Location};
use foresee_generator::notations::bnf::reading::Reading;
use std::collections::{HashMap, HashSet};

/// `declarations` has the place of each by its keyword, and `places` that of each move.
pub fn question(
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
    let popped = moves.iter().flat_map(|step| &step.pop).collect();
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
