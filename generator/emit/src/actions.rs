//! Actions and predicates, as functions in the user's own scope.
//!
//! A type to hold them would be one more name in that scope, so they belong to `TokenKind`.

use super::context::Context;
use super::outer::{Form, Outer};
use super::tokens::{self, ident, is_punct, located};
use super::{lints, types};
use crate::collect::{CollectVec, PushAll};
use crate::lower::{ActionId, Build, Marker, PredicateId};
use crate::syntax::Label;
use crate::template::quote;
use proc_macro2::{Group, Ident, TokenStream, TokenTree};

/// The path of one of these functions, in the private block.
pub fn path(cx: &Context, function: &Ident) -> TokenStream {
    let turbofish = cx.outer.generics.turbofish(None);
    quote!(TokenKind::#function #turbofish)
}

pub fn predicate_name(predicate: PredicateId) -> Ident {
    ident(&format!("when{}", predicate.index() + 1))
}

pub fn pattern(Label { name, mutable }: &Label) -> TokenStream {
    quote!(#mutable #name)
}

/// The `impl` with all of them, and with `others`. `callers` are the items of the private block.
pub fn functions(cx: &Context, callers: &TokenStream, others: TokenStream) -> TokenStream {
    let outer = cx.outer;
    let actions = cx.grammar.markers.iter().filter_map(|marker| match marker.build {
        Build::Action(id) => action(cx, marker, id),
        _ => None,
    });
    let predicates =
        (0..cx.grammar.predicates.len()).map(|id| predicate(outer, PredicateId::new(id)));
    let functions = quote!(#(#actions)* #(#predicates)* #others);
    if functions.is_empty() {
        return functions;
    }
    let comment = outer.comment(
        "The grammar's own Rust. It stands outside the block above, whose names it must not see.",
    );
    let lifetimes = &outer.generics.lifetimes;
    let (mut lifetimes, mut has_dead_code) = (Some(quote!(<#(#lifetimes),*>)), true);
    let mut allowances = lints::all_signatures(outer.form);
    if outer.form == Form::File {
        // An alternative may never be taken.
        let called = tokens::names(callers.clone());
        let actions = cx.actions.iter().filter_map(|it| it.function.clone());
        let predicates = (0..cx.grammar.predicates.len()).map(PredicateId::new).map(predicate_name);
        has_dead_code = actions.chain(predicates).any(|name| !called.contains(&name.to_string()));
        if outer.generics.lifetimes.len() > 1 {
            allowances = Some(quote!(#[allow(clippy::extra_unused_lifetimes)]));
        } else if !tokens::mentions_input(functions.clone()) {
            lifetimes = None;
        }
    }
    let dead_code = has_dead_code.then(|| quote!(#[allow(dead_code)]));
    quote!(#comment #allowances #dead_code impl #lifetimes TokenKind { #functions })
}

/// `fn name<T>(parameters) -> returns where …`
fn signature(
    outer: &Outer,
    name: &Ident,
    parameters: &[TokenStream],
    returns: Option<TokenStream>,
) -> TokenStream {
    let (others, outlives) = (&outer.generics.others, &outer.generics.outlives);
    let generics = (!others.is_empty()).then(|| quote!(<#(#others),*>));
    let returns = returns.map(|ty| quote!(-> #ty));
    quote!(fn #name #generics(#(#parameters),*) #returns #outlives)
}

fn action(cx: &Context, marker: &Marker, id: ActionId) -> Option<TokenStream> {
    let (outer, action, placed) = (cx.outer, &cx.grammar[id], &cx.actions[id.index()]);
    let (name, body) = (placed.function.as_ref()?, &action.code.body);
    let mut parameters = Vec::new();
    for (label, input) in &action.labels {
        let (label, ty) = (pattern(label), outer.ty(input.and_then(|at| marker.inputs[at])));
        parameters.push(quote!(#label: #ty));
    }
    if action.uses_span {
        parameters.push(implicit(body, "span", &outer.path("Span")));
    }
    if let Some(state) = types::state(cx.grammar).filter(|_| placed.uses_state) {
        parameters.push(implicit(body, "state", &quote!(&mut #state)));
    }
    let value = outer.ty(marker.output);
    let returns = if action.code.fallible {
        let error = cx.grammar.settings.error.clone().unwrap_or_else(|| outer.path("ActionError"));
        let result = outer.path("Result");
        // A mismatch is then shown at the action, and not on the whole macro.
        let opening = located(quote!(#result<), body.span_open());
        let closing = located(quote!(>), body.span_open());
        Some(quote!(#opening #value, #error #closing))
    } else {
        marker.output.map(|_| value)
    };
    let (comment, signature) =
        (production(outer, marker), signature(outer, name, &parameters, returns));
    let (function, own) = (quote!(#signature #body), &action.code.lints);
    let allowance = lints::signature(outer.form, &function, None);
    Some(quote!(#comment #[inline] #(#own)* #allowance #function))
}

/// A comment with the alternative that the marker ends.
pub fn production(outer: &Outer, marker: &Marker) -> Option<TokenStream> {
    let (_, rule, index) = marker.node?;
    let rule = &outer.grammar[rule];
    let text = format!("{} = {}", rule.written, rule.productions[index].written);
    Some(outer.comment(&text.replace('\n', "\\n")))
}

fn predicate(outer: &Outer, id: PredicateId) -> TokenStream {
    let condition = &outer.grammar[id].condition;
    let text = types::text(outer.grammar, &|name| outer.path(name));
    let mut parameters = vec![implicit(condition, "next", &quote!(&'input #text))];
    parameters.push_all(
        types::state(outer.grammar).map(|ty| implicit(condition, "state", &quote!(&#ty))),
    );
    let signature = signature(outer, &predicate_name(id), &parameters, Some(outer.path("bool")));
    let body = condition.stream();
    let function = quote!(#signature { #body });
    let allowance = lints::signature(outer.form, &function, None);
    quote!(#allowance #function)
}

/// A parameter that the user did not declare. Its name is spelled as the body spells it, so that the
/// body sees it whatever macro it came through.
fn implicit(body: &Group, name: &str, ty: &TokenStream) -> TokenStream {
    /// The first mention, and whether it is surely a use.
    fn find(tokens: TokenStream, name: &str) -> Option<(Ident, bool)> {
        let tokens = tokens.into_iter().collect_vec();
        tokens.iter().enumerate().find_map(|(at, token)| match token {
            TokenTree::Ident(found) if found == name => {
                let is_field = is_punct(tokens.get(at.wrapping_sub(1)), '.');
                Some((found.clone(), !is_field && is_punct(tokens.get(at + 1), '.')))
            }
            TokenTree::Group(group) => find(group.stream(), name),
            _ => None,
        })
    }
    let (name, is_used) =
        find(body.stream(), name).unwrap_or_else(|| (Ident::new(name, body.span()), false));
    // An attribute may turn that use off.
    let is_used = is_used && !tokens::any(body.stream(), &|_, token| is_punct(Some(token), '#'));
    let allowance = (!is_used).then(|| quote!(#[allow(unused_variables)]));
    quote!(#allowance #name: #ty)
}
