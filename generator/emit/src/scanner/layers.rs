//! The runtime's lexers that stand over a scanner or an outside lexer.

use super::{runtime, slice, text_argument};
use crate::context::{Context, number};
use crate::data::{self, Arena};
use crate::lexer::{self, Contexts, Lexer};
use crate::lower::{Grammar, Indentation, TokenId};
use crate::template::quote;
use proc_macro2::{Literal, TokenStream};

pub enum Layer {
    Chooser,
    Indented,
    LineEnds(TokenId, Vec<u64>),
    Adjacent(Vec<(TokenId, TokenId)>),
    Contextual,
    Partial,
}

impl Layer {
    /// Those that the grammar needs, the innermost first.
    pub fn all(grammar: &Grammar) -> impl Iterator<Item = Self> {
        let contextual = grammar.patterns().and_then(|it| it.contextual.as_ref());
        let has_contests = contextual.is_some_and(|it| it.has_contests);
        let layers = [
            has_contests.then_some(Self::Chooser),
            indentation(grammar).map(|_| Self::Indented),
            lexer::line_ends(grammar).map(|(ending, after)| Self::LineEnds(ending, after)),
            Some(lexer::adjacent_forms(grammar)).filter(|it| !it.is_empty()).map(Self::Adjacent),
            has_contests.then_some(Self::Contextual),
            grammar.entries.iter().any(|it| it.is_partial).then_some(Self::Partial),
        ];
        layers.into_iter().flatten()
    }

    fn path(&self, cx: &Context) -> TokenStream {
        let name = match self {
            Self::Chooser => "Chooser",
            Self::Indented => "Indented",
            Self::LineEnds(..) => "LineEnds",
            Self::Adjacent(_) => "Adjacent",
            Self::Contextual => "Contextual",
            Self::Partial => "Partial",
        };
        runtime(cx, name)
    }

    pub fn ty(&self, cx: &Context, inner: &TokenStream) -> TokenStream {
        let (path, kind, patterns) = (self.path(cx), cx.kind_type(), cx.item("TokenPatterns"));
        match self {
            Self::Chooser => {
                let text = text_argument(cx);
                quote!(#path<'input, #patterns #text>)
            }
            Self::Indented => quote!(#path<'input, #inner>),
            Self::LineEnds(..) | Self::Adjacent(_) => quote!(#path<'static, #inner, #kind>),
            Self::Contextual => quote!(#path<'static, #inner>),
            Self::Partial => quote!(#path<#inner>),
        }
    }

    pub fn value(&self, cx: &Context, inner: &TokenStream, entry: usize) -> TokenStream {
        let reference = |name| {
            let name = cx.item(name);
            quote!(&#name)
        };
        let path = self.path(cx);
        let arguments = match self {
            Self::Partial => return quote!(#path::new(#inner)),
            Self::Chooser => reference("CONTEXTS"),
            Self::Indented => reference("INDENTATION"),
            Self::LineEnds(ending, after) => {
                let (ending, after) =
                    (cx.kind(*ending), after.iter().copied().map(Literal::u64_unsuffixed));
                quote!(#ending, &[#(#after),*])
            }
            Self::Adjacent(forms) => pairs(cx, forms),
            Self::Contextual => {
                let (tables, entry) = (reference("TABLES"), number(entry));
                quote!(#tables, #entry)
            }
        };
        quote!(#path::new(#inner, #arguments))
    }
}

/// What the layers refer to.
pub fn statics(cx: &Context, lexer: &Lexer) -> TokenStream {
    let indentation = indentation(cx.grammar).map(|indentation| {
        let (name, ty, kind) = (cx.item("INDENTATION"), runtime(cx, "Indentation"), cx.kind_type());
        let [newline, indent, dedent] =
            [indentation.newline, indentation.indent, indentation.dedent].map(|it| cx.kind(it));
        let brackets = pairs(cx, &indentation.brackets);
        quote! {
            static #name: #ty<'static, #kind> =
                #ty { newline: #newline, indent: #indent, dedent: #dedent, brackets: #brackets };
        }
    });
    let contexts = lexer.contexts.as_ref().map(|it| contexts(cx, it));
    quote!(#indentation #contexts)
}

fn contexts(cx: &Context, contexts: &Contexts) -> TokenStream {
    let arena = Arena::default();
    let contexts = data::contexts(contexts, &arena);
    let (name, ty) = (cx.item("CONTEXTS"), runtime(cx, "Contexts"));
    let [words, compact] = [contexts.words, contexts.compact as usize].map(number);
    let fields = [
        slice("sets", contexts.sets),
        slice("readings", contexts.readings),
        slice("allowed", contexts.allowed),
        slice("sure", contexts.sure),
        slice("reaches", contexts.reaches),
        slice("shares_text", contexts.shares_text),
        slice("layout", contexts.layout),
        slice("line_ends", contexts.line_ends),
        slice("adjacent", contexts.adjacent),
    ];
    let comment = cx.comment("Which tokens compete after each, as sets of bits.");
    quote!(#comment static #name: #ty<'static> = #ty { #(#fields,)* words: #words, compact: #compact };)
}

fn indentation(grammar: &Grammar) -> Option<&Indentation> {
    grammar.patterns()?.indentation.as_ref()
}

fn pairs(cx: &Context, pairs: &[(TokenId, TokenId)]) -> TokenStream {
    let (firsts, seconds): (Vec<_>, Vec<_>) =
        pairs.iter().map(|&(first, second)| (cx.kind(first), cx.kind(second))).unzip();
    quote!(&[#((#firsts, #seconds)),*])
}
