//! The lexer as Rust: tables and a shortcut for the grammar's own patterns, or the reader of an
//! outside lexer's tokens, under the layers that the grammar needs.

mod byte_moves;
mod layers;
mod lexicon;
mod outside;
mod shortcut;

use super::context::{Context, ident, number};
use super::tokens::{self, is_punct};
use crate::lexer::Lexer;
use crate::lower::{Lexicon, Role, TokenId};
use crate::template::quote;
use layers::Layer;
use proc_macro2::TokenStream;
use quote::ToTokens;

/// The items that [`lexer_type`] and [`new_lexer`] refer to.
pub fn items(cx: &Context, lexer: &Lexer) -> TokenStream {
    let mut items = match &cx.grammar.lexicon {
        Lexicon::Generated(_) => patterns(cx, lexer),
        Lexicon::Outside(outside) => outside::items(cx, outside),
    };
    items.extend(layers::statics(cx, lexer));
    items
}

/// The type of the lexer, which borrows `'input`.
pub fn lexer_type(cx: &Context) -> TokenStream {
    let (base, arguments) = match &cx.grammar.lexicon {
        Lexicon::Generated(_) => ("Scanner", cx.item("TokenPatterns").into_token_stream()),
        Lexicon::Outside(lexer) => {
            let (kind, value) = (cx.kind_type(), outside::value_type(cx, lexer));
            ("Outside", quote!(#kind, #value))
        }
    };
    let (base, text) = (runtime(cx, base), text_argument(cx));
    Layer::all(cx.grammar)
        .fold(quote!(#base<'input, #arguments #text>), |inner, it| it.ty(cx, &inner))
}

/// A lexer at the start of the local `source`, for the entry point with this index. An outside lexer
/// reads the local `tokens`.
pub fn new_lexer(cx: &Context, entry: usize) -> TokenStream {
    let [source, tokens] = ["source", "tokens"].map(|name| cx.local(name).into_token_stream());
    let base = match &cx.grammar.lexicon {
        Lexicon::Generated(_) => {
            let (scanner, patterns) = (runtime(cx, "Scanner"), cx.item("TokenPatterns"));
            quote!(#scanner::new(#patterns, #source))
        }
        Lexicon::Outside(lexer) => outside::new_lexer(cx, lexer, &source, &tokens),
    };
    Layer::all(cx.grammar).fold(base, |inner, it| it.value(cx, &inner, entry))
}

/// The user's Rust that the lexer runs, as functions of `TokenKind` in the user's own scope.
pub fn users_functions(cx: &Context) -> TokenStream {
    match &cx.grammar.lexicon {
        Lexicon::Generated(patterns) => lexicon::finishers(cx.outer, patterns),
        Lexicon::Outside(outside) => outside::reader(cx, outside),
    }
}

/// Ends the tokens of the local `lexer` where a `#[partial]` entry point does, and gives the rest of the text.
pub fn cut(cx: &Context, entry: usize) -> TokenStream {
    let (partial, lexer, tables) = (runtime(cx, "Partial"), cx.local("lexer"), cx.item("TABLES"));
    let entry = number(entry);
    quote!(#partial::cut(&mut #lexer, &#tables, #entry))
}

/// The value of a token that has been read, if an outside lexer gives it one; else its value is its
/// text. `lexer` is a reference to the lexer, and `start` is the token's offset. Values are
/// taken in the order of the text, each at most once, even across a restart; `otherwise` diverges.
pub fn token_value(
    cx: &Context,
    token: TokenId,
    lexer: &TokenStream,
    start: &TokenStream,
    otherwise: &TokenStream,
) -> Option<TokenStream> {
    let Lexicon::Outside(outside) = &cx.grammar.lexicon else { return None };
    let plain = cx.grammar.plain(token);
    outside.tokens.iter().find(|other| other.token == plain)?.value.as_ref()?;
    let inner = |outer: TokenStream, _| {
        let is_borrow = is_punct(outer.clone().into_iter().next().as_ref(), '&');
        if is_borrow { quote!(#outer.inner) } else { quote!(&#outer.inner) }
    };
    let lexer = Layer::all(cx.grammar).fold(lexer.clone(), inner);
    Some(outside::value(cx, plain, &lexer, start, otherwise))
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
        impl<'t> #patterns_trait<'t> for #patterns {
            type Kind = #kind;

            fn lexicon(self) -> &'t #lexicon_type<'t, #kind> { &#lexicon }

            #[inline]
            fn is_skipped(self, kind: #kind) -> bool { #is_skipped }

            #dispatch
        }

        #allowances
        impl #patterns { #functions }

        #tables
    }
}

/// The lints to allow. These items hold none of the user's code, so no warning about that is hidden.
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

fn text_argument(cx: &Context) -> Option<TokenStream> {
    super::types::text_argument(cx.grammar, &|name| cx.runtime(name))
}

/// An item of the runtime's lexers.
fn runtime(cx: &Context, name: &str) -> TokenStream {
    let (module, name) = (cx.runtime("lexing"), ident(name));
    quote!(#module::#name)
}

/// A struct's field that holds a slice: `field: &[1, 2]`.
fn slice(field: &str, numbers: &[impl std::fmt::Debug]) -> TokenStream {
    tokens::parse(&format!("{field}: &{numbers:?}"))
}
