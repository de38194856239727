//! Diagnostics as the page takes them: HTML, with places and edits counted in UTF-16 units.

use crate::budget::Budget;
use crate::failure::{Failure, Outcome};
use crate::load::Source;
use crate::report::input_errors::InputError;
use crate::report::{html, views};
use foresee_generator::diagnostic::{Diagnostic, Edit, Fix, Location};
use foresee_generator::files;
use foresee_generator::notations::bnf::jflap;
use serde_json::{Value, json};
use std::ops::Range;

/// A browser takes too long to lay out more.
const LARGEST_VIEW: usize = 3 << 20;
const TOO_LARGE: &str =
    "This is too large for the workbench. The command takes more, with --max-work.";

/// The view, or why there is none.
pub fn shown(view: Outcome<String>) -> String {
    match view {
        Ok(html) if html.len() <= LARGEST_VIEW => html,
        Err(Failure::Explained(text) | Failure::Rejected(text)) => error_html(&text),
        _ => error_html(TOO_LARGE),
    }
}

fn error_html(text: &str) -> String {
    format!("<article class=\"error\"><pre>{}</pre></article>", html::escape(text.trim_end()))
}

fn units(text: &str, bytes: &Range<usize>) -> [usize; 2] {
    [bytes.start, bytes.end].map(|at| text.get(..at).unwrap_or(text).encode_utf16().count())
}

pub fn of_failure(failure: Failure) -> Value {
    json!({"html": shown(Err(failure)), "isError": true, "places": [], "fixes": []})
}

pub fn of_input(error: &InputError, input: &str) -> Value {
    let fixes = error.fix.iter().map(|(title, bytes, text)| {
        let [start, end] = units(input, bytes);
        json!({"title": title, "edits": [[start, end, text]]})
    });
    json!({
        "html": error_html(&error.report),
        "isError": true,
        "places": error.places.iter().map(|it| units(input, it)).collect::<Vec<_>>(),
        "fixes": fixes.collect::<Value>(),
    })
}

/// Errors come first.
pub fn of_grammar(diagnostics: &[Diagnostic], source: &Source) -> Vec<Value> {
    let budget = &Budget::new(1);
    let own = files::Sources::of(&source.name, &source.text);
    let place = |location| {
        let (file, bytes) = source.files.as_ref().unwrap_or(&own).find(location)?;
        Some(units(&file.text, &bytes))
    };
    let edit = |edit: &Edit| {
        let is_top = matches!(edit.location, Location::Whole);
        let [start, end] = if is_top { [0, 0] } else { edit.ends(place(edit.location)?) };
        Some(json!([start, end, edit.text]))
    };
    // The top of a Rust file is not that of its grammar, and XML takes no edit.
    let fits = |fix: &&Fix| {
        let is_at_top = fix.edits.iter().any(|it| matches!(it.location, Location::Whole));
        !(is_at_top && source.name.ends_with(".rs") || jflap::is_xml(&source.text))
    };
    let mut all: Vec<_> = diagnostics.iter().collect();
    all.sort_by_key(|it| !it.is_error());
    let all = all.into_iter().take(html::MOST_DIAGNOSTICS).map(|diagnostic| {
        let fixes = diagnostic.fixes.iter().filter(fits).filter_map(|fix| {
            let edits = fix.edits.iter().map(edit).collect::<Option<Value>>()?;
            Some(json!({"title": fix.title, "edits": edits}))
        });
        // Once the budget is spent on drawings, the outlines in the text have to do.
        let html = views::diagnostic(diagnostic, source, budget).or_else(|_| {
            views::diagnostic(&Diagnostic { trees: Default::default(), ..diagnostic.clone() }, source, budget)
        });
        json!({
            "html": shown(html),
            "isError": diagnostic.is_error(),
            "places": diagnostic.labels.iter().filter_map(|it| place(it.location)).collect::<Vec<_>>(),
            "fixes": fixes.collect::<Value>(),
        })
    });
    all.collect()
}
