//! The struct that holds the user's state while a parse runs, in either back end.
//!
//! It is generic over the state, whose type only its `impl`s spell. There Rust takes `'_` and `dyn`
//! as it does among a function's parameters.

use super::context::Context;
use super::tokens::field;
use super::types;
use crate::collect::PushAll;
use crate::template::quote;
use proc_macro2::{Ident, TokenStream};

pub struct Holder {
    pub definition: TokenStream,
    /// `impl<…>`
    pub opening: TokenStream,
    /// The type that an `impl` is for, with its `where` clause.
    pub target: TokenStream,
}

/// `input` is the type of a field of that name, which borrows `'input`.
pub fn new(cx: &Context, name: &Ident, input: &TokenStream) -> Holder {
    let generics = &cx.outer.generics;
    let (declarations, names, outlives) =
        (generics.declarations(), &generics.names, &generics.outlives);
    let mut anonymous = Vec::new();
    let mut declare = |bounds: TokenStream| {
        let name = cx.item(&format!("Impl{}", anonymous.len() + 1));
        anonymous.push(quote!(#name: #bounds));
        quote!(#name)
    };
    let state = types::state(cx.grammar).map(|ty| types::replace_impl(ty, &mut declare));
    let parameter = state.as_ref().map(|_| cx.item("State"));
    let (parameter, state) = (parameter.as_slice(), state.as_slice());
    let is_read = !cx.grammar.predicates.is_empty() || cx.actions.iter().any(|it| it.uses_state);
    let allowance = (!is_read).then(|| quote!(#[allow(dead_code)]));
    let witness = generics.has_own().then(|| {
        let witness = &generics.witness;
        quote!(generics: ::core::marker::PhantomData<#witness>,)
    });
    let nodes = cx.limits_nesting().then(|| cx.runtime("nodes")).into_iter();
    Holder {
        definition: quote! {
            struct #name<#declarations #(, #parameter)*> #outlives {
                input: #input,
                #(#allowance state: #parameter,)*
                #(nesting: #nodes::Nesting,)*
                #witness
            }
        },
        opening: quote!(impl<#declarations #(, #anonymous)*>),
        target: quote!(#name<#(#names),* #(, &mut #state)*> #outlives),
    }
}

/// A value of it, where the local `state` is in scope.
pub fn value(cx: &Context, name: &Ident, input: &TokenStream) -> TokenStream {
    let (generics, mut fields) = (&cx.outer.generics, vec![field("input", input.clone())]);
    let state = cx.grammar.settings.state.as_ref().map(|_| cx.local("state"));
    fields.push_all(state.as_ref().map(|state| field("state", quote!(#state))));
    fields.push_all(generics.has_own().then(|| quote!(generics: ::core::marker::PhantomData)));
    fields.push_all(cx.limits_nesting().then(|| {
        let (nodes, tables) = (cx.runtime("nodes"), cx.item("TABLES"));
        quote!(nesting: #nodes::Nesting::new(#tables.max_depth))
    }));
    let turbofish = generics.turbofish(state.map(|_| quote!(_)));
    quote!(#name #turbofish { #(#fields),* })
}
