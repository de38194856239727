//! The enums `TokenKind` and `RuleKind`.

use super::context::Context;
use super::outer::Outer;
use super::tokens::{code_span, doc, ident};
use crate::lower::{Token, TokenId};
use proc_macro2::TokenStream;
use quote::quote;

/// The discriminant of a `TokenKind` is its token id; that of a `RuleKind` is its kind id plus one.
pub fn public(outer: &Outer) -> TokenStream {
    let grammar = outer.grammar;
    let attributes = quote! {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[allow(dead_code, unreachable_pub, non_camel_case_types, clippy::all, clippy::pedantic)]
    };
    let visible = grammar.tokens.iter().filter(|token| !token.role.is_internal());
    let tokens = visible.enumerate().map(|(id, token)| {
        let (summary, variant) = (doc(&describe(TokenId::new(id), token)), ident(&token.variant));
        let docs = &token.docs;
        if docs.is_empty() {
            quote!(#summary #variant)
        } else {
            quote!(#(#[doc = #docs])* #variant)
        }
    });
    let mut enums = quote! {
        /// The kinds of token in the grammar.
        #attributes
        pub enum TokenKind { #(#tokens),* }
    };
    if grammar.settings.tree {
        let rules = grammar.kinds.iter().enumerate().map(|(id, kind)| {
            let (rule, variant) = (code_span(&grammar[kind.node].name), ident(&kind.variant));
            let summary = doc(&if id == kind.node.index() {
                rule
            } else {
                format!("An alternative of {rule}.")
            });
            quote!(#summary #variant)
        });
        enums.extend(quote! {
            /// The kinds of node in a tree: the rules of the grammar.
            #attributes
            pub enum RuleKind {
                /// Tokens that recovery skipped.
                Invalid,
                #(#rules),*
            }
        });
    }
    enums
}

/// The enum that the lexer yields, if it is not `TokenKind` itself, and its tie to the runtime.
pub fn private(cx: &Context) -> TokenStream {
    let (ty, runtime) = (cx.kind_type(), cx.runtime_crate);
    let definition = (ty != "TokenKind").then(|| {
        let variants = cx.grammar.tokens.iter().map(|token| ident(&token.variant));
        let comment = cx.comment("`TokenKind`, and the kinds that only the parser tells apart.");
        quote! {
            #comment
            #[derive(Clone, Copy, PartialEq, Eq)]
            #[allow(dead_code, non_camel_case_types)]
            enum #ty { #(#variants),* }
        }
    });
    let mut readings = Vec::new();
    for token in &cx.grammar.tokens {
        if !token.reads_as.is_empty() {
            let found = ident(&token.variant);
            let wanted = token.reads_as.iter().map(|&other| ident(&cx.grammar[other].variant));
            readings.push(quote!((Self::#found, #(Self::#wanted)|*)));
        }
    }
    let reads_as = (!readings.is_empty()).then(|| {
        cx.declare_variables(&["wanted"]);
        quote! {
            #[inline]
            fn reads_as(self, wanted: Self) -> bool {
                self == wanted || ::core::matches!((self, wanted), #(#readings)|*)
            }
        }
    });
    quote! {
        #definition
        impl #runtime::__private::Kind for #ty {
            const EOF: Self = Self::Eof;
            const INVALID: Self = Self::Invalid;
            #[inline]
            fn index(self) -> u16 { self as u16 }
            #reads_as
        }
    }
}

fn describe(id: TokenId, token: &Token) -> String {
    match id {
        TokenId::EOF => "The end of input.".to_owned(),
        TokenId::SKIPPED => "Text that an unnamed `skip` drops.".to_owned(),
        TokenId::INVALID => "Text that is no token.".to_owned(),
        _ => code_span(&token.written),
    }
}
