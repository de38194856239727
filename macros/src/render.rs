//! A diagnostic as tokens that make rustc report it.

use crate::host::{Import, find};
use foresee_grammar::diagnostic::{Diagnostic, Location, escape_controls};
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
use std::fmt::Write;

pub fn render(diagnostic: &Diagnostic, imports: &[Import]) -> TokenStream {
    let (first, last) = match diagnostic.labels[0].location {
        Location::Tokens { first, last } => (first, last),
        other => {
            let span = find(imports, other).map_or(Span::call_site(), |(import, _)| import.span);
            (span, span)
        }
    };
    let text = text(diagnostic, imports);
    if diagnostic.is_error() {
        // rustc marks all from the first token of the call to the last.
        let (name, argument) =
            (quote_spanned!(first=> compile_error!), quote_spanned!(last=> { #text }));
        return quote_spanned!(first=> ::core::#name #argument);
    }
    // A stable macro can warn only by using something deprecated.
    let (definition, usage) = (
        quote::quote!(
            #[deprecated(note = #text)]
            const GRAMMAR: () = ();
        ),
        quote_spanned!(first=> GRAMMAR),
    );
    quote::quote!(const _: () = { #definition #usage };)
}

/// A stable macro has one place for a message, so the others are named by line.
fn text(diagnostic: &Diagnostic, imports: &[Import]) -> String {
    let mut text = diagnostic.message.clone();
    for (index, label) in diagnostic.labels.iter().enumerate() {
        if let Some((import, offset)) = find(imports, label.location) {
            text += &snippet(import, offset, &label.text);
            continue;
        }
        let _ = match label.location {
            _ if label.text.is_empty() => continue,
            Location::Tokens { first, .. } if index > 0 => {
                let place = first.unwrap();
                write!(text, "\nat {}:{}: {}", place.line(), place.column(), label.text)
            }
            _ => write!(text, "\nhere: {}", label.text),
        };
    }
    for note in &diagnostic.notes {
        let margin = format!("\n{:1$}", "", note.heading.len() + 2);
        let _ = write!(text, "\n{}: {}", note.heading, note.text.replace('\n', &margin));
    }
    text
}

/// rustc cannot show a line of an imported file, so the message does.
fn snippet(import: &Import, offset: usize, label: &str) -> String {
    let (before, after) = import.text.split_at_checked(offset).unwrap_or_default();
    let start = before.rsplit('\n').next().unwrap_or_default();
    let (line, column) = (before.split('\n').count(), start.chars().count() + 1);
    let shown = format!("{}{}", start.trim_start(), after.lines().next().unwrap_or_default());
    let mark = format!("{:1$}^ {label}", "", start.trim_start().chars().count());
    let shown = escape_controls(&shown.replace('\t', " "));
    format!("\nat {}:{line}:{column}\n    {shown}\n    {}", import.name, mark.trim_end())
}
