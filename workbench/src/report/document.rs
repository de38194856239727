//! The report: one HTML file about a grammar or an automaton, which needs no network.

use super::stepper::Stepper;
use super::views::{self, Views};
use super::{automaton, html};
use crate::budget::Budget;
use crate::failure::Outcome;
use crate::load::{Generated, Source};
use crate::pda::automaton::Automaton;
use crate::pda::run;
use foresee_generator::files;
use std::path::{MAIN_SEPARATOR, Path};

const STYLE: &str = include_str!("../../page/report.css");
const STEPPER: &str = include_str!("../../page/stepper.js");

pub struct Report {
    pub html: String,
    /// Why the input is not accepted, if there is one and it is not.
    pub rejection: Option<String>,
}

#[derive(Default)]
struct Document {
    /// The id of each, the text of its link, and its HTML.
    sections: Vec<(&'static str, &'static str, String)>,
    rejection: Option<String>,
}

impl Document {
    fn add(&mut self, id: &'static str, link: &'static str, heading: &str, html: &str) {
        self.sections.push((id, link, format!("<h2>{heading}</h2>{html}")));
    }

    fn add_stepper(&mut self, link: &'static str, stepper: Stepper) {
        let script = format!("<script type=\"module\">\n{STEPPER}stepper().show(0);\n</script>");
        self.sections.push(("parse", link, stepper.bar + &stepper.panels + &script));
        self.rejection = stepper.rejection;
    }

    fn finish(self, path: &str, verdict: &str) -> Report {
        let name = html::escape(&Path::new(path).file_name().unwrap_or_default().to_string_lossy());
        let (mut links, mut body) = (String::new(), String::new());
        for (id, link, html) in &self.sections {
            links += &format!("<a href=\"#{id}\">{link}</a>");
            body += &format!("<section id=\"{id}\">{html}</section>\n");
        }
        let html = format!(
            "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"><title>{name}</title>\n\
             <style>\n{STYLE}</style></head>\n<body><header><h1>{name}</h1>{verdict}<nav>{links}</nav></header>\n{body}</body></html>\n",
        );
        Report { html, rejection: self.rejection }
    }
}

pub fn of_grammar(views: &Views, input: Option<&Source>, budget: &Budget) -> Outcome<Report> {
    let (Generated { source, compiled, diagnostics, .. }, mut page) =
        (&views.generated, Document::default());
    let methods = files::format_methods(compiled).map_err(|error| source.reject(error))?;
    if let Some(input) = input {
        // The errors and the tree may need the grammar's Rust. The stepper is shown even if they fail.
        let errors = views.input_errors(input, &budget.renewed()).unwrap_or_default();
        page.add_stepper("Parse", views.stepper(input, errors.first(), budget)?);
        if let Ok(tree) = views.tree(input, &Budget::default()) {
            page.add("result", "Tree", "The tree of the rules as written", &tree);
        }
    }
    if !diagnostics.is_empty() {
        page.add("diagnostics", "Diagnostics", "Diagnostics", &messages(&views.generated, budget)?);
    }
    page.add("rules", "Rules", "Rules", &views.cards(&methods));
    let k = views.written.strong.k;
    let heading = format!("{} and {}", html::indexed("FIRST", k), html::indexed("FOLLOW", k));
    page.add("sets", "Sets", &heading, &views.sets(&budget.tenth().tenth()));
    let heading = format!("The LL({k}) table of the grammar as written");
    page.add("table", "Table", &heading, &views.table(budget)?);
    if let (rewritten, true) = views.rewritten(&budget.tenth()) {
        page.add("rewritten", "Rewritten", "The rewritten rules", &rewritten);
    }
    Ok(page.finish(&source.name, &views.verdicts().concat()))
}

fn messages(Generated { source, diagnostics, .. }: &Generated, budget: &Budget) -> Outcome<String> {
    let mut all = String::new();
    for diagnostic in diagnostics.iter().take(html::MOST_DIAGNOSTICS) {
        all += &views::diagnostic(diagnostic, source, budget)?;
    }
    if diagnostics.len() > html::MOST_DIAGNOSTICS {
        all += "<p>More messages are left out.</p>";
    }
    // A page is passed on, so it does not tell where its files were.
    if let Some(folder) = Path::new(&source.name).parent().filter(|it| !it.as_os_str().is_empty()) {
        all = all.replace(&html::escape(&format!(" {}{MAIN_SEPARATOR}", folder.display())), " ");
    }
    Ok(all)
}

/// `path` is the automaton's file.
pub fn of_automaton(
    machine: &Automaton,
    path: &str,
    input: Option<&Source>,
    budget: &Budget,
) -> Outcome<Report> {
    let mut page = Document::default();
    if let Some(input) = input {
        let word = input.cut_for_automaton(machine)?;
        let run = run::run(machine, &word, budget)?;
        page.add_stepper("Run", automaton::stepper(machine, &word, &run, budget)?);
    } else {
        page.add("states", "States", "States", &automaton::states(machine));
    }
    page.add("moves", "Moves", "Moves", &automaton::moves(machine, budget)?);
    let grammar = automaton::grammar(machine, &budget.renewed()).unwrap_or_else(|_| {
        "<p>It is too large to show; <code>foresee pda to-grammar</code> takes more.</p>".to_owned()
    });
    page.add("grammar", "Grammar", "A grammar of the same language", &grammar);
    Ok(page.finish(path, &automaton::verdict(machine, budget)?))
}
