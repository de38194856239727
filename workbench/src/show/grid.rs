//! Tables with aligned columns.

use super::PAGE_WIDTH;
use super::format::{self, TableFormat};
use crate::budget::Budget;
use crate::failure::Outcome;
use crate::style::Style;
use unicode_width::UnicodeWidthStr;

pub struct Grid {
    /// The first row is the heading.
    rows: Vec<Vec<(String, Style)>>,
    right_aligned: Vec<usize>,
}

impl Grid {
    pub fn new<T: Into<String>>(heading: impl IntoIterator<Item = T>) -> Self {
        let heading = heading.into_iter().map(|text| (text.into(), Style::Strong)).collect();
        Self { rows: vec![heading], right_aligned: Vec::new() }
    }

    pub fn align_right(self, columns: &[usize]) -> Self {
        Self { right_aligned: columns.to_vec(), ..self }
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = String>) {
        self.styled_row(cells.into_iter().map(|text| (text, Style::Plain)));
    }

    pub fn styled_row(&mut self, cells: impl IntoIterator<Item = (String, Style)>) {
        self.rows.push(cells.into_iter().collect());
    }

    fn widths(&self) -> Vec<usize> {
        let width = |column: usize| self.rows.iter().map(|row| row[column].0.width()).max();
        (0..self.rows[0].len()).filter_map(width).collect()
    }

    pub fn fits(&self) -> bool {
        self.widths().iter().map(|width| width + 3).sum::<usize>() <= PAGE_WIDTH
    }

    pub fn render_as(&self, format: TableFormat, budget: &Budget) -> Outcome<String> {
        let rows: Vec<Vec<_>> =
            self.rows.iter().map(|row| row.iter().map(|cell| cell.0.as_str()).collect()).collect();
        let is_right =
            Vec::from_iter((0..rows[0].len()).map(|it| self.right_aligned.contains(&it)));
        let text = match format {
            TableFormat::Text => return self.render(budget),
            TableFormat::Markdown => format::markdown(&rows, &is_right),
            TableFormat::Latex => format::tabular(&rows, &is_right),
            TableFormat::Csv => format::csv(&rows),
        };
        budget.store(text.len() / 4)?;
        Ok(text)
    }

    pub fn render(&self, budget: &Budget) -> Outcome<String> {
        let (widths, mut text) = (self.widths(), String::new());
        for (index, row) in self.rows.iter().enumerate() {
            let cells = row.iter().enumerate().map(|(column, (cell, style))| {
                let is_last = column + 1 == row.len();
                let gap = " ".repeat(if is_last { 0 } else { widths[column] - cell.width() });
                let cell = style.paint(cell);
                if self.right_aligned.contains(&column) { gap + &cell } else { cell + &gap }
            });
            let line = cells.collect::<Vec<_>>().join(" │ ");
            budget.store(line.len() / 4)?;
            text.extend([line.trim_end(), "\n"]);
            if index == 0 {
                let rules: Vec<_> =
                    widths.iter().map(|&width| "─".repeat(width.min(PAGE_WIDTH))).collect();
                text.extend([&rules.join("─┼─"), "\n"]);
            }
        }
        Ok(text)
    }
}
