//! Prints the figures as Markdown.

use crate::tools::run;
use std::process::Command;
use std::{fmt, fs, thread};

#[derive(Clone, Copy)]
pub enum Bound {
    AtLeast(f64),
    AtMost(f64),
    Under(f64),
}

impl Bound {
    fn holds(self, figure: f64) -> bool {
        match self {
            Self::AtLeast(bound) => figure >= bound,
            Self::AtMost(bound) => figure <= bound,
            Self::Under(bound) => figure < bound,
        }
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::AtLeast(bound) => write!(formatter, "at least {bound}"),
            Self::AtMost(bound) => write!(formatter, "at most {bound}"),
            Self::Under(bound) => write!(formatter, "under {bound}"),
        }
    }
}

/// The figures that have a target, gathered for one table at the end.
#[derive(Default)]
pub struct Targets(Vec<Vec<String>>);

impl Targets {
    pub fn judge(&mut self, what: &str, figure: f64, bound: Bound, unit: &str) {
        let decimals = if figure.fract() == 0.0 || figure >= 100.0 { 0 } else { 2 };
        let verdict = if bound.holds(figure) { "met" } else { "**missed**" };
        self.0.push(vec![
            what.to_owned(),
            format!("{figure:.decimals$}{unit}"),
            format!("{bound}{unit}"),
            verdict.to_owned(),
        ]);
    }

    pub fn print(self) {
        print_table("Targets", &["what", "measured", "target", "verdict"], &self.0);
    }
}

/// Prints a table whose first column is text and whose others are figures.
pub fn print_table(title: &str, header: &[&str], rows: &[Vec<String>]) {
    println!("\n### {title}\n\n| {} |", header.join(" | "));
    println!("|---|{}", "--:|".repeat(header.len() - 1));
    for row in rows {
        println!("| {} |", row.join(" | "));
    }
}

/// A label, then its cells.
pub fn row(label: &str, cells: impl IntoIterator<Item = String>) -> Vec<String> {
    [label.to_owned()].into_iter().chain(cells).collect()
}

pub fn print_machine() {
    let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = info.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let processor = model.map_or(std::env::consts::ARCH, |(_, name)| name);
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let version = run(Command::new("rustc").arg("--version")).map(|output| output.stdout);
    let version = String::from_utf8_lossy(version.as_deref().unwrap_or(b"rustc"));
    println!("Measured on {processor}, {cores} cores, with {}.", version.trim());
}
