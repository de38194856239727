//! The LL(1) table of a grammar, and its conflicts.

use super::html;
use crate::budget::Budget;
use crate::failure::Outcome;
use crate::show::conflict::Explained;
use crate::textbook::classify::Conflict;
use crate::textbook::grammar::{END, Grammar, Production, Symbol, Terminal};
use crate::textbook::sets::{Horizon, Sets};
use crate::textbook::table::{Cell, Table};
use std::collections::BTreeMap;

/// With more columns than this, a cell holds the number of an alternative and not its symbols.
const MOST_SPELLED_COLUMNS: usize = 12;

/// A grammar with its sets and table for one token of lookahead.
pub struct Analysis<'a> {
    pub grammar: &'a Grammar,
    pub sets: Sets,
    pub table: Table,
}

impl<'a> Analysis<'a> {
    pub fn new(grammar: &'a Grammar, budget: &Budget) -> Outcome<Self> {
        let sets = Sets::new(grammar, Horizon::Length(1), budget)?;
        Ok(Self { grammar, table: Table::new(grammar, &sets, budget)?, sets })
    }

    pub fn conflict_count(&self) -> usize {
        self.table.cells().filter(Cell::is_conflict).count()
    }

    /// The place of a terminal among the columns.
    pub fn column(&self, terminal: Terminal) -> usize {
        self.grammar.terminals.len().min(terminal as usize)
    }

    fn is_numbered(&self) -> bool {
        self.grammar.terminals.len() >= MOST_SPELLED_COLUMNS
    }

    /// A cell with several alternatives gets the class `crowded`. A stepper marks the table that `is_stepped`.
    pub fn table_html(&self, crowded: &str, is_stepped: bool, budget: &Budget) -> Outcome<String> {
        let grammar = self.grammar;
        let columns = (0..grammar.terminals.len() as Terminal).chain([END]);
        let heading =
            |terminal| format!("<th>{}", html::symbol(grammar, Symbol::Terminal(terminal)));
        let kind = if self.is_numbered() { "numbered" } else { "spelled" };
        let mut page = format!(
            "<div class=\"scroll\" tabindex=\"0\"><table class=\"ll {kind}\"><thead><tr><th>"
        );
        page.extend(columns.clone().map(heading).chain(["<tbody>".to_owned()]));
        for (rule, row) in self.table.rows.iter().enumerate() {
            page += &format!("\n<tr><th>{}", html::symbol(grammar, Symbol::of_rule(rule)));
            for terminal in columns.clone() {
                let cell = match row.get_key_value(&[terminal][..]) {
                    Some((lookahead, alternatives)) => &self.cell_html(
                        &Cell { rule, lookahead, alternatives },
                        crowded,
                        is_stepped,
                    ),
                    None => "<td>",
                };
                budget.spend(cell.len() / 2)?;
                page += cell;
            }
        }
        let key = self.is_numbered().then(|| self.key_html(is_stepped));
        Ok(page + "</table></div>" + &key.unwrap_or_default())
    }

    fn cell_html(&self, cell: &Cell, crowded: &str, is_stepped: bool) -> String {
        let entries = cell.productions().map(|production| {
            let (number, title) = (
                production.alternative + 1,
                html::escape(&self.grammar.show_production(production)),
            );
            let shown = if self.is_numbered() {
                number.to_string()
            } else {
                html::body(self.grammar, self.grammar.body(production))
            };
            format!("<span{} title=\"{title}\">{shown}</span>", mark(production, is_stepped))
        });
        let class = if cell.is_conflict() { crowded } else { "filled" };
        format!("<td class=\"{class}\">{}", entries.collect::<Vec<_>>().join(" "))
    }

    /// The table and its conflicts. `outcome` tells what became of a rule that has one.
    pub fn section(&self, outcome: impl Fn(usize) -> String, budget: &Budget) -> Outcome<String> {
        let summary = match self.conflict_count() {
            0 => "No cell holds two alternatives, so the grammar is LL(1) as written.".to_owned(),
            count => format!(
                "As written, it has {}, in red: the next token alone cannot choose there.",
                crate::show::count(count, "conflicting cell")
            ),
        };
        Ok(format!(
            "<p>{summary}</p>{}<div class=\"conflicts\">{}</div>",
            self.table_html("clash", false, budget)?,
            self.conflicts_html(outcome, budget)?,
        ))
    }

    /// One entry for each set of alternatives that share cells.
    fn conflicts_html(
        &self,
        outcome: impl Fn(usize) -> String,
        budget: &Budget,
    ) -> Outcome<String> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for cell in self.table.cells().filter(Cell::is_conflict) {
            groups.entry((cell.rule, cell.alternatives)).or_default().push(cell);
        }
        let mut page = String::new();
        for cells in groups.values() {
            let (grammar, cell) = (self.grammar, &cells[0]);
            let Some(conflict) = Conflict::all_in(cell).next() else { continue };
            let examples = Explained::with_sets(grammar, &self.sets, conflict, budget)?
                .sides()
                .map(|side| side.1);
            let rows = cell.productions().enumerate().map(|(index, production)| {
                let example = examples.get(index).cloned().flatten();
                let example =
                    example.map(|input| format!("as in <samp>{}</samp>", html::escape(&input)));
                format!(
                    "<tr><td>{}<td>{}",
                    html::production(grammar, production),
                    example.unwrap_or_default()
                )
            });
            page += &format!(
                "<article class=\"conflict\"><h4>{} on {}</h4><table>{}</table><p>{}</p></article>\n",
                html::symbol(grammar, Symbol::of_rule(cell.rule)),
                html::set(grammar, cells.iter().map(|cell| cell.lookahead)),
                rows.collect::<String>(),
                outcome(cell.rule),
            );
        }
        Ok(page)
    }

    /// Every rule, with its alternatives numbered as the table has them.
    fn key_html(&self, is_stepped: bool) -> String {
        let rules = (0..self.grammar.rules.len()).map(|rule| {
            let bodies = self.grammar.alternatives(rule).map(|(it, body)| {
                format!("<li{}>{}", mark(it, is_stepped), html::body(self.grammar, body))
            });
            format!(
                "<div>{} →<ol>{}</ol></div>\n",
                html::symbol(self.grammar, Symbol::of_rule(rule)),
                bodies.collect::<String>()
            )
        });
        format!(
            "<div class=\"key scroll\" tabindex=\"0\"><h4>A number in a row is that alternative of its rule</h4><div class=\"productions\">{}</div></div>",
            rules.collect::<String>()
        )
    }
}

fn mark(Production { rule, alternative }: Production, is_stepped: bool) -> String {
    if is_stepped { format!(" data-mark=\"key-{rule}-{alternative}\"") } else { String::new() }
}
