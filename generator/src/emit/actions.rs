//! Actions and predicates, as functions in the user's own scope.
//!
//! A type to hold them would be one more name in that scope, so they belong to `TokenKind`, which the
//! private block also calls `Actions`.

use super::context::Context;
use super::outer::Outer;
use super::tokens::ident;
use super::types;
use crate::lower::{ActionId, Build, Marker, PredicateId};
use crate::syntax::Label;
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::quote;

pub fn alias(cx: &Context) -> TokenStream {
    let is_used =
        !cx.grammar.predicates.is_empty() || cx.actions.iter().any(|it| it.function.is_some());
    let (comment, name) = (cx.comment("They stand after this block."), cx.item("Actions"));
    if is_used { quote!(#comment type #name = TokenKind;) } else { TokenStream::new() }
}

/// The path of one of these functions, in the private block.
pub fn path(cx: &Context, function: &Ident) -> TokenStream {
    let (actions, turbofish) = (cx.item("Actions"), cx.outer.generics.turbofish(None));
    quote!(#actions::#function #turbofish)
}

pub fn predicate_name(predicate: PredicateId) -> Ident {
    ident(&format!("when{}", predicate.index() + 1))
}

pub fn pattern(Label { name, mutable }: &Label) -> TokenStream {
    quote!(#mutable #name)
}

/// The `impl` with all of them, and with `others`.
pub fn functions(cx: &Context, others: TokenStream) -> TokenStream {
    let outer = cx.outer;
    let actions = cx.grammar.markers.iter().filter_map(|marker| match marker.build {
        Build::Action(id) => action(cx, marker, id),
        _ => None,
    });
    let mut functions: TokenStream = actions.collect();
    functions
        .extend((0..cx.grammar.predicates.len()).map(|id| predicate(outer, PredicateId::new(id))));
    functions.extend(others);
    if functions.is_empty() {
        return functions;
    }
    let comment = outer.comment(
        "The grammar's own Rust. It stands outside the block above, whose names it must not see.",
    );
    let lifetimes = &outer.generics.lifetimes;
    quote! {
        #comment
        // These judge the signatures, which the user did not write.
        #[allow(
            dead_code, unused_lifetimes, unused_qualifications, clippy::too_many_arguments,
            clippy::needless_pass_by_value, clippy::boxed_local, clippy::extra_unused_lifetimes,
            clippy::ptr_arg, clippy::type_complexity, clippy::unnecessary_wraps, clippy::result_large_err,
            clippy::needless_lifetimes, clippy::elidable_lifetime_names, clippy::extra_unused_type_parameters,
            clippy::trivially_copy_pass_by_ref, clippy::option_option, clippy::vec_box,
            clippy::unnecessary_box_returns, clippy::large_types_passed_by_value,
            clippy::fn_params_excessive_bools, clippy::ref_option, clippy::unnecessary_literal_bound,
            clippy::semicolon_if_nothing_returned
        )]
        impl<#(#lifetimes),*> TokenKind { #functions }
    }
}

/// `fn name<T>(parameters) -> returns where …`
pub fn signature(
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
        Some(quote!(#result<#value, #error>))
    } else {
        marker.output.map(|_| value)
    };
    let (comment, signature) =
        (production(outer, marker), signature(outer, name, &parameters, returns));
    let lints = &action.code.lints;
    Some(quote!(#comment #[inline] #(#lints)* #signature #body))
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
    parameters
        .extend(types::state(outer.grammar).map(|ty| implicit(condition, "state", &quote!(&#ty))));
    let signature = signature(outer, &predicate_name(id), &parameters, Some(outer.path("bool")));
    let body = condition.stream();
    quote!(#signature { #body })
}

/// A parameter that the user did not declare. Its name is spelled as the body spells it, so that the
/// body sees it whatever macro it came through.
fn implicit(body: &Group, name: &str, ty: &TokenStream) -> TokenStream {
    fn find(tokens: TokenStream, name: &str) -> Option<Ident> {
        tokens.into_iter().find_map(|token| match token {
            TokenTree::Ident(found) if found == name => Some(found),
            TokenTree::Group(group) => find(group.stream(), name),
            _ => None,
        })
    }
    let name = find(body.stream(), name).unwrap_or_else(|| Ident::new(name, body.span()));
    quote!(#[allow(unused_variables)] #name: #ty)
}
