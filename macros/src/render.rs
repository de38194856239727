//! A diagnostic as tokens that make rustc report it.

use foresee_generator::diagnostic::{Diagnostic, Location};
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
use std::fmt::Write;

pub fn render(diagnostic: &Diagnostic) -> TokenStream {
    let (first, last) = match diagnostic.labels[0].location {
        Location::Tokens { first, last } => (first, last),
        _ => (Span::call_site(), Span::call_site()),
    };
    let text = text(diagnostic);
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
fn text(diagnostic: &Diagnostic) -> String {
    let mut text = diagnostic.message.clone();
    for (index, label) in
        diagnostic.labels.iter().enumerate().filter(|(_, label)| !label.text.is_empty())
    {
        let _ = match label.location {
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
