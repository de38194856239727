//! The part of the page that steps through a parse.

use super::table::Analysis;
use crate::budget::Budget;
use crate::failure::Outcome;
use crate::load::{Generated, Source, Subject};
use crate::replay::Replay;
use crate::replay::walk::{NodeKind, Step, Walk};
use crate::textbook::grammar::Symbol;
use crate::textbook::machine::Move;
use serde_json::{Value, json};

pub struct Stepper {
    pub html: String,
    pub rejection: Option<String>,
}

/// The textbook's machine runs where the table as written is enough, or where there is no parser.
pub fn stepper(
    generated: &Generated,
    subject: &Subject,
    written: &Analysis,
    entry: usize,
    input: &Source,
    budget: &Budget,
) -> Outcome<Stepper> {
    if generated.compiled.parser.is_some() && written.conflict_count() > 0 {
        let replay = Replay::new(generated, &generated.interpreter()?, entry, input, budget)?;
        let note = "The parser runs on the rewritten rules, and builds the tree of the rules as written. In a purple cell it looks further ahead, or at operator levels.";
        return assemble(
            &replay.walk,
            &Analysis::new(&replay.grammar, budget)?,
            "deeper",
            note,
            budget,
        );
    }
    let (word, texts) = (subject.terminals_in(input)?, subject.texts_in(input)?);
    let walk =
        Walk::predictive(written.grammar, &written.sets, &written.table, &word, texts, budget)?;
    assemble(
        &walk,
        written,
        "clash",
        "The rule on top of the stack picks the row, and the next token the column.",
        budget,
    )
}

fn assemble(
    walk: &Walk,
    analysis: &Analysis,
    crowded: &str,
    note: &str,
    budget: &Budget,
) -> Outcome<Stepper> {
    let html = format!(
        "{}<div class=\"panel\" id=\"cells\"><h3>Table</h3>{}<p>{note}</p></div>\n\
         <script type=\"application/json\" id=\"walk\">{}</script>\n<script>\n{}</script>",
        include_str!("stepper.html"),
        analysis.table_html(crowded, budget)?,
        to_json(walk, analysis, budget)?,
        include_str!("stepper.js"),
    );
    Ok(Stepper { html, rejection: walk.rejection().map(str::to_owned) })
}

/// What stepper.js reads. It holds no `<`, so it can stand in a script element.
fn to_json(walk: &Walk, analysis: &Analysis, budget: &Budget) -> Outcome<String> {
    let grammar = analysis.grammar;
    budget.spend((walk.steps.len() + walk.nodes.len()) * 16 * Budget::ENTRY)?;
    let symbol = |&symbol: &Symbol| json!([grammar.name(symbol), symbol.rule()]);
    let steps = walk.steps.iter().map(|Step { action, next, text }| {
            let (kind, expansion) = match *action {
                Move::Expand(production) => ("expand", Some(production)),
                Move::Match(_) => ("match", None),
                Move::Accept => ("accept", None),
                _ => ("reject", None),
            };
            json!({
                "kind": kind,
                "text": text.replacen(" -> ", " → ", 1),
                "column": next.map(|next| analysis.column(next)),
                "alternative": expansion.map(|production| production.alternative),
                "push": expansion.map(|production| grammar.body(production).iter().map(symbol).collect::<Value>()),
            })
        });
    let nodes = walk.nodes.iter().map(|node| {
            let kind = match node.kind {
                NodeKind::Rule => "rule",
                NodeKind::Token => "token",
                NodeKind::Empty => "empty",
            };
            let done = node.done_after.min(walk.steps.len());
            json!({"label": node.label, "kind": kind, "children": node.children, "shown": node.shown_after, "done": done})
        });
    let data = json!({
        "start": symbol(&Symbol::of_rule(grammar.start())),
        "tokens": walk.tokens,
        "steps": steps.collect::<Value>(),
        "nodes": nodes.collect::<Value>(),
        "roots": walk.roots,
    });
    Ok(data.to_string().replace('<', "\\u003c"))
}
