//! One HTML page about a grammar, which needs no network.

mod cards;
mod diagram;
mod html;
mod stepper;
mod table;

use crate::budget::Budget;
use crate::failure::Outcome;
use crate::load::{Generated, Source, Subject};
use crate::show::plan;
use cards::Cards;
use foresee_generator::files;
use table::Analysis;

pub struct Page {
    pub html: String,
    /// Why the input is not accepted, if there is one and it is not.
    pub rejection: Option<String>,
}

pub fn page(
    generated: &Generated,
    entry: usize,
    input: Option<&Source>,
    budget: &Budget,
) -> Outcome<Page> {
    let Generated { source, written: syntax, compiled, diagnostics } = generated;
    let (lowered, parser) = (&compiled.grammar, compiled.parser.as_ref());
    let mut subject = Subject::from_lowered(lowered, compiled.lexer.as_ref());
    subject.grammar.entries.swap(0, entry);
    let written = Analysis::new(&subject.grammar, budget)?;
    let remarks = parser.map(|parser| plan::remarks(lowered, parser)).unwrap_or_default();
    let methods = files::format_methods(compiled).map_err(|error| source.reject(error))?;

    let mut sections = Vec::new();
    let stepper = input
        .map(|input| stepper::stepper(generated, &subject, &written, entry, input, budget))
        .transpose()?;
    sections.extend(stepper.as_ref().map(|stepper| ("parse", "Parse", stepper.html.clone())));
    if !diagnostics.is_empty() {
        let rendered = source.render(diagnostics, false);
        sections.push((
            "diagnostics",
            "Diagnostics",
            format!("<h2>Diagnostics</h2><pre>{}</pre>", html::escape(&rendered)),
        ));
    }
    let cards = Cards { syntax, lowered, written: &written, remarks: &remarks, methods: &methods };
    sections.push(("rules", "Rules", format!("<h2>Rules</h2>{}", cards.html())));
    let outcome = |rule: usize| match lowered
        .rules
        .get(rule)
        .and_then(|rule| remarks.get(rule.owner.index()))
    {
        Some(done) if !done.is_empty() => format!("Settled: {}.", html::prose(&done.join("; "))),
        _ if parser.is_some() => "Settled by rewriting the rules that use it.".to_owned(),
        _ => "The diagnostics above show the conflicts that no rewrite settles.".to_owned(),
    };
    sections.push((
        "table",
        "Table",
        table_section(&written, &written.conflicts_html(outcome, budget)?, budget)?,
    ));

    let name = std::path::Path::new(&source.name).file_name().unwrap_or_default().to_string_lossy();
    let (name, style) = (html::escape(&name), include_str!("page.css"));
    let verdict = parser.map_or("<span class=\"tag bad\">refused</span>".to_owned(), |it| {
        format!("<span class=\"tag good\">{}</span>", plan::verdict(it))
    });
    let links: String =
        sections.iter().map(|(id, title, _)| format!("<a href=\"#{id}\">{title}</a>")).collect();
    let body: String = sections
        .iter()
        .map(|(id, _, html)| format!("<section id=\"{id}\">{html}</section>\n"))
        .collect();
    let html = format!(
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"><title>{name}</title>\n\
         <style>\n{style}</style></head>\n<body><header><h1>{name}</h1>{verdict}<nav>{links}</nav></header>\n{body}</body></html>\n"
    );
    Ok(Page { html, rejection: stepper.and_then(|stepper| stepper.rejection) })
}

fn table_section(written: &Analysis, conflicts: &str, budget: &Budget) -> Outcome<String> {
    let summary = match written.conflict_count() {
        0 => "No cell holds two alternatives, so the grammar is LL(1) as written.".to_owned(),
        count => format!(
            "It has {}, in red: the next token alone cannot choose there.",
            crate::show::count(count, "conflicting cell")
        ),
    };
    let key = written.is_numbered().then(|| {
        format!(
            "<details><summary>The alternatives by number</summary>{}</details>",
            written.rules_html()
        )
    });
    Ok(format!(
        "<h2>The LL(1) table of the grammar as written</h2><p>{summary}</p>{}{}<div class=\"conflicts\">{conflicts}</div>",
        written.table_html("clash", budget)?,
        key.unwrap_or_default(),
    ))
}
