//! The enums `TokenKind` and `RuleKind`.

use super::context::{Context, doc, ident};
use crate::lower::{Grammar, Token, TokenId};
use proc_macro2::TokenStream;
use quote::quote;

/// The discriminant of a `TokenKind` is its token id; that of a `RuleKind` is its node id plus one.
pub fn public(grammar: &Grammar) -> TokenStream {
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
        let rules = grammar.nodes.iter().map(|node| {
            let (summary, variant) = (doc(&code_span(&node.name)), ident(&node.variant));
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
    let (ty, kind_trait) = (cx.kind_type(), cx.runtime("Kind"));
    let definition = (ty != "TokenKind").then(|| {
        let variants = cx.grammar.tokens.iter().map(|token| ident(&token.variant));
        quote! {
            /// `TokenKind`, and the kinds that only the parser tells apart.
            #[derive(Clone, Copy, PartialEq, Eq)]
            #[allow(dead_code, non_camel_case_types, clippy::all, clippy::pedantic)]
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
        quote! {
            #[inline]
            #[allow(clippy::unnested_or_patterns)]
            fn reads_as(self, wanted: Self) -> bool {
                self == wanted || ::core::matches!((self, wanted), #(#readings)|*)
            }
        }
    });
    quote! {
        #definition
        impl #kind_trait for #ty {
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

/// Markdown that shows the text as it is.
pub fn code_span(text: &str) -> String {
    let text = text.replace('\n', "\\n");
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run + 1);
    let pad = if longest_run == 0 { "" } else { " " };
    format!("{fence}{pad}{text}{pad}{fence}")
}
