use super::options::{Study, Tables};
use crate::console::{self, Style};
use foresee_workbench::budget::Budget;
use foresee_workbench::failure::Outcome;
use foresee_workbench::show::PAGE_WIDTH;
use foresee_workbench::show::format::TableFormat;
use foresee_workbench::show::grid::Grid;
use foresee_workbench::show::{self, json};
use foresee_workbench::textbook::grammar::{Grammar, Production, Word};
use foresee_workbench::textbook::sets::{Horizon, Sets};
use foresee_workbench::textbook::table::{Cell, Table};
use serde_json::{Value, json};

/// Print the strong LL(k) table, with its conflicts marked
#[derive(clap::Args)]
#[command(after_help = "Example:\n  foresee table expression.bnf")]
pub struct Args {
    #[command(flatten)]
    study: Study,
    /// The length of a lookahead
    #[arg(short, value_name = "N", default_value_t = 1)]
    k: usize,
    #[command(flatten)]
    tables: Tables,
}

impl Args {
    pub fn run(self) -> Outcome {
        let (subject, budget) = &self.study.load_for_sets()?;
        let grammar = &subject.grammar;

        let table =
            Table::new(grammar, &Sets::new(grammar, Horizon::Length(self.k), budget)?, budget)?;
        let conflicts: Vec<_> = table.cells().filter(Cell::is_conflict).collect();
        if self.study.common.json {
            let cells = table
                .cells()
                .map(|cell| cell_json(grammar, &cell, budget))
                .collect::<Outcome<_>>()?;
            return console::print_json(&json::object([
                ("k", self.k.into()),
                ("cells", cells),
                ("conflicts", conflicts.len().into()),
            ]));
        }
        let format = self.tables.format;
        let grid = matrix(grammar, &table, format, budget)?;
        let grid = grid.map_or_else(|| list(grammar, &table, budget), Ok)?;
        let class =
            if self.k < 2 { format!("LL({})", self.k) } else { format!("strong LL({})", self.k) };
        let mut text = match conflicts.len() {
            0 => Style::Good.paint(&format!("No conflicts: the grammar is {class}.")),
            count => Style::Bad.paint(&format!(
                "{}, marked !: the grammar is not {class}.",
                show::count(count, "conflict")
            )),
        };
        for cell in conflicts {
            let productions: Vec<_> =
                cell.productions().map(|each| grammar.show_production(each)).collect();
            let (rule, lookahead) =
                (&grammar.rules[cell.rule].name, grammar.show_lookahead(cell.lookahead));
            let line = format!("\n  {rule} on `{lookahead}`:  {}", productions.join("   or   "));
            budget.store(line.len() / 4)?;
            text += &line;
        }
        self.tables.print(&grid.render_as(format, budget)?, &(text + "\n"))
    }
}

fn cell_json(grammar: &Grammar, cell: &Cell, budget: &Budget) -> Outcome<Value> {
    budget.store(6 * Budget::ENTRY)?;
    Ok(json!({
        "rule": grammar.rules[cell.rule].name,
        "lookahead": json::lookahead(grammar, cell.lookahead, budget)?,
        "alternatives": cell.alternatives,
    }))
}

fn entry(grammar: &Grammar, production: Production, is_conflict: bool) -> (String, Style) {
    let text = grammar.show_production(production);
    if is_conflict { (format!("! {text}"), Style::Bad) } else { (text, Style::Plain) }
}

/// A row for each rule and a column for each lookahead, if that fits the page. Markdown and a
/// spreadsheet scroll, so there it always does.
fn matrix(
    grammar: &Grammar,
    table: &Table,
    format: TableFormat,
    budget: &Budget,
) -> Outcome<Option<Grid>> {
    let (columns, scrolls) =
        (table.columns(), matches!(format, TableFormat::Markdown | TableFormat::Csv));
    if !scrolls && columns.len() >= PAGE_WIDTH / 8 {
        return Ok(None);
    }
    let heading = columns.iter().map(|word| grammar.show_lookahead(word));
    let mut grid = Grid::new([String::new()].into_iter().chain(heading));
    for (rule, row) in table.rows.iter().enumerate() {
        for line in 0..row.values().map(Vec::len).max().unwrap_or(1) {
            let cell = |&word: &&Word| {
                let alternatives = row.get(word)?;
                let production = Production { rule, alternative: *alternatives.get(line)? };
                Some(entry(grammar, production, alternatives.len() > 1))
            };
            budget.spend(4 * columns.len())?;
            let is_named = line == 0 || format == TableFormat::Csv;
            let name = if is_named { grammar.rules[rule].name.clone() } else { String::new() };
            let cells =
                columns.iter().map(|word| cell(word).unwrap_or((String::new(), Style::Plain)));
            grid.styled_row([(name, Style::Strong)].into_iter().chain(cells));
        }
    }
    Ok((scrolls || grid.fits()).then_some(grid))
}

/// A line for each entry.
fn list(grammar: &Grammar, table: &Table, budget: &Budget) -> Outcome<Grid> {
    let mut grid = Grid::new(["rule", "lookahead", "alternative"]);
    for cell in table.cells() {
        for production in cell.productions() {
            budget.store(3 * Budget::ENTRY + grammar.body(production).len())?;
            grid.styled_row([
                (grammar.rules[cell.rule].name.clone(), Style::Plain),
                (grammar.show_lookahead(cell.lookahead), Style::Plain),
                entry(grammar, production, cell.is_conflict()),
            ]);
        }
    }
    Ok(grid)
}
