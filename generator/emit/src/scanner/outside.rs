//! The reading of an outside lexer's tokens, and `TokenValue`: the values that they carry.

use super::{is_skipped, runtime};
use crate::collect::CollectVec;
use crate::context::{Context, ident};
use crate::lower::{OutsideLexer, TokenId};
use crate::sorted::SortedSet;
use crate::template::quote;
use proc_macro2::{Ident, Literal, TokenStream};

/// Each kind of token that carries a value, with its type.
fn carriers(lexer: &OutsideLexer) -> Vec<(TokenId, &TokenStream)> {
    let mut seen = SortedSet::default();
    let all = lexer.tokens.iter().filter_map(|it| Some((it.token, &it.value.as_ref()?.0)));
    all.filter(|&(token, _)| seen.insert(token)).collect_vec()
}

fn variants(cx: &Context, lexer: &OutsideLexer) -> Vec<Ident> {
    carriers(lexer).iter().map(|&(token, _)| ident(&cx.grammar[token].variant)).collect_vec()
}

/// The enum is generic over its fields, so that it needs none of the parameters of their types.
pub fn items(cx: &Context, lexer: &OutsideLexer) -> TokenStream {
    let (name, variants) = (cx.item("TokenValue"), variants(cx, lexer));
    if variants.is_empty() {
        return TokenStream::new();
    }
    let types = (0..variants.len()).map(|at| ident(&format!("T{at}"))).collect_vec();
    quote! {
        #[allow(dead_code, non_camel_case_types)]
        enum #name<#(#types),*> { #(#variants(#types)),* }
    }
}

pub fn value_type(cx: &Context, lexer: &OutsideLexer) -> TokenStream {
    let (name, types) = (cx.item("TokenValue"), carriers(lexer));
    if types.is_empty() {
        return quote!(());
    }
    let types = types.iter().map(|(_, ty)| ty);
    quote!(#name<#(#types),*>)
}

/// The user's patterns, as a function from a token to its kind and value. It cannot name `TokenValue`,
/// so it is given the variants.
pub fn reader(cx: &Context, lexer: &OutsideLexer) -> TokenStream {
    let (outer, carriers) = (cx.outer, carriers(lexer));
    let option = outer.path("Option");
    let arms = lexer.tokens.iter().map(|token| {
        let (pattern, kind) = (&token.pattern, ident(&cx.grammar[token.token].variant));
        let at = carriers.iter().position(|&(carrier, _)| carrier == token.token);
        let value = match (&token.value, at.map(Literal::usize_unsuffixed)) {
            (Some((_, block)), Some(at)) => quote!(#option::Some(__variants.#at(#block))),
            _ => quote!(#option::None),
        };
        quote!(#pattern => (TokenKind::#kind, #value))
    });
    let (ty, types) = (outer.lenient(lexer.ty.clone()), carriers.iter().map(|(_, ty)| ty));
    let (others, outlives) = (&outer.generics.others, &outer.generics.outlives);
    let complexity = (!carriers.is_empty()).then(|| quote!(, clippy::type_complexity));
    quote! {
        #[inline]
        #[allow(unused_braces, clippy::match_same_arms, clippy::too_many_lines, clippy::match_wildcard_for_single_variants #complexity)]
        fn read_token<#(#others,)* __Value>(
            __token: #ty,
            __variants: (#(fn(#types) -> __Value,)*),
        ) -> (TokenKind, #option<__Value>) #outlives {
            match __token {
                #(#arms,)*
                #[allow(unreachable_patterns)]
                _ => (TokenKind::Invalid, #option::None),
            }
        }
    }
}

pub fn new_lexer(
    cx: &Context,
    lexer: &OutsideLexer,
    source: &TokenStream,
    tokens: &TokenStream,
) -> TokenStream {
    let (outside, name, variants) =
        (runtime(cx, "Outside"), cx.item("TokenValue"), variants(cx, lexer));
    let [token, kind, value] = ["token", "kind", "value"].map(|name| cx.local(name));
    let value_type = if variants.is_empty() { quote!(()) } else { quote!(_) };
    let turbofish =
        cx.outer.generics.turbofish(Some(value_type.clone())).unwrap_or(quote!(::<#value_type>));
    let mut read = quote!(TokenKind::read_token #turbofish(#token, (#(#name::#variants,)*)));
    if cx.kind_type() != "TokenKind" {
        let public = cx.grammar.tokens.iter().take_while(|token| !token.role.is_internal());
        let kinds = (0..public.count()).map(|id| cx.kind(TokenId::new(id)));
        read = quote!({ let (#kind, #value) = #read; ((&[#(#kinds),*])[#kind as usize], #value) });
    }
    let (gap, is_skipped) = (cx.kind(TokenId::SKIPPED), is_skipped(cx));
    quote!(#outside::new(#source, #tokens, |#token| #read, |kind| #is_skipped, #gap))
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
    let outside = runtime(cx, "Outside");
    quote!({
        let #some(#name::#variant(#value)) = #outside::take_value(#lexer, #kind, #start) else {
            #otherwise
        };
        #value
    })
}
