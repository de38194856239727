//! The top-down automata of a grammar, whose stack holds what is still to be derived.

use super::automaton::{Automaton, Move};
use crate::budget::Budget;
use crate::failure::Outcome;
use crate::textbook::grammar::{END, Grammar, Symbol, Terminal, Word};
use crate::textbook::table::Table;
use std::collections::HashMap;

/// The state in which both automata work, after `p` has pushed the start symbol.
const WORKING: usize = 1;

struct Builder<'a> {
    grammar: &'a Grammar,
    automaton: Automaton,
}

impl<'a> Builder<'a> {
    /// Input symbols have the terminals' indexes, and so do the first stack symbols.
    fn new(grammar: &'a Grammar) -> Self {
        let mut automaton = Automaton { needs_empty_stack: true, ..Automaton::default() };
        for name in &grammar.terminals {
            automaton.inputs.add(name);
            automaton.symbols.add(name);
        }
        grammar.rules.iter().for_each(|rule| _ = automaton.symbols.add_fresh(&rule.name));
        let (start, working) = (automaton.states.add("p"), automaton.states.add("q"));
        let mut builder = Self { grammar, automaton };
        builder.add(start, None, &[], working, &[Symbol::of_rule(grammar.start())]);
        builder
    }

    fn add(
        &mut self,
        from: usize,
        input: Option<usize>,
        pop: &[Symbol],
        to: usize,
        push: &[Symbol],
    ) {
        let index = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(terminal) => terminal as usize,
            Symbol::Rule(rule) => self.grammar.terminals.len() + rule as usize,
        };
        let (pop, push) = (pop.iter().map(index).collect(), push.iter().map(index).collect());
        self.automaton.moves.push(Move { from, input, pop, to, push });
    }
}

/// Guesses each expansion, and matches each terminal on the stack with the input.
pub fn guessing(grammar: &Grammar) -> Automaton {
    let mut builder = Builder::new(grammar);
    for (production, body) in grammar.productions() {
        builder.add(WORKING, None, &[Symbol::of_rule(production.rule)], WORKING, body);
    }
    for terminal in 0..grammar.terminals.len() {
        builder.add(
            WORKING,
            Some(terminal),
            &[Symbol::Terminal(terminal as Terminal)],
            WORKING,
            &[],
        );
    }
    Automaton { finals: vec![WORKING], ..builder.automaton }
}

/// Reads k symbols into its state, and expands by the table, which must have no conflict.
pub fn looking_ahead(
    grammar: &Grammar,
    table: &Table,
    k: usize,
    budget: &Budget,
) -> Outcome<Automaton> {
    let mut builder = Builder::new(grammar);
    let end = builder.automaton.inputs.add_fresh("$");
    let input = |terminal| if terminal == END { end } else { terminal as usize };
    let alphabet = (0..grammar.terminals.len() as Terminal).chain([END]);

    let (mut words, mut states) = (vec![Word::new()], HashMap::from([(Word::new(), WORKING)]));
    let mut next = 0;
    // Every state is made before any whose word is longer, so a match only goes back to a known one.
    while let Some(word) = words.get(next).cloned() {
        next += 1;
        let state = states[&word];
        if word.len() < k && word.last() != Some(&END) {
            for terminal in alphabet.clone() {
                budget.store(16 * Budget::ENTRY)?;
                let longer = [&word[..], &[terminal]].concat();
                let names =
                    longer.iter().map(|&t| builder.automaton.inputs.names[input(t)].as_str());
                let name = format!("q_{}", names.collect::<Vec<_>>().join("_"));
                let to = builder.automaton.states.add_fresh(&name);
                builder.add(state, Some(input(terminal)), &[], to, &[]);
                states.insert(longer.clone(), to);
                words.push(longer);
            }
            continue;
        }
        if word[0] != END {
            builder.add(state, None, &[Symbol::Terminal(word[0])], states[&word[1..]], &[]);
        }
        budget.spend(table.rows.len())?;
        for (rule, row) in table.rows.iter().enumerate() {
            for &alternative in row.get(&word).into_iter().flatten() {
                let body = &grammar.rules[rule].alternatives[alternative];
                budget.store(4 * Budget::ENTRY + body.len())?;
                builder.add(state, None, &[Symbol::of_rule(rule)], state, body);
            }
        }
    }
    Ok(Automaton { finals: vec![states[&[END][..]]], end: Some(end), ..builder.automaton })
}
