//! Types as the AST's module spells them. A rule may be called `option`, and a type of the user's has to
//! mean there what it means outside.

use crate::collect::CollectVec;
use crate::lower::ast::{Ast, Definition, Shape};
use crate::lower::{Type, TypeId};
use crate::outer::Outer;
use crate::syntax::Words;
use crate::template::quote;
use crate::tokens::{self, ident, is_punct, number, text_of};
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::ToTokens;

/// What the module imports from the runtime.
const IMPORTS: [&str; 4] = ["Box", "Span", "String", "Vec"];

pub struct Scope<'a> {
    pub outer: &'a Outer<'a>,
    pub ast: &'a Ast,
    /// The names of the module's own types and traits.
    own: Words,
    /// Those, and the words in the user's types.
    taken: Words,
}

/// The definition as a type.
pub fn named(definition: &Definition, lifetime: &TokenStream) -> TokenStream {
    let name = ident(&definition.name);
    if definition.has_lifetime { quote!(#name<#lifetime>) } else { name.into_token_stream() }
}

impl<'a> Scope<'a> {
    pub fn new(outer: &'a Outer<'a>, ast: &'a Ast) -> Self {
        let mut own = Words::default();
        let names = ast.definitions.iter().filter(|it| it.shape != Shape::Absent);
        own.extend(names.map(|it| it.name.clone()).chain(["Visit".into(), "VisitMut".into()]));
        let mut taken = tokens::names(crate::types::written(outer.grammar));
        taken.extend(own.iter().cloned());
        Self { outer, ast, own, taken }
    }

    pub fn imports(&self) -> TokenStream {
        let runtime = self.outer.runtime;
        let names = IMPORTS.iter().filter(|&&it| !self.taken.contains(it)).map(|it| ident(it));
        // A module in a function's body does not see what is imported beside it.
        let repeated = self.outer.grammar.uses.iter().filter(|&item| {
            let words = tokens::names(item.clone());
            let text = crate::syntax::spelling(item);
            ["usestd::", "usecore::", "usecrate::", "use::"].iter().any(|it| text.starts_with(it))
                && !words.iter().any(|it| self.own.contains(it) || IMPORTS.contains(&&**it))
        });
        let comment = self.outer.comment("Keeps constants from being taken for these variables.");
        quote! {
            use super::*;
            use #runtime::__private::{#(#names),*};
            #(#repeated)*
            #comment
            #runtime::__private::variables!(node, item, span, visitor);
        }
    }

    /// A primitive type, or one of the standard library or the runtime.
    pub fn path(&self, name: &'static str) -> TokenStream {
        let is_short = name.starts_with(char::is_uppercase) && !self.taken.contains(name);
        if is_short { ident(name).into_token_stream() } else { self.outer.path(name) }
    }

    pub fn boxed(&self, ty: TokenStream, is_boxed: bool) -> TokenStream {
        let wrapper = self.path("Box");
        if is_boxed { quote!(#wrapper<#ty>) } else { ty }
    }

    /// The type of a field.
    pub fn ty(&self, ty: TypeId, is_boxed: bool) -> TokenStream {
        let grammar = self.outer.grammar;
        let generic = |name, argument: TokenStream| {
            let name = self.path(name);
            quote!(#name<#argument>)
        };
        match &grammar[ty] {
            _ if ty == self.ast.text && !self.ast.settings.is_owned => {
                let text = crate::types::text(grammar, &|name| self.path(name));
                quote!(&'input #text)
            }
            _ if ty == self.ast.text && grammar.settings.bytes => generic("Vec", self.path("u8")),
            _ if ty == self.ast.text => self.path("String"),
            Type::Option(inner) => generic("Option", self.ty(*inner, is_boxed)),
            Type::Vec(item) => generic("Vec", self.ty(*item, false)),
            Type::Array(item, count) => {
                let (item, count) = (self.ty(*item, is_boxed), number(*count));
                quote!([#item; #count])
            }
            Type::Tuple(members) => {
                let members = members.iter().map(|&it| self.ty(it, is_boxed));
                quote!((#(#members),*))
            }
            Type::Ast(_) | Type::Written(..) => self.boxed(self.spelled(ty), is_boxed),
            _ => self.spelled(ty),
        }
    }

    pub fn spelled(&self, ty: TypeId) -> TokenStream {
        self.moved_in(crate::types::spell(self.outer.grammar, Some(ty), &|name| self.path(name)))
    }

    /// A type of the enclosing scope, with each path as it has to start one module further in.
    fn moved_in(&self, ty: TokenStream) -> TokenStream {
        let (tokens, mut moved, mut at) = (ty.into_iter().collect_vec(), TokenStream::new(), 0);
        while let Some(token) = tokens.get(at) {
            let back = |steps: usize, mark| is_punct(tokens.get(at.wrapping_sub(steps)), mark);
            let starts_path = !(back(1, ':') && back(2, ':') || back(1, '\''));
            at += 1;
            moved.extend(match token {
                TokenTree::Group(group) => {
                    let mut inside = Group::new(group.delimiter(), self.moved_in(group.stream()));
                    inside.set_span(group.span());
                    inside.into_token_stream()
                }
                TokenTree::Ident(name) if starts_path => match &*text_of(name) {
                    word if word == self.ast.settings.name.text
                        && is_punct(tokens.get(at), ':') =>
                    {
                        at += 3;
                        tokens.get(at - 1).to_token_stream()
                    }
                    "self" => quote!(super),
                    word if word != "super" && !self.own.contains(word) => token.to_token_stream(),
                    word => {
                        let standard = ["Box", "Option", "Result", "String", "Vec"];
                        let found = standard.into_iter().find(|it| *it == word);
                        found.map_or_else(|| quote!(super::#name), |it| self.outer.path(it))
                    }
                },
                _ => token.to_token_stream(),
            });
        }
        moved
    }
}
