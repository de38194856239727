//! The generator's rewrite of a grammar, and the textbook's beside it.

use super::classified::{Class, Classified};
use super::{html, sets};
use crate::budget::Budget;
use crate::failure::Outcome;
use crate::textbook::grammar::Grammar;
use crate::textbook::lowered;
use crate::textbook::transform::{self, Change, Form};
use foresee_generator::pipeline::Compiled;

/// `remarks` says what was done to each written rule.
pub fn by_generator(compiled: &Compiled, remarks: &[Vec<String>]) -> String {
    let Some(parser) = &compiled.parser else {
        return "<p>The generator refuses the grammar.</p>".to_owned();
    };
    let done = compiled.grammar.nodes.iter().zip(remarks).flat_map(|(node, remarks)| {
        let name = html::escape(&node.name);
        remarks.iter().map(move |it| format!("<li><var>{name}</var>: {}", html::prose(it)))
    });
    format!(
        "<p>{}</p>{}<ul>{}</ul>",
        match parser.rewrites.is_empty() {
            true => "The parser runs the rules as they are written.",
            false => "The parser runs these rules, and builds the tree of those as written.",
        },
        html::rules(&lowered::rewritten(&compiled.grammar, parser).grammar),
        done.collect::<String>(),
    )
}

pub struct ByTextbook {
    /// The rules and the steps that lead to them.
    pub rules: String,
    /// Their sets and their table.
    pub analysis: String,
}

/// Removes left recursion, and then factors. `None` if that changes nothing.
pub fn by_textbook(
    written: &Grammar,
    wanted: Option<usize>,
    budget: &Budget,
) -> Outcome<Option<ByTextbook>> {
    let (grammar, mut changes) = transform::apply(written, Form::NoLeftRecursion, budget)?;
    let (grammar, more) = transform::apply(&grammar, Form::Factored, budget)?;
    changes.extend(more);
    if changes.is_empty() {
        return Ok(None);
    }
    let class = Class::of(&grammar, wanted, budget);
    let classified = Classified::new(&grammar, class, wanted, budget, budget)?;
    let class = class.map(Class::words).map(|(class, but)| format!(" The result is {class}{but}."));
    let (rules, steps) = (html::rules(&grammar), changes.iter().map(step).collect::<String>());
    budget.spend(rules.len() + steps.len())?;
    Ok(Some(ByTextbook {
        rules: format!(
            "<p>Left recursion is removed, and then shared prefixes are factored out.{}</p>{rules}\
             <details><summary>The steps</summary><ol>{steps}</ol></details>",
            class.unwrap_or_default(),
        ),
        analysis: format!(
            "<h3>The sets and the table of the textbook's rewrite</h3><article>{}</article>{}",
            sets::table(&classified.strong, 0..grammar.rules.len(), |_| None),
            classified.tables(|_| String::new(), budget)?,
        ),
    }))
}

fn step(Change { reason, removed, added }: &Change) -> String {
    let lines = |tag: &str, productions: &[String]| -> String {
        let line = |it: &String| format!("<{tag}>{}</{tag}>\n", html::escape(it));
        productions.iter().map(line).collect()
    };
    format!(
        "<li>{}<pre>{}{}</pre>",
        html::prose(reason),
        lines("del", removed),
        lines("ins", added)
    )
}
