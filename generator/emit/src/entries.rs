//! The public `parse_*` functions.
//!
//! Their bodies stand in the private block, as associated functions of `TokenKind`: the one name
//! that both sides of the block can see.

use super::context::Context;
use super::lints;
use super::outer::{Form, Outer};
use super::scanner;
use super::tokens::{code_span, doc, ident, mentions_input};
use super::types::{self, Paths};
use crate::collect::PushAll;
use crate::lower::{Entry, Grammar, Lexicon};
use crate::template::quote;
use proc_macro2::{Ident, TokenStream};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Parse,
    Recover,
    Tree,
    Partial,
    Complete,
}

impl Function {
    fn all(grammar: &Grammar, entry: &Entry) -> Vec<Self> {
        let mut all = vec![Self::Parse];
        all.push_all(grammar.error_token().map(|_| Self::Recover));
        all.push_all(grammar.settings.tree.then_some(Self::Tree));
        all.push_all(entry.is_partial.then_some(Self::Partial));
        all.push_all(entry.completes.then_some(Self::Complete));
        all
    }

    fn name(self, entry: &Entry) -> Ident {
        let suffix = match self {
            Self::Parse => "",
            Self::Recover => "_recover",
            Self::Tree => "_tree",
            Self::Partial => "_partial",
            Self::Complete => return ident(&entry.function.replacen("parse", "complete", 1)),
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
            Self::Partial => format!(
                "Parses as much of `source` as continues {rule}, and gives the rest too.\n\n# Errors\n\nThe first error in that part, or that of an action."
            ),
            Self::Complete => format!(
                "The tokens and rules that can stand at `offset` in a {rule}, after the text before that."
            ),
            Self::Tree => format!(
                "Parses `source` as {rule}, to a tree that holds every byte of it, and its errors."
            ),
        }
    }
}

/// The public functions. With `complete` false there is no parser behind them, and a compile error
/// elsewhere: the signatures only keep an editor working.
pub fn public(outer: &Outer, complete: bool) -> TokenStream {
    let (grammar, mut functions) = (outer.grammar, TokenStream::new());
    // Nothing can keep a constant of the user's from being the pattern of a parameter here.
    let prefix = if outer.form == Form::Macro { "_" } else { "" };
    let local = |name: &str| ident(&format!("{prefix}{name}"));
    for entry in &grammar.entries {
        let node = &grammar[grammar[entry.rule].owner];
        let mut value = types::spell(grammar, grammar[entry.rule].value, &|name| outer.path(name));
        if !complete {
            // That may be the error, and no function without a body can give one.
            let boxed = outer.path("Box");
            value = types::replace_impl(value, &mut |bounds| quote!(#boxed<dyn #bounds>));
        }
        for function in Function::all(grammar, entry) {
            let (name, visibility) = (function.name(entry), &entry.visibility);
            let (arguments, signature) =
                signature(outer, function, &local, &|name| outer.path(name), &value);
            let body = if complete {
                let turbofish =
                    outer.generics.turbofish(None).filter(|_| function != Function::Complete);
                quote!(TokenKind::#name #turbofish(#(#arguments),*))
            } else {
                quote!(let _ = (#(#arguments),*); ::core::unreachable!())
            };
            // An example in the user's comment is one doctest, not one for each function.
            let docs = if function == Function::Parse { node.docs.as_slice() } else { &[] };
            let attributes = &entry.attributes;
            let gap = (!docs.is_empty()).then(|| doc(""));
            let summary = doc(&function.summary(&node.name));
            let definition = quote!(fn #name #signature { #body });
            let groups = lints::all_groups(outer.form);
            let odd_name = is_odd(&name).then(|| quote!(, non_snake_case));
            let pure =
                (function == Function::Complete).then(|| quote!(, clippy::must_use_candidate));
            let always = quote!(#groups dead_code, unreachable_pub #odd_name #pure);
            let allowance = lints::signature(outer.form, &definition, Some(always));
            functions.extend(quote! {
                #(#[doc = #docs])* #gap #summary #(#attributes)*
                #allowance
                #visibility #definition
            });
        }
    }
    functions
}

/// Whether the name of a function is no snake case.
fn is_odd(name: &Ident) -> bool {
    let name = name.to_string();
    name.contains(char::is_uppercase) || name.contains("__")
}

/// The functions behind the public ones. `body` has the locals `lexer` and `state`, as [`Context::local`]
/// names them, in scope. It is never asked for a partial function, which is a whole parse of fewer tokens.
pub fn private(cx: &Context, body: &dyn Fn(usize, Function) -> TokenStream) -> TokenStream {
    let mut functions = TokenStream::new();
    for (index, entry) in cx.grammar.entries.iter().enumerate() {
        for function in Function::all(cx.grammar, entry) {
            let ignores_state = function == Function::Tree && cx.grammar.predicates.is_empty();
            let local = |name: &str| match name {
                "state" if ignores_state => cx.local("_state"),
                _ => cx.local(name),
            };
            let (_, signature) = signature(
                cx.outer,
                function,
                &local,
                &|name| cx.runtime(name),
                &cx.ty(cx.grammar[entry.rule].value),
            );
            let (name, new) = (function.name(entry), scanner::new_lexer(cx, index));
            let lexer = cx.local("lexer");
            let body = if function == Function::Partial {
                let [rest, value] = cx.locals(["rest", "value"]);
                let (cut, whole) = (scanner::cut(cx, index), body(index, Function::Parse));
                quote! {
                    let mut #lexer = #new;
                    let #rest = #cut;
                    let #value = { #whole };
                    #value.map(|#value| (#value, #rest))
                }
            } else if function == Function::Complete {
                let [source, offset, probe] = cx.locals(["source", "offset", "probe"]);
                let (machine, body) = (cx.runtime("machine"), body(index, function));
                let text = if cx.grammar.settings.bytes { "bytes" } else { "str" };
                let (of, text) = (ident(&format!("of_{text}")), ident(text));
                let has_words = !cx.grammar.settings.characters;
                quote! {
                    let #probe = #machine::Probe::#of(#source, #offset, #has_words);
                    let #source = #machine::Probe::#text(&#probe);
                    let #lexer = (#new, #probe.cursor);
                    #body
                }
            } else {
                let body = body(index, function);
                quote!(let #lexer = #new; #body)
            };
            let odd_name = is_odd(&name).then(|| quote!(#[allow(non_snake_case)]));
            functions.extend(quote!(#odd_name fn #name #signature { #body }));
        }
    }
    let comment = cx.comment("The entry points, on the one type that is known outside this block.");
    quote!(#comment impl TokenKind { #functions })
}

/// The names of the parameters, and all that follows the function's name up to its body.
fn signature(
    outer: &Outer,
    function: Function,
    local: &dyn Fn(&str) -> Ident,
    path: Paths,
    value: &TokenStream,
) -> (Vec<Ident>, TokenStream) {
    let Outer { grammar, runtime, generics, .. } = outer;
    let (mut names, mut later) = (vec![local("source")], Vec::new());
    if function == Function::Complete {
        // It runs none of the user's actions, so it needs no state and no generics.
        let (text, usize) = (types::text(grammar, path), path("usize"));
        let (source, offset) = (local("source"), local("offset"));
        let returns = quote!(#runtime::Completion<TokenKind, RuleKind>);
        let signature = quote!((#source: &#text, #offset: #usize) -> #returns);
        return (vec![source, offset], signature);
    }
    if let Lexicon::Outside(lexer) = &grammar.lexicon {
        let (token, result, usize) = (&lexer.ty, path("Result"), path("usize"));
        let item = quote!((#result<#token, impl ::core::fmt::Display>, ::core::ops::Range<#usize>));
        names.push(local("tokens"));
        later.push(quote!(impl ::core::iter::IntoIterator<Item = #item>));
    }
    if let Some(state) = types::state(grammar) {
        names.push(local("state"));
        later.push(quote!(&mut #state));
    }

    let argument = grammar.settings.error.as_ref().map(|ty| quote!(<#ty>));
    let error = quote!(#runtime::Error #argument);
    let (result, option, vec) = (path("Result"), path("Option"), path("Vec"));
    let (text, outlives) = (types::text(grammar, path), &generics.outlives);
    let of_text = types::text_argument(grammar, path);
    let returns = match function {
        Function::Partial => quote!(#result<(#value, &'input #text), #error>),
        Function::Parse => quote!(#result<#value, #error>),
        Function::Recover => quote!((#option<#value>, #vec<#error>)),
        Function::Tree | Function::Complete => {
            quote!((#runtime::Tree<'input, TokenKind, RuleKind #of_text>, #vec<#error>))
        }
    };
    let (source, declared) = if generics.has_own() || mentions_input(quote!(#(#later)* #returns)) {
        let declarations = generics.declarations();
        (quote!(&'input #text), Some(quote!(<#declarations>)))
    } else {
        (quote!(&#text), None)
    };
    let types = [source].into_iter().chain(later);
    let signature = quote!(#declared(#(#names: #types),*) -> #returns #outlives);
    (names, signature)
}
