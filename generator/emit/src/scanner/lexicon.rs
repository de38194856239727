//! The statics that define the lexer: the DFA's tables, what its states accept, and the keywords.
//!
//! `data::lexicon` makes these values, and this file prints them as Rust. A new `Effect` needs code in both.

use super::{runtime, slice};
use crate::collect::CollectVec;
use crate::context::{Context, ident, number};
use crate::data::{self, Arena};
use crate::lexer::{Lexer, Outcome};
use crate::lower::{Mode, Patterns, TokenId};
use crate::outer::Outer;
use crate::template::quote;
use crate::{tokens, types};
use foresee_core::lexing::{Effect, Instruction, Keywords, Lexicon, Program};
use proc_macro2::{Ident, TokenStream};

pub fn statics(cx: &Context, lexer: &Lexer) -> TokenStream {
    let (name, kind, arena) = (cx.item("LEXICON"), cx.kind_type(), Arena::default());
    let (lexicon, automaton) = (runtime(cx, "Lexicon"), runtime(cx, "Automaton"));
    let Lexicon { automaton: dfa, starts, outcomes, skipped } = data::lexicon(lexer, &arena);
    let fields = [
        slice("ascii", dfa.ascii),
        slice("range_starts", dfa.range_starts),
        slice("range_classes", dfa.range_classes),
        slice("run_starts", dfa.run_starts),
        slice("run_targets", dfa.run_targets),
        slice("rows", dfa.rows),
        slice("accepts", dfa.accepts),
        slice("leads_to", dfa.leads_to),
        slice("in_cycle", dfa.in_cycle),
    ];
    let (starts, skipped) = (slice("starts", starts), variant(cx, skipped));
    let mut tables = vec![None; lexer.keywords.len()];
    let mut printed = TokenStream::new();
    for (&(token, effects), outcome) in outcomes.iter().zip(&lexer.outcomes) {
        if let [Effect::Keywords(table), ..] = effects {
            tables[outcome.mode].get_or_insert_with(|| keywords(cx, outcome.mode, table));
        }
        let (token, path) = (variant(cx, token), runtime(cx, "Effect"));
        let effects = effects.iter().map(|it| effect(cx, it, outcome));
        printed.extend(quote!((#token, &[#(#path::#effects),*]),));
    }
    quote! {
        static #name: #lexicon<'static, #kind> = #lexicon {
            automaton: #automaton { #(#fields),* },
            #starts,
            outcomes: &[#printed],
            skipped: #skipped,
        };
        #(#tables)*
    }
}

fn variant(cx: &Context, kind: u16) -> TokenStream {
    cx.kind(TokenId::new(kind.into()))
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

fn effect(
    cx: &Context,
    effect: &Effect<u16>,
    Outcome { pattern, mode, .. }: &Outcome,
) -> TokenStream {
    match *effect {
        Effect::Keywords(_) => {
            let keywords = keywords_name(cx, *mode);
            quote!(Keywords(&#keywords))
        }
        Effect::Finish(_) => {
            let name = finisher_name(cx.grammar.public_kind(pattern.token), *mode);
            quote!(Finish(TokenKind::#name))
        }
        // Only this names the runtime's walk, so no other grammar links it.
        Effect::Walk(_, programs) => {
            let (walk, programs) = (runtime(cx, "walk"), programs.iter().map(|it| program(cx, it)));
            quote!(Walk(#walk, &[#(#programs),*]))
        }
        Effect::Push(mode) => tokens::parse(&format!("Push({mode})")),
        Effect::Replace(mode) => tokens::parse(&format!("Replace({mode})")),
        Effect::Pop => quote!(Pop),
        Effect::More => quote!(More),
    }
}

fn keywords(cx: &Context, mode: usize, keywords: &Keywords<u16>) -> TokenStream {
    let (name, kind, ty) = (keywords_name(cx, mode), cx.kind_type(), runtime(cx, "Keywords"));
    let words = keywords.words.iter().map(|&(word, token)| {
        let kind = variant(cx, token);
        quote!((#word, #kind))
    });
    let (place, slots) = (runtime(cx, "keyword_slots"), number(keywords.slots.len()));
    let ignore_case = keywords.ignore_case;
    quote! {
        static #name: #ty<'static, #kind> = {
            const WORDS: &[(&str, #kind)] = &[#(#words),*];
            #ty { words: WORDS, slots: &#place::<_, #slots>(WORDS), ignore_case: #ignore_case }
        };
    }
}

/// The instructions for a pattern that no DFA can match, which the runtime's `lexing/walk.rs` runs.
fn program(
    cx: &Context,
    &Program { steps, first, outcome, may_be_empty }: &Program,
) -> TokenStream {
    let (program, instruction) = (runtime(cx, "Program"), runtime(cx, "Instruction"));
    let steps = steps.iter().map(|step| match step {
        Instruction::Read(ranges, next) => {
            let range = |&(first, last): &(char, char)| {
                format!("('{}', '{}')", first.escape_default(), last.escape_default())
            };
            tokens::parse(&format!(
                "Read(&[{}], {next})",
                ranges.iter().map(range).collect_vec().join(", ")
            ))
        }
        other => tokens::parse(&format!("{other:?}")),
    });
    let (first, outcome) = (number(first as usize), number(outcome.into()));
    quote! {
        #program { steps: &[#(#instruction::#steps),*], first: #first, outcome: #outcome, may_be_empty: #may_be_empty }
    }
}
