//! Grammars and automata as HTML, and the one page about a grammar that needs no network.

pub mod automaton;
mod cards;
pub mod code;
mod diagram;
pub mod html;
pub mod sets;
pub mod stepper;
pub mod table;
mod tree;
pub mod views;

use crate::budget::Budget;
use crate::failure::Outcome;
use crate::load::{Generated, Source, Subject};
use foresee_generator::files;
use std::path::{MAIN_SEPARATOR, Path};
use views::Views;

pub const STYLE: &str = include_str!("page.css");
pub const STEPPER: &str = include_str!("stepper.js");

pub struct Page {
    pub html: String,
    /// Why the input is not accepted, if there is one and it is not.
    pub rejection: Option<String>,
}

pub fn page(
    generated: &Generated,
    subject: &Subject,
    input: Option<&Source>,
    budget: &Budget,
) -> Outcome<Page> {
    let Generated { source, compiled, diagnostics, .. } = generated;
    let (views, path) = (Views::new(generated, subject, budget)?, Path::new(&source.name));
    let methods = files::format_methods(compiled).map_err(|error| source.reject(error))?;

    let (mut sections, mut rejection) = (Vec::new(), None);
    if let Some(input) = input {
        let stepper = views.stepper(input, budget)?;
        let script = format!("<script type=\"module\">\n{STEPPER}stepper().show(0);\n</script>");
        sections.push(("parse", "Parse", stepper.bar + &stepper.panels + &script));
        // The stepper can do without the grammar's Rust where this cannot.
        let tree = views.tree(input, &Budget::default()).ok();
        sections.extend(tree.map(|it| {
            ("result", "Tree", format!("<h2>The tree of the rules as written</h2>{it}"))
        }));
        rejection = stepper.rejection;
    }
    if !diagnostics.is_empty() {
        let mut all = String::new();
        for diagnostic in diagnostics.iter().take(html::MOST_DIAGNOSTICS) {
            all += &views::diagnostic(diagnostic, source, budget)?;
        }
        if diagnostics.len() > html::MOST_DIAGNOSTICS {
            all += "<p>More messages are left out.</p>";
        }
        // A page is passed on, so it does not tell where its files were.
        if let Some(folder) = path.parent().filter(|it| !it.as_os_str().is_empty()) {
            all =
                all.replace(&html::escape(&format!(" {}{MAIN_SEPARATOR}", folder.display())), " ");
        }
        sections.push(("diagnostics", "Diagnostics", format!("<h2>Diagnostics</h2>{all}")));
    }
    sections.push(("rules", "Rules", format!("<h2>Rules</h2>{}", views.cards(&methods))));
    sections.push((
        "table",
        "Table",
        format!("<h2>The LL(1) table of the grammar as written</h2>{}", views.table(budget)?),
    ));
    if compiled.parser.as_ref().is_some_and(|parser| !parser.rewrites.is_empty()) {
        sections.push((
            "rewritten",
            "Rewritten",
            format!("<h2>The rewritten rules</h2>{}", views.rewritten(budget)?),
        ));
    }

    let name = html::escape(&path.file_name().unwrap_or_default().to_string_lossy());
    let links: String =
        sections.iter().map(|(id, title, _)| format!("<a href=\"#{id}\">{title}</a>")).collect();
    let body: String = sections
        .iter()
        .map(|(id, _, html)| format!("<section id=\"{id}\">{html}</section>\n"))
        .collect();
    let html = format!(
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"><title>{name}</title>\n\
         <style>\n{STYLE}</style></head>\n<body><header><h1>{name}</h1>{}<nav>{links}</nav></header>\n{body}</body></html>\n",
        views.verdict(),
    );
    Ok(Page { html, rejection })
}
