//! Diagnostics as rustc shows them.

use crate::diagnostic::{Diagnostic, Location, escape_controls};
use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};
use std::ops::Range;

const MOST_SHOWN: usize = 100;

/// `name` is what to call the file, and `text` is what the places refer to.
pub fn render(diagnostics: &[Diagnostic], name: &str, text: &str, colour: bool) -> String {
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    let mut all: Vec<_> = diagnostics.iter().collect();
    // A flood of warnings must not hide the errors.
    all.sort_by_key(|it| diagnostics.len() > MOST_SHOWN && !it.is_error());
    let mut shown: Vec<_> =
        all.iter().take(MOST_SHOWN).map(|it| one(&renderer, it, name, text) + "\n").collect();
    if all.len() > MOST_SHOWN {
        shown.push(format!("note: {} more messages are left out\n", all.len() - MOST_SHOWN));
    }
    shown.join("\n")
}

fn one(renderer: &Renderer, diagnostic: &Diagnostic, name: &str, text: &str) -> String {
    let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
    let title = level.primary_title(printable(&diagnostic.message));
    let annotations: Vec<_> = diagnostic
        .labels
        .iter()
        .enumerate()
        .filter_map(|(index, label)| {
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            let words = (!label.text.is_empty()).then(|| printable(&label.text));
            Some(kind.span(range(label.location, text)?).label(words))
        })
        .collect();
    let group = if annotations.is_empty() || text.is_empty() {
        title.element(Origin::path(name))
    } else {
        title.element(Snippet::source(text).path(name).annotations(annotations))
    };
    let notes = diagnostic
        .notes
        .iter()
        .map(|note| Level::NOTE.with_name(note.heading).message(printable(&note.text)));
    renderer.render(&[group.elements(notes)])
}

fn range(location: Location, text: &str) -> Option<Range<usize>> {
    let (start, end) = match location {
        Location::Tokens { first, last } => (first.byte_range().start, last.byte_range().end),
        Location::Bytes { start, end } => (start, end),
        Location::Whole => return None,
    };
    Some(start..end.max(start)).filter(|range| text.get(range.clone()).is_some())
}

/// A grammar's own text may hold what a terminal would act on.
fn printable(text: &str) -> String {
    text.split('\n').map(escape_controls).collect::<Vec<_>>().join("\n")
}
