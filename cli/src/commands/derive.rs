//! `foresee derive`: prints the derivations and trees that `textbook::earley` finds.

use super::options::{Study, positive};
use crate::console::{self, Style};
use crate::load::InputArgs;
use foresee_workbench::budget::Budget;
use foresee_workbench::failure::{Failure, Outcome};
use foresee_workbench::show::PAGE_WIDTH;
use foresee_workbench::show::format::TreeFormat;
use foresee_workbench::show::tree::Picture;
use foresee_workbench::show::{dot, json};
use foresee_workbench::textbook::derivation::ParseTree;
use foresee_workbench::textbook::earley::{self, Count};
use foresee_workbench::textbook::grammar::{Grammar, Terminal};
use foresee_workbench::textbook::properties::Shortest;
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

/// Print each derivation of an input and its tree, for any context-free grammar
#[derive(clap::Args)]
#[command(override_usage = "foresee derive [OPTIONS] <GRAMMAR> <INPUT|--text <STRING>>")]
#[command(
    after_help = "Example:\n  foresee derive expression.bnf --text 'id + id * id' --rightmost"
)]
pub struct Args {
    #[command(flatten)]
    study: Study,
    #[command(flatten)]
    input: InputArgs,
    /// Expand the rightmost nonterminal first, not the leftmost
    #[arg(long)]
    rightmost: bool,
    /// Show at most this many trees
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = positive)]
    max_trees: usize,
    /// Print the trees as Graphviz DOT
    #[arg(long, conflicts_with = "json")]
    dot: bool,
    /// How to print the trees
    #[arg(long, value_enum, default_value_t, conflicts_with_all = ["json", "dot"])]
    format: TreeFormat,
}

impl Args {
    pub fn run(self) -> Outcome {
        let (subject, budget) = &self.study.load()?;
        let (grammar, input) = (&subject.grammar, subject.terminals_in(&self.input.read()?)?);
        let forest = match earley::parse(grammar, &input, budget)? {
            Ok(forest) => forest,
            Err(read) => {
                if self.study.common.json {
                    console::print_json(
                        &json!({"accepted": false, "count": 0, "read": read, "derivations": []}),
                    )?;
                }
                return Err(Failure::Rejected(rejection(grammar, &input, read)));
            }
        };
        let (count, trees) = (forest.count(), forest.trees(grammar, self.max_trees, budget)?);
        let summary = summary(count, trees.len());
        if self.study.common.json {
            let derivations = trees.iter().map(|tree| self.json(grammar, tree, budget));
            let number = match count {
                Count::Finite(u64::MAX) | Count::Infinite => Value::Null,
                Count::Finite(number) => number.into(),
            };
            return console::print_json(&json::object([
                ("accepted", true.into()),
                ("count", number),
                ("infinite", (count == Count::Infinite).into()),
                ("derivations", derivations.collect::<Outcome<_>>()?),
            ]));
        }
        let pictures: Vec<_> = trees.iter().map(|tree| Picture::new(grammar, tree)).collect();
        if self.dot || self.format != TreeFormat::Text {
            summary.inspect(|summary| console::note(summary));
            let drawn = if self.dot {
                dot::trees(&pictures)
            } else {
                self.format.render(&pictures, budget)?
            };
            return console::print(&drawn);
        }
        let mut parts = Vec::from_iter(summary.map(|summary| summary + "\n"));
        for (index, (tree, picture)) in trees.iter().zip(&pictures).enumerate() {
            let order = if self.rightmost { "Rightmost" } else { "Leftmost" };
            let number = if trees.len() > 1 { format!(" {}", index + 1) } else { String::new() };
            let heading = Style::Strong.paint(&format!("{order} derivation{number}"));
            parts.push(format!("{heading}\n{}", self.text(grammar, tree, budget)?));
            parts.push(picture.render(budget)?);
        }
        console::print(&parts.join("\n"))
    }

    fn text(&self, grammar: &Grammar, tree: &ParseTree, budget: &Budget) -> Outcome<String> {
        let steps = tree.derivation(self.rightmost, budget)?;
        let forms: Vec<_> = steps.iter().map(|(_, form)| grammar.show_body(form)).collect();
        let width = forms.iter().map(|form| form.width()).max().unwrap_or(0).min(PAGE_WIDTH);
        let start = &grammar.rules[grammar.start()].name;
        let indent = " ".repeat(start.width());
        let lines =
            steps.iter().zip(&forms).enumerate().map(|(index, (&(production, _), form))| {
                let (left, gap) = (
                    if index == 0 { start } else { &indent },
                    " ".repeat(width.saturating_sub(form.width())),
                );
                format!("{left} => {form}{gap}   by {}\n", grammar.show_production(production))
            });
        Ok(lines.collect())
    }

    fn json(&self, grammar: &Grammar, tree: &ParseTree, budget: &Budget) -> Outcome<Value> {
        let steps =
            tree.derivation(self.rightmost, budget)?.into_iter().map(|(production, form)| {
                let mut step = json::production(grammar, production, budget)?;
                step["form"] = json::symbols(grammar, &form, budget)?;
                Ok(step)
            });
        Ok(json::object([
            ("steps", steps.collect::<Outcome<_>>()?),
            ("tree", json::tree(grammar, tree, budget)?),
        ]))
    }
}

/// What to say of an ambiguous input.
fn summary(count: Count, shown: usize) -> Option<String> {
    let number = match count {
        Count::Finite(1) => return None,
        Count::Finite(u64::MAX) => "more than 10^19".to_owned(),
        Count::Finite(number) => number.to_string(),
        Count::Infinite => "infinitely many".to_owned(),
    };
    let is_whole = count == Count::Finite(shown as u64);
    let part =
        if is_whole { String::new() } else { format!(" Showing {shown}; --max-trees shows more.") };
    Some(format!("The input is ambiguous: it has {number} parse trees.{part}"))
}

/// `read` is the length of the longest prefix of the input that starts a sentence.
fn rejection(grammar: &Grammar, input: &[Terminal], read: usize) -> String {
    let reason = if !Shortest::new(grammar).is_productive(grammar.start()) {
        "the grammar derives no sentence at all".to_owned()
    } else if read == input.len() {
        "it ends too soon".to_owned()
    } else {
        let shown = grammar.show_word(&input[read.saturating_sub(10)..=read]);
        let dots = if read > 10 { "… " } else { "" };
        format!("it fails at symbol {}, as no sentence starts with `{dots}{shown}`", read + 1)
    };
    format!("the input is rejected: {reason}")
}
