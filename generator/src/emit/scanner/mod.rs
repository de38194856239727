//! The lexer as Rust: tables and a shortcut for the grammar's own patterns, or the reader of an
//! outside lexer's tokens, under the layers that the grammar needs.

mod byte_moves;
mod lexicon;
mod outside;
mod shortcut;
mod walk;

use super::context::{Context, ident};
use crate::lexer::{self, Lexer};
use crate::lower::{Indentation, Lexicon, Role, TokenId};
use proc_macro2::TokenStream;
use quote::quote;

/// The items that [`lexer_type`] and [`new_lexer`] refer to.
pub fn items(cx: &Context, lexer: &Lexer) -> TokenStream {
    let kind = cx.kind_type();
    let mut items = match &cx.grammar.lexicon {
        Lexicon::Generated(_) => patterns(cx, lexer),
        Lexicon::Outside(outside) => outside::items(cx, outside),
    };
    if let Some(indentation) = indentation(cx) {
        let (name, ty) = (cx.item("INDENTATION"), runtime(cx, "Indentation"));
        let [newline, indent, dedent] =
            [indentation.newline, indentation.indent, indentation.dedent].map(|it| cx.kind(it));
        let brackets = pairs(cx, &indentation.brackets);
        items.extend(quote! {
            static #name: #ty<#kind> =
                #ty { newline: #newline, indent: #indent, dedent: #dedent, brackets: #brackets };
        });
    }
    items
}

/// The user's Rust that the lexer runs, as functions of `TokenKind` in the user's own scope.
pub fn users_functions(cx: &Context) -> TokenStream {
    match &cx.grammar.lexicon {
        Lexicon::Generated(patterns) => lexicon::finishers(cx.outer, patterns),
        Lexicon::Outside(outside) => outside::reader(cx, outside),
    }
}

/// The type of the lexer, which borrows `'input`.
pub fn lexer_type(cx: &Context) -> TokenStream {
    let kind = cx.kind_type();
    let (base, arguments) = match &cx.grammar.lexicon {
        Lexicon::Generated(_) => {
            let patterns = cx.item("TokenPatterns");
            (if indentation(cx).is_some() { "Indented" } else { "Scanner" }, quote!(#patterns))
        }
        Lexicon::Outside(lexer) => {
            let value = outside::value_type(cx, lexer);
            ("Outside", quote!(#kind, #value))
        }
    };
    let base = runtime(cx, base);
    if lexer::adjacent_forms(cx.grammar).is_empty() {
        return quote!(#base<'input, #arguments>);
    }
    let adjacent = runtime(cx, "Adjacent");
    quote!(#adjacent<#base<'input, #arguments>, #kind>)
}

/// A lexer at the start of `source`. `tokens` is used only with an outside lexer.
pub fn new_lexer(cx: &Context, source: &TokenStream, tokens: &TokenStream) -> TokenStream {
    let mut lexer = match &cx.grammar.lexicon {
        Lexicon::Generated(_) => {
            let (scanner, patterns) = (runtime(cx, "Scanner"), cx.item("TokenPatterns"));
            quote!(#scanner::new(#patterns, #source))
        }
        Lexicon::Outside(lexer) => outside::new_lexer(cx, lexer, source, tokens),
    };
    if indentation(cx).is_some() {
        let (indented, kinds) = (runtime(cx, "Indented"), cx.item("INDENTATION"));
        lexer = quote!(#indented::new(#lexer, &#kinds));
    }
    let forms = lexer::adjacent_forms(cx.grammar);
    if !forms.is_empty() {
        let (adjacent, forms) = (runtime(cx, "Adjacent"), pairs(cx, &forms));
        lexer = quote!(#adjacent::new(#lexer, #forms));
    }
    lexer
}

/// The value of a token that has been read, if an outside lexer gives it one; else its value is its
/// text. `lexer` is the lexer or a reference to it, and `start` is the token's offset. Values are
/// taken in the order of the text, each at most once, even across a restart; `otherwise` diverges.
pub fn token_value(
    cx: &Context,
    token: TokenId,
    lexer: &TokenStream,
    start: &TokenStream,
    otherwise: &TokenStream,
) -> Option<TokenStream> {
    let Lexicon::Outside(outside) = &cx.grammar.lexicon else { return None };
    let plain = if let Role::Adjacent(plain) = cx.grammar[token].role { plain } else { token };
    outside.tokens.iter().find(|other| other.token == plain)?.value.as_ref()?;
    let inner = (!lexer::adjacent_forms(cx.grammar).is_empty()).then(|| quote!(.inner));
    Some(outside::value(cx, plain, &quote!(#lexer #inner), start, otherwise))
}

fn patterns(cx: &Context, lexer: &Lexer) -> TokenStream {
    let (patterns, kind) = (cx.item("TokenPatterns"), cx.kind_type());
    let (patterns_trait, lexicon_type) = (runtime(cx, "Patterns"), runtime(cx, "Lexicon"));
    let (tables, lexicon) = (lexicon::statics(cx, lexer), cx.item("LEXICON"));
    let shortcut::Code { dispatch, functions } = shortcut::code(cx, lexer);
    let (is_skipped, allowances) = (is_skipped(cx), allowances());
    cx.declare_variables(&["at", "byte", "horizon", "kinds", "mode", "start", "text"]);
    let comment =
        cx.comment("The lexer's DFA as code. Where it gives `Invalid`, the tables decide.");
    quote! {
        #comment
        #[derive(Clone, Copy)]
        struct #patterns;

        #allowances
        impl #patterns_trait for #patterns {
            type Kind = #kind;

            fn lexicon(self) -> &'static #lexicon_type<#kind> { &#lexicon }

            #[inline]
            fn is_skipped(self, kind: #kind) -> bool { #is_skipped }

            #dispatch
        }

        #allowances
        impl #patterns { #functions }

        #tables
    }
}

/// For code that holds none of the user's.
fn allowances() -> TokenStream {
    quote!(#[allow(unused_variables)])
}

/// Whether the local `kind` is skipped.
fn is_skipped(cx: &Context) -> TokenStream {
    let tokens = (0..cx.grammar.tokens.len()).map(TokenId::new);
    let kinds = tokens.filter(|&it| cx.grammar[it].role == Role::Skipped).map(|it| cx.kind(it));
    cx.declare_variables(&["kind"]);
    quote!(::core::matches!(kind, #(#kinds)|*))
}

fn indentation<'a>(cx: &Context<'a>) -> Option<&'a Indentation> {
    match &cx.grammar.lexicon {
        Lexicon::Generated(patterns) => patterns.indentation.as_ref(),
        Lexicon::Outside(_) => None,
    }
}

fn pairs(cx: &Context, pairs: &[(TokenId, TokenId)]) -> TokenStream {
    let (firsts, seconds): (Vec<_>, Vec<_>) =
        pairs.iter().map(|&(first, second)| (cx.kind(first), cx.kind(second))).unzip();
    quote!(&[#((#firsts, #seconds)),*])
}

/// An item of the runtime's lexers.
fn runtime(cx: &Context, name: &str) -> TokenStream {
    let (module, name) = (cx.runtime("lexing"), ident(name));
    quote!(#module::#name)
}
