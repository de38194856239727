//! The strong LL(k) table of a grammar, and its conflicts.

use super::html;
use crate::budget::Budget;
use crate::failure::Outcome;
use crate::show::conflict::Explained;
use crate::textbook::classify::Conflict;
use crate::textbook::grammar::{END, Grammar, Production, Symbol, Terminal, Word};
use crate::textbook::sets::{Horizon, Sets};
use crate::textbook::table::{Cell, Table};
use std::collections::BTreeMap;

/// With more columns than this, a cell holds the number of an alternative and not its symbols.
const MOST_SPELLED_COLUMNS: usize = 12;

/// With more lookaheads of several tokens than this, a grid would be nearly empty, and a list stands for it.
const MOST_COLUMNS_OF_WORDS: usize = 40;
/// So it does for a grid that a browser would be slow to lay out.
const MOST_CELLS: usize = 20_000;

/// A grammar with its sets and its strong table for k tokens of lookahead.
pub struct Analysis {
    pub grammar: Grammar,
    pub k: usize,
    pub sets: Sets,
    pub table: Table,
    /// In order. For k = 1 they are all terminals, and otherwise the lookaheads that some cell has.
    columns: Vec<Word>,
}

impl Analysis {
    pub fn new(grammar: &Grammar, k: usize, budget: &Budget) -> Outcome<Self> {
        let sets = Sets::new(grammar, Horizon::Length(k), budget)?;
        let table = Table::new(grammar, &sets, budget)?;
        let columns = match k {
            1 => (0..grammar.terminals.len() as Terminal).chain([END]).map(|it| vec![it]).collect(),
            _ => table.columns().into_iter().cloned().collect(),
        };
        Ok(Self { grammar: grammar.clone(), k, sets, table, columns })
    }

    /// For k tokens if that takes no more than a budget like `optional`, and otherwise for one.
    pub fn or_for_one_token(
        grammar: &Grammar,
        k: usize,
        budget: &Budget,
        optional: &Budget,
    ) -> Outcome<Self> {
        let longer = (k > 1).then(|| Self::new(grammar, k, &optional.renewed()).ok());
        longer.flatten().map_or_else(|| Self::new(grammar, 1, budget), Ok)
    }

    pub fn conflict_count(&self) -> usize {
        self.table.cells().filter(Cell::is_conflict).count()
    }

    /// The place of a lookahead among the columns of the grid, if it has one.
    pub fn column(&self, lookahead: &Word) -> Option<usize> {
        self.columns.binary_search(lookahead).ok().filter(|_| !self.is_listed())
    }

    fn is_numbered(&self) -> bool {
        self.columns.len() > MOST_SPELLED_COLUMNS
    }

    fn is_listed(&self) -> bool {
        (self.k > 1 && self.columns.len() > MOST_COLUMNS_OF_WORDS)
            || self.columns.len() * self.table.rows.len() > MOST_CELLS
    }

    /// A cell with several alternatives gets the class `crowded`. A stepper marks the table that `is_stepped`.
    pub fn table_html(&self, crowded: &str, is_stepped: bool, budget: &Budget) -> Outcome<String> {
        if self.is_listed() {
            return self.list_html(crowded, is_stepped, budget);
        }
        let grammar = &self.grammar;
        let heading = |word: &Word| format!("<th>{}", html::word(grammar, word));
        let kind = if self.is_numbered() { "numbered" } else { "spelled" };
        let mut page = format!(
            "<div class=\"scroll\" tabindex=\"0\"><table class=\"ll {kind}\"><thead><tr><th>"
        );
        page.extend(self.columns.iter().map(heading).chain(["<tbody>".to_owned()]));
        for (rule, row) in self.table.rows.iter().enumerate() {
            page += &format!("\n<tr><th>{}", html::symbol(grammar, Symbol::of_rule(rule)));
            for lookahead in &self.columns {
                let cell = match row.get(lookahead) {
                    Some(alternatives) => &self.cell_html(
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

    /// A row for each production, with the lookaheads that choose it.
    fn list_html(&self, crowded: &str, is_stepped: bool, budget: &Budget) -> Outcome<String> {
        let mut lookaheads = BTreeMap::<_, Vec<_>>::new();
        for cell in self.table.cells() {
            let mut word = html::word(&self.grammar, cell.lookahead);
            if cell.is_conflict() {
                word = format!("<span class=\"{crowded}\">{word}</span>");
            }
            budget.spend(word.len() * cell.alternatives.len())?;
            cell.productions().for_each(|it| lookaheads.entry(it).or_default().push(word.clone()));
        }
        let rows = lookaheads.into_iter().map(|(production, words)| {
            let shown = html::production(&self.grammar, production);
            format!("<tr{}><th>{shown}<td>{}\n", mark(production, is_stepped), words.join(", "))
        });
        Ok(format!(
            "<div class=\"scroll\" tabindex=\"0\"><table class=\"sets listed\"><thead>\
             <tr><th>production<th>lookaheads<tbody>{}</table></div>",
            rows.collect::<String>()
        ))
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
                html::body(&self.grammar, self.grammar.body(production))
            };
            format!("<span{} title=\"{title}\">{shown}</span>", mark(production, is_stepped))
        });
        let class = if cell.is_conflict() { crowded } else { "filled" };
        format!("<td class=\"{class}\">{}", entries.collect::<Vec<_>>().join(" "))
    }

    /// One entry for each set of alternatives that share cells. `outcome` tells what became of their rule.
    pub fn conflicts_html(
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
            let (grammar, cell) = (&self.grammar, &cells[0]);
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
                format!("<li{}>{}", mark(it, is_stepped), html::body(&self.grammar, body))
            });
            format!(
                "<div>{} →<ol>{}</ol></div>\n",
                html::symbol(&self.grammar, Symbol::of_rule(rule)),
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
