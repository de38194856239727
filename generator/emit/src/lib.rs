//! A parser and its DFA in, Rust tokens out.
//!
//! The output has two scopes. The user's own holds the public items and all of the user's code, and
//! gains no other name: see [`outer`]. A `const _` block holds the parser and what it imports: see
//! [`context`].
//!
//! This crate is a part of `foresee`. Its items may change in any release.

mod actions;
mod ast;
pub mod context;
pub mod data;
mod descent;
pub mod entries;
mod generics;
mod holder;
pub mod kinds;
mod lints;
pub mod outer;
pub mod pipeline;
pub mod scanner;
mod splicing;
pub mod table;
mod template;
pub mod tokens;
mod types;
pub mod values;
mod views;

use crate::collect::CollectVec;
use crate::lexer::Lexer;
use crate::lower::{Grammar, NodeId};
use crate::rewrite::Parser;
use crate::syntax::Backend;
use crate::template::quote;
use context::Context;
use descent::Descent;
use entries::Function;
use foresee_grammar::{analysis, collect, diagnostic, graph, hash, lower, sorted, syntax};
use foresee_lexer as lexer;
use foresee_ll::{decide, explain, rewrite, settle};
pub use outer::Form;
use outer::Outer;
use proc_macro2::TokenStream;

pub fn parser(
    grammar: &Grammar,
    parser: &Parser,
    lexer: &Lexer,
    runtime: &TokenStream,
    form: Form,
) -> TokenStream {
    let outer = &Outer::new(grammar, runtime, form);
    let cx = &Context::new(outer, parser);
    let descent = (grammar.settings.backend == Backend::Descent).then(|| Descent::new(cx));
    let body = |entry, function| match (&descent, function) {
        (Some(descent), Function::Parse) => {
            table::searched_first(cx, entry, descent.body(cx, entry))
        }
        (None, Function::Parse) => {
            table::searched_first(cx, entry, table::body(cx, entry, function))
        }
        _ => table::body(cx, entry, function),
    };
    let version = env!("CARGO_PKG_VERSION");
    // What a reader comes for stands first.
    let items = [
        descent.as_ref().map(|descent| descent.items(cx)).unwrap_or_default(),
        entries::private(cx, &body),
        table::tables(cx, lexer),
        if cx.has_table_semantics() { table::semantics(cx) } else { TokenStream::new() },
        scanner::items(cx, lexer),
        kinds::private(cx),
        outer.strict_types(&cx.item("WrittenTypes")).unwrap_or_default(),
        quote!(#runtime::__private::require_version(#version);),
    ];
    let items = items.iter().collect_tokens();
    let (uses, functions) = (&grammar.uses, entries::public(outer, true));
    let users_code = actions::functions(cx, &items, scanner::users_functions(cx));
    let block = cx.block(items);
    let kinds = views::around(outer, kinds::public(outer));
    let ast = ast::module(outer);
    quote!(#(#uses)* #functions #ast #block #users_code #kinds)
}

/// What keeps an editor working after an error in the grammar.
pub fn signatures(grammar: &Grammar, runtime: &TokenStream, form: Form) -> TokenStream {
    let outer = &Outer::new(grammar, runtime, form);
    let (uses, functions, kinds) =
        (&grammar.uses, entries::public(outer, false), views::around(outer, kinds::public(outer)));
    let ast = ast::module(outer);
    quote!(#(#[allow(unused_imports)] #uses)* #functions #ast #kinds)
}

/// The methods of the descent parser as a file has them, each with its written rule.
pub fn methods(
    grammar: &Grammar,
    parser: &Parser,
    runtime: &TokenStream,
) -> Vec<(NodeId, TokenStream)> {
    let outer = Outer::new(grammar, runtime, Form::File);
    let methods = Descent::new(&Context::new(&outer, parser)).methods;
    methods.into_iter().filter_map(|(owner, method)| Some((owner?, method))).collect_vec()
}
