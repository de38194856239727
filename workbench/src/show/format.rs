//! Tables and trees for hand-outs and spreadsheets. In each format, a grammar's symbols stay text.

use super::tree::Picture;
use super::{latex, svg};
use crate::budget::Budget;
use crate::failure::Outcome;
use foresee_generator::diagnostic::escape_controls;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum TableFormat {
    #[default]
    Text,
    Markdown,
    Latex,
    Csv,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum TreeFormat {
    #[default]
    Text,
    Latex,
    Svg,
}

impl TreeFormat {
    /// One after the other, or in SVG side by side.
    pub fn render(self, pictures: &[Picture], budget: &Budget) -> Outcome<String> {
        let each = |render: &dyn Fn(&Picture) -> Outcome<String>| {
            Ok(pictures.iter().map(render).collect::<Outcome<Vec<_>>>()?.join("\n"))
        };
        match self {
            Self::Text => each(&|picture| picture.render(budget)),
            Self::Latex => each(&|picture| latex::tree(picture, budget)),
            Self::Svg => svg::trees(pictures, budget),
        }
    }
}

/// The first row is the heading, and `is_right` says which columns are aligned to the right.
pub(super) fn markdown(rows: &[Vec<&str>], is_right: &[bool]) -> String {
    let cell = |text: &&str| {
        let mut cell = String::new();
        for c in escape_controls(text).chars() {
            cell.extend("\\|*_`<[]&~$".contains(c).then_some('\\'));
            cell.push(c);
        }
        cell
    };
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let mut lines: Vec<_> = rows.iter().map(|row| line(row.iter().map(cell).collect())).collect();
    let rules = is_right.iter().map(|&is_right| if is_right { "--:" } else { "---" }.to_owned());
    lines.insert(1, line(rules.collect()));
    lines.concat()
}

pub(super) fn tabular(rows: &[Vec<&str>], is_right: &[bool]) -> String {
    let columns = is_right.iter().map(|&is_right| if is_right { "r" } else { "l" });
    let mut text = format!("\\begin{{tabular}}{{{}}}\n", Vec::from_iter(columns).join("|"));
    for (index, row) in rows.iter().enumerate() {
        let cells = Vec::from_iter(row.iter().map(|cell| latex::escape(cell)));
        text +=
            &format!("{} \\\\\n{}", cells.join(" & "), if index == 0 { "\\hline\n" } else { "" });
    }
    text + "\\end{tabular}\n"
}

/// RFC 4180's quoting. An apostrophe keeps a spreadsheet from running a cell as a formula.
pub(super) fn csv(rows: &[Vec<&str>]) -> String {
    let cell = |text: &&str| {
        let text = escape_controls(text);
        let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
        let text = if is_formula { format!("'{text}") } else { text };
        // Where the comma is the decimal mark, a spreadsheet parts cells at semicolons.
        if text.contains([',', '"', ';']) {
            format!("\"{}\"", text.replace('"', "\"\""))
        } else {
            text
        }
    };
    rows.iter().map(|row| Vec::from_iter(row.iter().map(cell)).join(",") + "\n").collect()
}
