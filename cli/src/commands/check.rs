use crate::console::{self, Style};
use crate::load::{self, Generated, GeneratorArgs, Source};
use foresee_generator::diagnostic::{Diagnostic, has_errors};
use foresee_generator::lower;
use foresee_workbench::budget::Budget;
use foresee_workbench::failure::{Failure, Outcome};
use foresee_workbench::load::late_diagnostics;
use foresee_workbench::show::plan;
use foresee_workbench::textbook::classify::Classes;
use foresee_workbench::textbook::grammar::Grammar;

use foresee_generator::rewrite::Parser;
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
        let mut generated = match self.grammar.attempt()? {
            Ok(generated) => generated,
            Err((source, diagnostics)) => {
                let reported = load::report(&source, &diagnostics);
                if self.json {
                    console::print_json(&as_json(&source, &diagnostics, None))?;
                }
                return reported.and(Err(Failure::Reported));
            }
        };
        if !has_errors(&generated.diagnostics) {
            generated.diagnostics.extend(late_diagnostics(&generated.written, &generated.compiled));
        }
        let reported = load::report(&generated.source, &generated.diagnostics);
        let parser = generated.compiled.parser.as_ref().filter(|_| reported.is_ok());
        if self.json {
            let accepted = parser.map(|it| (&generated.compiled.grammar, it));
            console::print_json(&as_json(&generated.source, &generated.diagnostics, accepted))?;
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

fn as_json(
    source: &Source,
    diagnostics: &[Diagnostic],
    accepted: Option<(&lower::Grammar, &Parser)>,
) -> Value {
    let (mut remarks, mut searches) = (Vec::new(), Vec::new());
    if let Some((grammar, parser)) = accepted {
        for (node, all) in grammar.nodes.iter().zip(plan::remarks(grammar, parser)) {
            remarks.extend(all.into_iter().map(|it| json!({"rule": node.name, "remark": it})));
        }
        for (rule, input) in plan::searches(grammar, parser) {
            searches.push(json!({"rule": grammar[rule.owner].name, "input": input}));
        }
    }
    json!({
        "taken": accepted.is_some(),
        "lookahead": accepted.map(|it| it.1).filter(|it| !it.searches()).map(|it| it.lookahead),
        "remarks": remarks,
        "searches": searches,
        "diagnostics": diagnostics.iter().map(|it| diagnostic(source, it)).collect::<Value>(),
    })
}

fn diagnostic(source: &Source, diagnostic: &Diagnostic) -> Value {
    let place = source.files.as_ref().and_then(|all| all.find(diagnostic.labels[0].location));
    let before = place.as_ref().and_then(|(file, range)| file.text.get(..range.start));
    let notes = diagnostic.notes.iter().map(|it| json!({"heading": it.heading, "text": it.text}));
    json!({
        "severity": if diagnostic.is_error() { "error" } else { "warning" },
        "message": diagnostic.message,
        "file": place.as_ref().map_or(&source.name, |(file, _)| &file.name),
        "line": before.map(|text| text.matches('\n').count() + 1),
        "column": before.map(|text| text.chars().rev().take_while(|&c| c != '\n').count() + 1),
        "notes": notes.collect::<Value>(),
    })
}
