//! The public `parse_*` functions.
//!
//! Their bodies stand in the private block, as associated functions of `TokenKind`: the one name
//! that both sides of the block can see.

use super::context::{Context, doc, ident, spell};
use super::kinds::code_span;
use crate::lower::{Entry, Grammar, Lexicon};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Parse,
    Recover,
    Tree,
}

impl Function {
    fn all(grammar: &Grammar) -> Vec<Self> {
        let mut all = vec![Self::Parse];
        all.extend(grammar.error_token().map(|_| Self::Recover));
        all.extend(grammar.settings.tree.then_some(Self::Tree));
        all
    }

    fn name(self, entry: &Entry) -> Ident {
        let suffix = match self {
            Self::Parse => "",
            Self::Recover => "_recover",
            Self::Tree => "_tree",
        };
        ident(&format!("{}{suffix}", entry.function))
    }

    fn summary(self, rule: &str) -> String {
        let rule = code_span(rule);
        match self {
            Self::Parse => format!(
                "Parses all of `source` as {rule}.\n\n# Errors\n\nThe first error in the text, or that of an action."
            ),
            Self::Recover => format!(
                "Parses `source` as {rule}, going on after errors through `error` alternatives."
            ),
            Self::Tree => format!(
                "Parses `source` as {rule}, to a tree that holds every byte of it, and its errors."
            ),
        }
    }
}

/// The lints that judge a signature or its docs.
fn allowances() -> TokenStream {
    quote!(#[allow(dead_code, unreachable_pub, unused_qualifications, non_snake_case, clippy::all, clippy::pedantic)])
}

/// The public functions. With `complete` false there is no parser behind them, and a compile error
/// elsewhere: the signatures only keep an editor working.
pub fn public(grammar: &Grammar, runtime: &TokenStream, complete: bool) -> TokenStream {
    let mut functions = TokenStream::new();
    for entry in &grammar.entries {
        let node = &grammar[grammar[entry.rule].owner];
        for function in Function::all(grammar) {
            let (name, visibility, allowances) =
                (function.name(entry), &entry.visibility, allowances());
            let (arguments, signature) = signature(grammar, runtime, entry, function, &ident);
            let body = if complete {
                quote!(TokenKind::#name(#(#arguments),*))
            } else {
                quote!(let _ = (#(#arguments),*); ::core::unreachable!())
            };
            // An example in the user's comment is one doctest, not one for each function.
            let docs = if function == Function::Parse { node.docs.as_slice() } else { &[] };
            let gap = (!docs.is_empty()).then(|| doc(""));
            let summary = doc(&function.summary(&node.name));
            functions.extend(quote! {
                #(#[doc = #docs])* #gap #summary
                #allowances
                #visibility fn #name #signature { #body }
            });
        }
    }
    functions
}

/// The functions behind the public ones. `body` has the locals `source`, `tokens` and `state`, as
/// [`Context::local`] names them, in scope.
pub fn private(cx: &Context, body: &dyn Fn(usize, Function) -> TokenStream) -> TokenStream {
    let mut functions = TokenStream::new();
    for (index, entry) in cx.grammar.entries.iter().enumerate() {
        for function in Function::all(cx.grammar) {
            let (_, signature) =
                signature(cx.grammar, cx.runtime_crate, entry, function, &|name| cx.local(name));
            let (name, body) = (function.name(entry), body(index, function));
            functions.extend(quote!(fn #name #signature { #body }));
        }
    }
    let allowances = allowances();
    quote!(#allowances #[allow(unused_variables)] impl TokenKind { #functions })
}

/// The names of the parameters, and all that follows the function's name up to its body.
fn signature(
    grammar: &Grammar,
    runtime: &TokenStream,
    entry: &Entry,
    function: Function,
    local: &dyn Fn(&str) -> Ident,
) -> (Vec<Ident>, TokenStream) {
    let (result, option) = (quote!(::core::result::Result), quote!(::core::option::Option));
    let mut parameters = vec![(local("source"), quote!(&'input str))];
    if let Lexicon::Outside(lexer) = &grammar.lexicon {
        let token = &lexer.ty;
        let item = quote!((#result<#token, impl ::core::fmt::Display>, ::core::ops::Range<usize>));
        parameters.push((local("tokens"), quote!(impl ::core::iter::IntoIterator<Item = #item>)));
    }
    parameters.extend(grammar.settings.state.iter().map(|ty| (local("state"), quote!(&mut #ty))));

    let value = spell(grammar, grammar[entry.rule].value, &|name| {
        let name = ident(name);
        quote!(#runtime::__private::#name)
    });
    let argument = grammar.settings.error.as_ref().map(|ty| quote!(<#ty>));
    let error = quote!(#runtime::Error #argument);
    let errors = quote!(#runtime::__private::Vec<#error>);
    let returns = match function {
        Function::Parse => quote!(#result<#value, #error>),
        Function::Recover => quote!((#option<#value>, #errors)),
        Function::Tree => quote!((#runtime::Tree<'input, TokenKind, RuleKind>, #errors)),
    };
    let (names, types): (Vec<_>, Vec<_>) = parameters.into_iter().unzip();
    let signature = quote!(<'input>(#(#names: #types),*) -> #returns);
    (names, signature)
}
