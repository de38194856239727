//! What every part of the emitter shares: names and types.
//!
//! All private items stand in one `const _: () = { … };` block beside the user's own Rust, so each
//! gets its name from [`Context::item`] or [`Context::runtime`], and so does each local variable
//! in whose scope the user's Rust stands, from [`Context::local`].

use super::mentions;
use crate::lower::{Grammar, TokenId, Type, TypeId};
use crate::rewrite::Parser;
use crate::sorted::SortedSet;
use crate::syntax::{Backend, Words, is_keyword};
use proc_macro2::{Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::cell::RefCell;

pub struct Context<'a> {
    pub grammar: &'a Grammar,
    pub parser: &'a Parser,
    /// `::foresee`, or what stands for it.
    pub runtime_crate: &'a TokenStream,
    mentioned: Words,
    imports: RefCell<SortedSet<&'static str>>,
    has_internal_tokens: bool,
}

impl<'a> Context<'a> {
    pub fn new(grammar: &'a Grammar, parser: &'a Parser, runtime_crate: &'a TokenStream) -> Self {
        Self {
            grammar,
            parser,
            runtime_crate,
            mentioned: mentions::in_grammar(grammar),
            imports: RefCell::default(),
            has_internal_tokens: grammar.tokens.iter().any(|token| token.role.is_internal()),
        }
    }

    pub fn is_mentioned(&self, word: &str) -> bool {
        self.mentioned.contains(word)
    }

    /// A name for a private type, static or function that hides nothing of the user's.
    pub fn item(&self, name: &str) -> Ident {
        let mut free = name.to_owned();
        for number in 2.. {
            if !self.is_mentioned(&free) {
                break;
            }
            free = format!("{name}{number}");
        }
        ident(&free)
    }

    /// A name for a local variable that hides nothing of the user's.
    pub fn local(&self, name: &str) -> Ident {
        self.item(name)
    }

    /// An item of `foresee::__private`, which also has `Vec`, `Option`, `Some`, `None`, `Result`,
    /// `Ok` and `Err`: imported, unless the user's Rust may have a meaning of its own for the name.
    pub fn runtime(&self, name: &'static str) -> TokenStream {
        let item = ident(name);
        if self.is_mentioned(name) {
            let alias = self.item("rt");
            return quote!(#alias::#item);
        }
        self.imports.borrow_mut().insert(name);
        item.into_token_stream()
    }

    /// The `use` item for all that [`Context::runtime`] has named so far.
    pub fn imports(&self) -> TokenStream {
        let runtime = self.runtime_crate;
        let imports = self.imports.borrow();
        let names = imports.iter().map(|name| ident(name));
        let alias = self.item("rt");
        quote! {
            #[allow(unused_imports)]
            use #runtime::__private::{self as #alias, #(#names),*};
        }
    }

    /// The enum that the lexer yields, whose discriminants are the token ids: `TokenKind`, or a
    /// private copy of it where the grammar has internal tokens too.
    pub fn kind_type(&self) -> Ident {
        if self.has_internal_tokens { self.item("Lexeme") } else { ident("TokenKind") }
    }

    /// A variant of [`Context::kind_type`].
    pub fn kind(&self, token: TokenId) -> TokenStream {
        let (ty, variant) = (self.kind_type(), ident(&self.grammar[token].variant));
        quote!(#ty::#variant)
    }

    /// A type, spelled for the private block. `None` is `()`.
    pub fn ty(&self, ty: Option<TypeId>) -> TokenStream {
        spell(self.grammar, ty, &|name| self.runtime(name))
    }

    /// The type of the errors of `=>?` actions.
    pub fn error_type(&self) -> TokenStream {
        self.grammar.settings.error.clone().unwrap_or_else(|| self.runtime("ActionError"))
    }

    /// Whether the table driver ever runs actions.
    pub fn has_table_semantics(&self) -> bool {
        let Grammar { settings, predicates, .. } = self.grammar;
        settings.backend == Backend::Table
            || self.grammar.error_token().is_some()
            || (settings.tree && !predicates.is_empty())
    }
}

pub fn spell(
    grammar: &Grammar,
    ty: Option<TypeId>,
    path: &dyn Fn(&'static str) -> TokenStream,
) -> TokenStream {
    let Some(ty) = ty else { return quote!(()) };
    let generic = |name, argument| {
        let (name, argument) = (path(name), spell(grammar, Some(argument), path));
        quote!(#name<#argument>)
    };
    match &grammar[ty] {
        Type::Text => quote!(&'input str),
        Type::Span => path("Span"),
        Type::Written(tokens, arguments) => substitute(tokens.clone(), &|name| {
            let (_, argument) = arguments.iter().find(|(parameter, _)| name == parameter)?;
            Some(spell(grammar, Some(*argument), path))
        }),
        Type::Option(inner) => generic("Option", *inner),
        Type::Vec(item) => generic("Vec", *item),
        Type::Tuple(members) => {
            let members = members.iter().map(|&member| spell(grammar, Some(member), path));
            quote!((#(#members),*))
        }
    }
}

/// The type with each parameter replaced. A name after `::` or `'` is no parameter.
fn substitute(ty: TokenStream, argument: &dyn Fn(&Ident) -> Option<TokenStream>) -> TokenStream {
    let mut is_qualified = false;
    let replace = |token: TokenTree| {
        let qualifies =
            matches!(&token, TokenTree::Punct(punct) if matches!(punct.as_char(), ':' | '\''));
        match (&token, std::mem::replace(&mut is_qualified, qualifies)) {
            (TokenTree::Ident(name), false) => argument(name).unwrap_or_else(|| token.into()),
            (TokenTree::Group(group), _) => {
                let mut replaced =
                    Group::new(group.delimiter(), substitute(group.stream(), argument));
                replaced.set_span(group.span());
                replaced.into_token_stream()
            }
            _ => token.into(),
        }
    };
    ty.into_iter().map(replace).collect()
}

/// An identifier, raw where the word is a keyword in any edition.
pub fn ident(name: &str) -> Ident {
    match name {
        "self" | "Self" | "super" | "crate" | "_" => {
            Ident::new(&format!("{name}_"), Span::call_site())
        }
        _ if is_keyword(name) => Ident::new_raw(name, Span::call_site()),
        _ => Ident::new(name, Span::call_site()),
    }
}

/// A number with no suffix, grouped where clippy would find it too long to read.
pub fn number(value: usize) -> Literal {
    let mut digits = value.to_string();
    if digits.len() > 5 {
        for at in (1..=digits.len() - 3).rev().step_by(3) {
            digits.insert(at, '_');
        }
    }
    digits.parse().unwrap_or_else(|_| Literal::usize_unsuffixed(value))
}

/// A doc comment. Control characters and those that reorder text are escaped, as rustc refuses them.
pub fn doc(text: &str) -> TokenStream {
    let lines = text.split('\n').map(|line| {
        let mut shown = String::from(if line.is_empty() { "" } else { " " });
        for c in line.chars() {
            if c.is_control() || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}') {
                shown.extend(c.escape_default());
            } else {
                shown.push(c);
            }
        }
        shown
    });
    quote!(#(#[doc = #lines])*)
}
