//! A move of the stack machine in words.

use crate::budget::Budget;
use crate::failure::Outcome;
use crate::textbook::grammar::{END, Grammar, Terminal};
use crate::textbook::machine::{Move, Step};
use crate::textbook::table::Table;

/// With no table, the step is one of a search that backs up.
pub fn describe(
    grammar: &Grammar,
    table: Option<&Table>,
    input: &[Terminal],
    step: &Step,
    budget: &Budget,
) -> Outcome<String> {
    let name = |rule: &usize| &grammar.rules[*rule].name;
    let text = match (&step.action, table) {
        (&Move::Expand(production), Some(_)) => {
            format!("expand {}", grammar.show_production(production))
        }
        (&Move::Expand(production), None) => format!("try {}", grammar.show_production(production)),
        (&Move::Match(terminal), _) => format!("match {}", grammar.spell_ahead(terminal)),
        (Move::Accept, _) => "accept".to_owned(),
        (&Move::Mismatch(top), _) => {
            let found = grammar.spell_ahead(input.get(step.read).copied().unwrap_or(END));
            let mismatch = format!("expected `{}`, found `{found}`", grammar.spell_ahead(top));
            if table.is_some() { mismatch } else { format!("fail: {mismatch}") }
        }
        (Move::NoEntry(rule, lookahead), _) => {
            let others = table
                .iter()
                .flat_map(|table| table.rows[*rule].keys())
                .filter(|&word| word != lookahead);
            let (others, lookahead) =
                (super::set(grammar, others, budget)?, grammar.show_lookahead(lookahead));
            format!("no alternative of {} fits `{lookahead}`; its row has {others}", name(rule))
        }
        (Move::Conflict(rule, lookahead), _) => {
            format!(
                "conflict: several alternatives of {} fit `{}`",
                name(rule),
                grammar.show_lookahead(lookahead)
            )
        }
        (Move::BackUp(step), _) => format!("back up to step {}", step + 1),
        (Move::GiveUp, _) => "no alternative is left to try".to_owned(),
    };
    budget.store(8 * Budget::ENTRY + text.len())?;
    Ok(text)
}
