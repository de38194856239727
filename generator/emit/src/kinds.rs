//! The enums `TokenKind` and `RuleKind`.

use super::context::Context;
use super::lints;
use super::outer::Outer;
use super::tokens::{code_span, doc, ident};
use crate::collect::CollectVec;
use crate::lower::{Token, TokenId};
use crate::template::quote;
use proc_macro2::{Literal, TokenStream};

/// The discriminant of a `TokenKind` is its token id; that of a `RuleKind` is its kind id plus one.
pub fn public(outer: &Outer) -> TokenStream {
    let grammar = outer.grammar;
    let attributes = |variants: Vec<&String>| {
        let is_odd = |name: &String| {
            !name.chars().all(|c| c.is_ascii_alphanumeric())
                || name.len() > 2 && name.chars().all(char::is_uppercase)
        };
        let odd = variants
            .into_iter()
            .any(is_odd)
            .then(|| quote!(, non_camel_case_types, clippy::upper_case_acronyms));
        let groups = lints::all_groups(outer.form);
        quote! {
            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            #[allow(#groups dead_code, unreachable_pub #odd)]
        }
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
    let of_tokens = attributes(grammar.tokens.iter().map(|token| &token.variant).collect_vec());
    let mut enums = quote! {
        /// The kinds of token in the grammar.
        #of_tokens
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
        let of_rules = attributes(grammar.kinds.iter().map(|kind| &kind.variant).collect_vec());
        enums.extend(literals(outer));
        enums.extend(quote! {
            /// The kinds of node in a tree: the rules of the grammar.
            #of_rules
            pub enum RuleKind {
                /// Tokens that recovery skipped.
                Invalid,
                #(#rules),*
            }
        });
    }
    enums
}

/// `TokenKind::literal`, for tools that work on trees.
fn literals(outer: &Outer) -> TokenStream {
    let (grammar, groups) = (outer.grammar, lints::all_groups(outer.form));
    let arms = grammar.tokens.iter().filter(|it| !it.role.is_internal()).map(|token| {
        let text = token.literal.as_deref().map(|text| match grammar.settings.bytes {
            true => Literal::byte_string(&foresee_grammar::spelling::bytes::of_text(text)),
            false => Literal::string(text),
        });
        let variant = ident(&token.variant);
        text.map(|text| quote!(Self::#variant => ::core::option::Option::Some(#text),))
    });
    let text = crate::types::text(grammar, &|name| outer.path(name));
    quote! {
        #[allow(
            #groups dead_code, unreachable_pub, unused_qualifications, clippy::match_same_arms,
            clippy::match_single_binding, clippy::too_many_lines, clippy::unicode_not_nfc
        )]
        impl TokenKind {
            /// The text of a literal token, as the grammar spells it.
            #[must_use]
            pub const fn literal(self) -> ::core::option::Option<&'static #text> {
                match self { #(#arms)* _ => ::core::option::Option::None }
            }
        }
    }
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
            #runtime::__private::kind_by_variant!();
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
