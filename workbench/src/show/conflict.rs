//! A conflict in words: the two alternatives, the lookahead that they share, and inputs that reach it.

use super::json;
use crate::budget::Budget;
use crate::failure::Outcome;
use crate::textbook::classify::Conflict;
use crate::textbook::examples::{self, Example};
use crate::textbook::grammar::Grammar;
use crate::textbook::sets::{Horizon, Sets};
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

pub struct Explained<'a> {
    grammar: &'a Grammar,
    conflict: Conflict,
    examples: Option<[Example; 2]>,
}

impl<'a> Explained<'a> {
    pub fn new(grammar: &'a Grammar, conflict: Conflict, budget: &Budget) -> Outcome<Self> {
        let horizon = Horizon::beyond(std::slice::from_ref(&conflict.lookahead), budget)?;
        Self::with_sets(grammar, &Sets::new(grammar, horizon, budget)?, conflict, budget)
    }

    /// The sets must see the lookahead whole.
    pub fn with_sets(
        grammar: &'a Grammar,
        sets: &Sets,
        conflict: Conflict,
        budget: &Budget,
    ) -> Outcome<Self> {
        let examples = examples::of_conflict(grammar, sets, &conflict, budget)?;
        Ok(Self { grammar, conflict, examples })
    }

    fn heading(&self) -> String {
        let rule = &self.grammar.rules[self.conflict.productions[0].rule].name;
        format!(
            "two alternatives of {rule} fit the lookahead `{}`",
            self.grammar.show_lookahead(&self.conflict.lookahead)
        )
    }

    /// Each alternative, and an input that needs it at the mark.
    pub fn sides(&self) -> [(String, Option<String>); 2] {
        [0, 1].map(|side| {
            let example = self.examples.as_ref().map(|examples| examples[side].show(self.grammar));
            (self.grammar.show_production(self.conflict.productions[side]), example)
        })
    }

    /// The heading, and an indented line for each side.
    pub fn text(&self) -> String {
        let sides = self.sides();
        let width = sides[0].0.width().max(sides[1].0.width());
        let lines = sides.map(|(production, example)| match example {
            Some(example) => format!(
                "{production}{}   as in   {example}",
                " ".repeat(width - production.width())
            ),
            None => production,
        });
        format!("{}\n    {}\n    {}", self.heading(), lines[0], lines[1])
    }

    pub fn json(&self, budget: &Budget) -> Outcome<Value> {
        let (grammar, Conflict { productions, lookahead }) = (self.grammar, &self.conflict);
        let examples = self.examples.iter().flatten().map(|Example { read, rest }| {
            Ok(json!({"read": json::word(grammar, read, budget)?, "rest": json::word(grammar, rest, budget)?}))
        });
        Ok(json!({
            "rule": grammar.rules[productions[0].rule].name,
            "alternatives": productions.map(|production| production.alternative),
            "lookahead": json::lookahead(grammar, lookahead, budget)?,
            "inputs": examples.collect::<Outcome<Value>>()?,
        }))
    }
}
