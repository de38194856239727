//! A parser and its DFA in, Rust tokens out.

pub mod context;
mod descent;
pub mod entries;
pub mod kinds;
pub mod mentions;
pub mod scanner;
pub mod table;
pub mod values;

use crate::lexer::Lexer;
use crate::lower::{Grammar, NodeId};
use crate::rewrite::Parser;
use crate::syntax::Backend;
use context::Context;
use descent::Descent;
use entries::Function;
use proc_macro2::TokenStream;
use quote::quote;

pub fn parser(
    grammar: &Grammar,
    parser: &Parser,
    lexer: &Lexer,
    runtime: &TokenStream,
) -> TokenStream {
    let cx = &Context::new(grammar, parser, runtime);
    let descent = (grammar.settings.backend == Backend::Descent).then(|| Descent::new(cx));
    let body = |entry, function| match &descent {
        Some(descent) if function == Function::Parse => descent.body(cx, entry),
        _ => table::body(cx, entry, function),
    };
    // What a reader comes for stands first.
    let private = [
        entries::private(cx, &body),
        descent.as_ref().map(|descent| descent.items(cx)).unwrap_or_default(),
        values::functions(cx),
        table::tables(cx),
        if cx.has_table_semantics() { table::semantics(cx) } else { TokenStream::new() },
        kinds::private(cx),
        scanner::items(cx, lexer),
    ];
    let (public, imports, version) =
        (public(grammar, runtime, true), cx.imports(), version_check(runtime));
    quote! {
        #public
        #[allow(unused_qualifications)]
        const _: () = {
            #imports
            #(#private)*
            #version
        };
    }
}

/// What keeps an editor working after an error in the grammar.
pub fn signatures(grammar: &Grammar, runtime: &TokenStream) -> TokenStream {
    public(grammar, runtime, false)
}

pub fn methods(
    grammar: &Grammar,
    parser: &Parser,
    runtime: &TokenStream,
) -> Vec<(NodeId, TokenStream)> {
    let methods = Descent::new(&Context::new(grammar, parser, runtime)).methods;
    methods.into_iter().filter_map(|(owner, method)| Some((owner?, method))).collect()
}

fn public(grammar: &Grammar, runtime: &TokenStream, complete: bool) -> TokenStream {
    let (uses, allowance) = (&grammar.uses, (!complete).then(|| quote!(#[allow(unused_imports)])));
    let (kinds, functions) = (kinds::public(grammar), entries::public(grammar, runtime, complete));
    quote!(#(#allowance #uses)* #kinds #functions)
}

fn version_check(runtime: &TokenStream) -> TokenStream {
    let version = env!("CARGO_PKG_VERSION");
    quote!(#runtime::__private::require_version(#version);)
}
