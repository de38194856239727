//! `TokenValue`: the values that an outside lexer's tokens carry, and the reading of those tokens.

use super::{is_skipped, runtime};
use crate::emit::context::{Context, ident};
use crate::lower::{OutsideLexer, TokenId};
use crate::sorted::SortedSet;
use proc_macro2::TokenStream;
use quote::quote;

pub fn items(cx: &Context, lexer: &OutsideLexer) -> TokenStream {
    let (name, kind, token_type) = (cx.item("TokenValue"), cx.kind_type(), &lexer.ty);
    let (option, some, none) = (cx.runtime("Option"), cx.runtime("Some"), cx.runtime("None"));
    let (mut variants, mut arms) = (Vec::new(), Vec::new());
    let mut declared = SortedSet::default();
    for token in &lexer.tokens {
        let (pattern, kind) = (&token.pattern, cx.kind(token.token));
        let variant = ident(&cx.grammar[token.token].variant);
        let value = token.value.as_ref().map_or(none.clone(), |(ty, block)| {
            variants.extend(declared.insert(token.token).then(|| quote!(#variant(#ty))));
            let value = cx.local("value");
            quote!({ let #value: #ty = #block; #some(#name::#variant(#value)) })
        });
        arms.push(quote!(#pattern => (#kind, #value)));
    }
    let (token, invalid, is_skipped) =
        (cx.local("token"), cx.kind(TokenId::INVALID), is_skipped(cx));
    quote! {
        #[allow(dead_code, non_camel_case_types, clippy::all, clippy::pedantic)]
        enum #name<'input> {
            // No token that carries a value has this name.
            Eof(::core::marker::PhantomData<&'input str>),
            #(#variants),*
        }

        #[allow(
            unused_braces, clippy::needless_pass_by_value, clippy::match_same_arms, clippy::too_many_lines,
            clippy::match_wildcard_for_single_variants, clippy::elidable_lifetime_names,
            clippy::needless_lifetimes
        )]
        impl<'input> #name<'input> {
            fn read(#token: #token_type) -> (#kind, #option<Self>) {
                match #token {
                    #(#arms,)*
                    #[allow(unreachable_patterns)]
                    _ => (#invalid, #none),
                }
            }

            fn is_skipped(kind: #kind) -> bool { #is_skipped }
        }
    }
}

pub fn new_lexer(cx: &Context, source: &TokenStream, tokens: &TokenStream) -> TokenStream {
    let (outside, name) = (runtime(cx, "Outside"), cx.item("TokenValue"));
    let gap = cx.kind(TokenId::SKIPPED);
    quote!(#outside::new(#source, #tokens, #name::read, #name::is_skipped, #gap))
}

pub fn value(
    cx: &Context,
    token: TokenId,
    lexer: &TokenStream,
    start: &TokenStream,
    otherwise: &TokenStream,
) -> TokenStream {
    let (name, variant) = (cx.item("TokenValue"), ident(&cx.grammar[token].variant));
    let (kind, some, value) = (cx.kind(token), cx.runtime("Some"), cx.local("value"));
    quote!({
        let #some(#name::#variant(#value)) = #lexer.take_value(#kind, #start) else {
            #otherwise
        };
        #value
    })
}
