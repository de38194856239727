//! JFLAP's pushdown automata. Each character is a symbol, and the stack starts with `Z`.

use super::automaton::{Automaton, Move};
use foresee_generator::diagnostic::{Diagnostic, Location};
use foresee_generator::notations::bnf::jflap::{self, child, field, location, symbols};
use foresee_generator::notations::bnf::reading::Reading;
use std::collections::HashMap;

pub fn read(text: &str, reading: &mut Reading) -> Result<Automaton, Diagnostic> {
    let document = jflap::document(text, "pda")?;
    let all = |name| document.descendants().filter(move |node| node.has_tag_name(name));
    let (mut automaton, mut states, mut start) = (Automaton::default(), HashMap::new(), None);
    for node in all("state") {
        let id = node.attribute("id").unwrap_or_default();
        let name = node
            .attribute("name")
            .filter(|it| !it.is_empty())
            .map_or(format!("q{id}"), str::to_owned);
        let state = automaton.states.add_fresh(&name);
        states.insert(id, state);
        start = start.or(child(node, "initial").map(|_| state));
        automaton.finals.extend(child(node, "final").map(|_| state));
    }
    let no_start = || Diagnostic::error(Location::Whole, "no state is marked as the initial one");
    automaton.start = start.ok_or_else(no_start)?;
    automaton.start_stack = vec![automaton.symbols.add("Z")];
    // JFLAP asks at each run, so the file does not say.
    automaton.needs_empty_stack = automaton.finals.is_empty();
    reading.kind = Some("a JFLAP automaton");
    reading.remark(format!(
        "acceptance by {}",
        if automaton.needs_empty_stack { "empty stack" } else { "final state" }
    ));

    let empty = reading.options.empty.as_deref();
    for node in all("transition") {
        let state = |end| {
            let unknown = || {
                Diagnostic::error(
                    location(node),
                    format!("the `{end}` of this transition is no state"),
                )
            };
            states.get(field(node, end).trim()).copied().ok_or_else(unknown)
        };
        let names = |part| symbols(node, part).filter(|&it| Some(it) != empty);
        let [pop, push] =
            ["pop", "push"].map(|part| names(part).map(|it| automaton.symbols.add(it)).collect());
        let mut inputs: Vec<_> = names("read").map(|it| automaton.inputs.add(it)).collect();
        let (mut from, to, input) = (state("from")?, state("to")?, inputs.pop());
        // A move reads one symbol, so a longer word passes through states of its own.
        for input in inputs.into_iter().map(Some) {
            let name = format!("{}_{}", automaton.states.names[to], automaton.states.names.len());
            let between = automaton.states.add_fresh(&name);
            automaton.moves.push(Move {
                from,
                input,
                pop: Vec::new(),
                to: between,
                push: Vec::new(),
            });
            from = between;
        }
        automaton.moves.push(Move { from, input, pop, to, push });
    }
    // The states in between must not accept.
    if automaton.finals.is_empty() && automaton.states.names.len() > states.len() {
        automaton.finals = states.into_values().collect();
        automaton.finals.sort_unstable();
    }
    Ok(automaton)
}
