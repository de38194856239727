//! The programs of the patterns that no DFA can match.

use super::runtime;
use crate::collect::CollectVec;
use crate::context::{Context, number};
use crate::lexer::{Program, Step};
use proc_macro2::TokenStream;
use quote::quote;

/// The variant of `Effect`. Only it names the runtime's walk, so no other grammar links that.
pub fn effect(cx: &Context, programs: &[Program]) -> TokenStream {
    let (walk, program, step) = (runtime(cx, "walk"), runtime(cx, "Program"), runtime(cx, "Step"));
    let programs = programs.iter().map(|Program { steps, first, outcome, may_be_empty }| {
        let (steps, first, outcome) = (steps.iter().map(variant), number(*first as usize), number(*outcome));
        quote! {
            #program { steps: &[#(#step::#steps),*], first: #first, outcome: #outcome, may_be_empty: #may_be_empty }
        }
    });
    quote!(Walk(#walk, &[#(#programs),*]))
}

fn variant(step: &Step) -> TokenStream {
    let text = match step {
        Step::Read(ranges, next) => {
            let range = |&(first, last): &(char, char)| {
                format!("('{}', '{}')", first.escape_default(), last.escape_default())
            };
            format!("Read(&[{}], {next})", ranges.iter().map(range).collect_vec().join(", "))
        }
        other => format!("{other:?}"),
    };
    text.parse().expect("a step is a name, numbers and characters")
}
