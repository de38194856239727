//! The options that several textbook commands share.

use crate::console;
use crate::load::{GrammarArgs, Subject};
use foresee_workbench::budget::Budget;
use foresee_workbench::failure::Outcome;
use foresee_workbench::show::format::TableFormat;

#[derive(clap::Args)]
pub struct Common {
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    work: Work,
}

#[derive(clap::Args)]
pub struct Work {
    /// Stop after this many million steps of work
    #[arg(long, value_name = "MILLIONS", default_value_t = Budget::DEFAULT_MILLIONS, value_parser = positive)]
    max_work: usize,
}

impl Common {
    pub fn budget(&self) -> Budget {
        self.work.budget()
    }
}

impl Work {
    pub fn budget(&self) -> Budget {
        Budget::new(self.max_work)
    }
}

#[derive(clap::Args)]
pub struct Tables {
    /// How to print tables
    #[arg(long, value_enum, default_value_t, conflicts_with = "json")]
    pub format: TableFormat,
}

impl Tables {
    /// Prints a table and what is said of it. In a file for another program, only the table has a place.
    pub fn print(&self, table: &str, remarks: &str) -> Outcome {
        if self.format == TableFormat::Text {
            return console::print(&format!("{table}\n{remarks}"));
        }
        console::print(table)?;
        console::remark(remarks);
        Ok(())
    }
}

#[derive(clap::Args)]
pub struct Study {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Start from this rule, not from the first entry point
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    #[command(flatten)]
    pub common: Common,
}

impl Study {
    pub fn load(&self) -> Outcome<(Subject, Budget)> {
        Ok((self.grammar.subject(self.start.as_deref())?, self.common.budget()))
    }

    /// The same, with a warning about useless rules, whose empty sets would otherwise look like a mistake.
    pub fn load_for_sets(&self) -> Outcome<(Subject, Budget)> {
        let (subject, budget) = self.load()?;
        subject.warnings().iter().for_each(|it| console::warn(it));
        Ok((subject, budget))
    }
}

pub fn positive(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&number| number > 0).ok_or("expected a whole number, 1 or more")
}
