//! Diagnostics as rustc shows them.

use super::sources::{SourceFile, Sources};
use crate::diagnostic::{Diagnostic, escape_controls};
use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};

const MOST_SHOWN: usize = 100;

/// `name` is what to call the file, and `text` is what the places refer to.
pub fn render(diagnostics: &[Diagnostic], name: &str, text: &str, colour: bool) -> String {
    render_in(diagnostics, &Sources::of(name, text), colour)
}

pub fn render_in(diagnostics: &[Diagnostic], sources: &Sources, colour: bool) -> String {
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    let mut all: Vec<_> = diagnostics.iter().collect();
    // A flood of warnings must not hide the errors.
    all.sort_by_key(|it| diagnostics.len() > MOST_SHOWN && !it.is_error());
    let mut shown: Vec<_> =
        all.iter().take(MOST_SHOWN).map(|it| one(&renderer, it, sources) + "\n").collect();
    if all.len() > MOST_SHOWN {
        shown.push(format!("note: {} more messages are left out\n", all.len() - MOST_SHOWN));
    }
    shown.join("\n")
}

fn one(renderer: &Renderer, diagnostic: &Diagnostic, sources: &Sources) -> String {
    let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
    let title = level.primary_title(printable(&diagnostic.message));
    // The file of the primary place comes first.
    let mut marked: Vec<(&SourceFile, Vec<_>)> = Vec::new();
    for (index, label) in diagnostic.labels.iter().enumerate() {
        let Some((file, range)) = sources.find(label.location) else { continue };
        let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        let mark = kind.span(range).label((!label.text.is_empty()).then(|| printable(&label.text)));
        match marked.iter_mut().find(|(other, _)| other.base == file.base) {
            Some((_, marks)) => marks.push(mark),
            None if file.text.is_empty() => {}
            None => marked.push((file, vec![mark])),
        }
    }
    let whole = sources.files().first().filter(|_| marked.is_empty());
    let snippets = marked
        .into_iter()
        .map(|(file, marks)| Snippet::source(&file.text).path(&file.name).annotations(marks));
    let group = title.elements(snippets).elements(whole.map(|file| Origin::path(&file.name)));
    let notes = diagnostic
        .notes
        .iter()
        .map(|note| Level::NOTE.with_name(note.heading).message(printable(&note.text)));
    renderer.render(&[group.elements(notes)])
}

/// A grammar's own text may hold what a terminal would act on.
fn printable(text: &str) -> String {
    text.split('\n').map(escape_controls).collect::<Vec<_>>().join("\n")
}
