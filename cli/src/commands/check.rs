use crate::console::{self, Style};
use crate::load::{Generated, GeneratorArgs};
use foresee_generator::diagnostic::{Diagnostic, has_errors};
use foresee_workbench::budget::Budget;
use foresee_workbench::failure::{Failure, Outcome};
use foresee_workbench::load::late_diagnostics;
use foresee_workbench::show::plan;
use foresee_workbench::textbook::classify::Classes;
use foresee_workbench::textbook::grammar::Grammar;

use foresee_generator::rewrite::{Parser, Rule};
use serde_json::{Value, json};

/// Check a grammar, and say what is rewritten, what needs more lookahead and what is searched
#[derive(clap::Args)]
#[command(after_help = "Example:\n  foresee check expression.bnf")]
pub struct Args {
    #[command(flatten)]
    grammar: GeneratorArgs,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Args {
    pub fn run(self) -> Outcome {
        let mut generated = self.grammar.attempt(None)?;
        if !has_errors(&generated.diagnostics) {
            generated.diagnostics.extend(late_diagnostics(&generated.written, &generated.compiled));
        }
        let reported = crate::load::report(&generated.source, &generated.diagnostics);
        let parser = generated.compiled.parser.as_ref().filter(|_| reported.is_ok());
        if self.json {
            console::print_json(&as_json(&generated, parser))?;
        } else if let Some(parser) = parser {
            console::print(&as_text(&generated, parser))?;
        }
        parser.map(drop).ok_or(Failure::Reported)
    }
}

fn as_text(generated: &Generated, parser: &Parser) -> String {
    let (name, grammar) = (&generated.source.name, &generated.compiled.grammar);
    let verdict = match lesser_k(generated, parser) {
        Some(k) => format!("LL({k}) as written, and strong LL({})", parser.lookahead),
        None => plan::verdict(parser),
    };
    let mut text = format!("{name} is {}.\n", Style::Good.paint(&verdict));
    for (node, remarks) in grammar.nodes.iter().zip(plan::remarks(grammar, parser)) {
        let name = Style::Strong.paint(&node.name);
        text.extend(remarks.iter().map(|remark| format!("  {name}: {remark}\n")));
    }
    text
}

/// The k that `classify` gives for plain BNF, where the parser looks further since it is a strong one.
fn lesser_k(generated: &Generated, parser: &Parser) -> Option<usize> {
    let strong = parser.lookahead;
    // Every LL(1) grammar is strong, so the two can differ only from LL(2) and strong LL(3) on.
    if strong < 3 || parser.searches() || !parser.rewrites.is_empty() {
        return None;
    }
    let grammar = Grammar::from_bnf(&generated.written)?;
    let classes = Classes::new(&grammar, strong, &Budget::default().tenth()).ok()?;
    classes.least_ll().filter(|&k| k < strong && classes.least_strong() == Some(strong))
}

fn as_json(generated: &Generated, parser: Option<&Parser>) -> Value {
    let grammar = &generated.compiled.grammar;
    let remarks =
        parser.into_iter().flat_map(|it| grammar.nodes.iter().zip(plan::remarks(grammar, it)));
    let remarks = remarks
        .flat_map(|(node, all)| all.into_iter().map(|it| json!({"rule": node.name, "remark": it})));
    let search =
        |(rule, input): (&Rule, _)| json!({"rule": grammar[rule.owner].name, "input": input});
    let searches = parser.into_iter().flat_map(|it| plan::searches(grammar, it)).map(search);
    json!({
        "taken": parser.is_some(),
        "lookahead": parser.filter(|it| !it.searches()).map(|it| it.lookahead),
        "remarks": remarks.collect::<Value>(),
        "searches": searches.collect::<Value>(),
        "diagnostics": generated.diagnostics.iter().map(|it| diagnostic(generated, it)).collect::<Value>(),
    })
}

fn diagnostic(generated: &Generated, diagnostic: &Diagnostic) -> Value {
    let place =
        generated.source.files.as_ref().and_then(|all| all.find(diagnostic.labels[0].location));
    let before = place.as_ref().and_then(|(file, range)| file.text.get(..range.start));
    let notes = diagnostic.notes.iter().map(|it| json!({"heading": it.heading, "text": it.text}));
    json!({
        "severity": if diagnostic.is_error() { "error" } else { "warning" },
        "message": diagnostic.message,
        "file": place.as_ref().map_or(&generated.source.name, |(file, _)| &file.name),
        "line": before.map(|text| text.matches('\n').count() + 1),
        "column": before.map(|text| text.chars().rev().take_while(|&c| c != '\n').count() + 1),
        "notes": notes.collect::<Value>(),
    })
}
