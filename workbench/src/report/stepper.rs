//! The part of a page that steps through a run, as stepper.js reads it.

use serde_json::{Value, json};

pub struct Stepper {
    /// The controls, the move and the input, with the steps as data.
    pub bar: String,
    /// The stack, and what else changes with each step.
    pub panels: String,
    pub rejection: Option<String>,
}

/// A symbol on the stack, and the row of the table that it picks if it is a rule.
pub type Entry<'a> = (&'a str, Option<usize>);

/// One move, which the page shows before it is made.
#[derive(Default)]
pub struct Step<'a> {
    /// `expand`, `match`, `move`, `accept` or `reject`.
    pub kind: &'static str,
    pub text: String,
    pub pop: usize,
    /// Top first.
    pub push: Vec<Entry<'a>>,
    pub reads: bool,
    pub column: Option<usize>,
    /// The `data-mark` of all on the page that is in use.
    pub marks: Vec<String>,
}

impl Stepper {
    /// `end` closes the input and the stack, if the machine has such a marker. The next `k` tokens are marked.
    pub fn new(
        start: &[Entry],
        tokens: &[String],
        k: usize,
        end: Option<&str>,
        steps: &[Step],
        panels: &str,
    ) -> Self {
        let data = steps.iter().map(|Step { kind, text, pop, push, reads, column, marks }| {
            let text = text.replacen(" -> ", " → ", 1);
            json!({"kind": kind, "text": text, "pop": pop, "push": push, "reads": reads, "column": column, "marks": marks})
        });
        let data = json!({"start": start, "tokens": tokens, "k": k, "end": end, "steps": data.collect::<Value>()});
        Self {
            bar: include_str!("stepper.html").to_owned() + &super::html::data("walk", &data),
            panels: format!(
                "<div class=\"panels\"><div class=\"panel\"><h3>Stack</h3><ol id=\"stack\" tabindex=\"0\"></ol></div>{panels}</div>"
            ),
            rejection: steps
                .last()
                .filter(|last| last.kind != "accept")
                .map(|last| last.text.clone()),
        }
    }
}
