//! The statics that define the lexer: the DFA's tables, what its states accept, and the keywords.

use super::{runtime, slice, walk};
use crate::collect::PushAll;
use crate::context::{Context, ident, number};
use crate::lexer::{Keywords, Lexer, Outcome, Tables};
use crate::lower::{Mode, Patterns, Switch, TokenId};
use crate::outer::Outer;
use crate::types;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

pub fn statics(cx: &Context, lexer: &Lexer) -> TokenStream {
    let (name, kind) = (cx.item("LEXICON"), cx.kind_type());
    let (lexicon, automaton) = (runtime(cx, "Lexicon"), runtime(cx, "Automaton"));
    let tables = Tables::new(lexer);
    let fields = [
        slice("ascii", &tables.ascii),
        slice("range_starts", &tables.range_starts),
        slice("range_classes", &tables.range_classes),
        slice("run_starts", &tables.run_starts),
        slice("run_targets", &tables.run_targets),
        slice("rows", &tables.rows),
        slice("accepts", &tables.accepts),
        slice("leads_to", &tables.leads_to),
        slice("wanders", &tables.wanders),
    ];
    let (starts, skipped) = (slice("starts", &tables.starts), cx.kind(TokenId::SKIPPED));
    let outcomes = lexer.outcomes.iter().map(|it| outcome(cx, it));
    let modes = lexer.keywords.iter().enumerate().filter(|(_, it)| !it.words.is_empty());
    let keywords = modes.map(|(mode, it)| keywords(cx, mode, it));
    quote! {
        static #name: #lexicon<#kind> = #lexicon {
            automaton: #automaton { #(#fields),* },
            #starts,
            outcomes: &[#(#outcomes),*],
            skipped: #skipped,
        };
        #(#keywords)*
    }
}

/// The static that holds a mode's keywords.
pub fn keywords_name(cx: &Context, mode: usize) -> Ident {
    if mode == 0 { cx.item("KEYWORDS") } else { cx.item(&format!("KEYWORDS_{mode}_")) }
}

/// For each `#[finish(function)]`, the function as the scanner calls it.
pub fn finishers(outer: &Outer, patterns: &Patterns) -> TokenStream {
    let text = types::text(outer.grammar, &|name| outer.path(name));
    let (result, usize, message) =
        (outer.path("Result"), outer.path("usize"), outer.path("Message"));
    let source = outer.path("Source");
    let signature =
        quote!((__opening: #source<'_>, __rest: #source<'_>) -> #result<#usize, #message>);
    let lexing = outer.path("lexing");
    let mut functions = TokenStream::new();
    for (mode, Mode { patterns, .. }) in patterns.modes.iter().enumerate() {
        for pattern in patterns {
            let (name, function) = (finisher_name(pattern.token, mode), pattern.finish.as_slice());
            functions.extend(quote!(#(fn #name #signature { #lexing::finish_with::<#text, _>(#function, __opening, __rest) })*));
        }
    }
    functions
}

fn finisher_name(token: TokenId, mode: usize) -> Ident {
    ident(&format!("finish_token_{}_in_mode_{mode}", token.index()))
}

fn outcome(
    cx: &Context,
    Outcome { pattern, mode, hosts_keywords, walk, .. }: &Outcome,
) -> TokenStream {
    let mut effects = Vec::new();
    if *hosts_keywords {
        let keywords = keywords_name(cx, *mode);
        effects.push(quote!(Keywords(&#keywords)));
    }
    if pattern.finish.is_some() {
        let name = finisher_name(cx.grammar.public_kind(pattern.token), *mode);
        effects.push(quote!(Finish(TokenKind::#name)));
    }
    effects.push_all(pattern.switches.iter().map(|&switch| match switch {
        Switch::Push(mode) => {
            let mode = number(mode);
            quote!(Push(#mode))
        }
        Switch::Pop => quote!(Pop),
        Switch::Replace(mode) => {
            let mode = number(mode);
            quote!(Replace(#mode))
        }
    }));
    effects.push_all(pattern.more.then(|| quote!(More)));
    effects.push_all((!walk.is_empty()).then(|| walk::effect(cx, walk)));
    let (kind, effect) = (cx.kind(pattern.token), runtime(cx, "Effect"));
    quote!((#kind, &[#(#effect::#effects),*]))
}

fn keywords(cx: &Context, mode: usize, keywords: &Keywords) -> TokenStream {
    let (name, kind, ty) = (keywords_name(cx, mode), cx.kind_type(), runtime(cx, "Keywords"));
    let words = keywords.words.iter().map(|(word, token)| {
        let kind = cx.kind(*token);
        quote!((#word, #kind))
    });
    let (place, slots) = (runtime(cx, "keyword_slots"), number(keywords.slots()));
    let ignore_case = keywords.ignore_case;
    quote! {
        static #name: #ty<#kind> = {
            const WORDS: &[(&str, #kind)] = &[#(#words),*];
            #ty { words: WORDS, slots: &#place::<_, #slots>(WORDS), ignore_case: #ignore_case }
        };
    }
}
