//! A move of the stack machine in words.

use super::grid::Grid;
use crate::budget::Budget;
use crate::failure::Outcome;
use crate::style::Style;
use crate::textbook::grammar::{END, Grammar, Terminal};
use crate::textbook::machine::{Move, Step};
use crate::textbook::table::Table;

/// The moves of a parse that goes well.
pub fn plain(grammar: &Grammar, action: &Move) -> Option<String> {
    match *action {
        Move::Expand(production) => Some(format!("expand {}", grammar.show_production(production))),
        Move::Match(terminal) => Some(format!("match {}", grammar.spell_ahead(terminal))),
        Move::Accept => Some("accept".to_owned()),
        _ => None,
    }
}

/// A row for each step: the stack, the rest of the input, and the move in the given words.
pub fn grid<'a>(
    grammar: &Grammar,
    input: &[&str],
    steps: impl ExactSizeIterator<Item = Outcome<(&'a Step, String)>>,
) -> Outcome<Grid> {
    let (mut grid, count) =
        (Grid::new(["step", "stack", "input", "move"]).align_right(&[0, 1, 2]), steps.len());
    for (index, step) in steps.enumerate() {
        let (step, text) = step?;
        let stack = step.stack.iter().rev().map(|&symbol| grammar.spell(symbol)).chain(["$"]);
        let rest = input[step.read..].iter().copied().chain(["$"]);
        let cells = [(index + 1).to_string(), super::elided(stack), super::elided(rest)];
        let verdict =
            if index + 1 == count && step.action != Move::Accept { "reject: " } else { "" };
        let action = (verdict.to_owned() + &text, style(&step.action));
        grid.styled_row(cells.into_iter().map(|cell| (cell, Style::Plain)).chain([action]));
    }
    Ok(grid)
}

fn style(action: &Move) -> Style {
    match action {
        Move::Expand(_) | Move::Match(_) => Style::Plain,
        Move::Accept => Style::Good,
        Move::BackUp(_) => Style::Warning,
        Move::Mismatch(_) | Move::NoEntry(..) | Move::Conflict(..) | Move::GiveUp => Style::Bad,
    }
}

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
        (&Move::Expand(production), None) => format!("try {}", grammar.show_production(production)),
        (Move::Expand(_) | Move::Match(_) | Move::Accept, _) => {
            plain(grammar, &step.action).unwrap_or_default()
        }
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
