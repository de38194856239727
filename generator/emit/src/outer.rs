//! The user's own scope, in which the public items and all of the user's code stand.
//!
//! Any name may mean something of the user's here, so generated code spells whole paths, and declares
//! nothing but what the manual lists. What is private hangs on `TokenKind`.

use super::generics::Generics;
use super::tokens::{ident, located, plain_comment};
use super::types;
use crate::collect::CollectVec;
use crate::lower::{Grammar, Type, TypeId};
use crate::template::quote;
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;

/// Where generated code goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Nobody reads it, so it also bears names that break Rust's conventions, such as a type `str`.
    Macro,
    /// People read it, so it has comments, and only the `allow`s that it needs.
    File,
}

pub const PRIMITIVES: [&str; 6] = ["bool", "str", "u8", "u16", "u32", "usize"];

pub struct Outer<'a> {
    pub grammar: &'a Grammar,
    /// `::foresee`, or what stands for it.
    pub runtime: &'a TokenStream,
    pub form: Form,
    pub generics: Generics,
}

impl<'a> Outer<'a> {
    pub fn new(grammar: &'a Grammar, runtime: &'a TokenStream, form: Form) -> Self {
        Self { grammar, runtime, form, generics: Generics::new(grammar) }
    }

    /// A primitive type, or an item of `foresee::__private`.
    pub fn path(&self, name: &'static str) -> TokenStream {
        let (runtime, item) = (self.runtime, ident(name));
        match name {
            "Option" => quote!(::core::option::Option),
            "Result" => quote!(::core::result::Result),
            "Span" => quote!(#runtime::Span),
            _ if !PRIMITIVES.contains(&name) => quote!(#runtime::__private::#item),
            _ if self.form == Form::Macro => quote!(::core::primitive::#item),
            _ => item.into_token_stream(),
        }
    }

    /// `None` is `()`.
    pub fn ty(&self, ty: Option<TypeId>) -> TokenStream {
        self.lenient(types::spell(self.grammar, ty, &|name| self.path(name)))
    }

    /// The same type, in which a lifetime that the user forgot is `'input`. It would otherwise mean
    /// something else in each signature, and rustc would report all that follows from that.
    /// [`Outer::strict_types`] has it reported once.
    pub fn lenient(&self, ty: TokenStream) -> TokenStream {
        if self.form == Form::File || !types::may_lack_lifetime(ty.clone()) {
            return ty;
        }
        let places = ty.clone().into_iter().map(|token| token.span()).collect_vec();
        let output = self.path("Output");
        let opening = located(quote!(#output<fn(&'input ()) ->), places[0]);
        let closing = located(quote!(>), places[places.len() - 1]);
        quote!(#opening #ty #closing)
    }

    /// A struct, named `name`, of the types that [`Outer::lenient`] mends. There Rust elides nothing.
    pub fn strict_types(&self, name: &Ident) -> Option<TokenStream> {
        let (grammar, Generics { witness, outlives, .. }) = (self.grammar, &self.generics);
        // With a second lifetime among its parameters, an entry point's own signature is as strict.
        let is_reported = |id| {
            grammar.settings.state.is_some()
                && grammar.entries.iter().any(|it| grammar[it.rule].value == Some(TypeId::new(id)))
        };
        let doubtful = grammar.types.iter().enumerate().filter_map(|(id, ty)| match ty {
            Type::Written(tokens, arguments) if arguments.is_empty() && !is_reported(id) => {
                Some(tokens).filter(|&it| types::may_lack_lifetime(it.clone()))
            }
            _ => None,
        });
        let (doubtful, declarations): (Vec<_>, _) =
            (doubtful.collect_vec(), self.generics.declarations());
        (self.form == Form::Macro && !doubtful.is_empty()).then(|| {
            quote! {
                #[allow(dead_code)]
                struct #name<#declarations>(#witness, #(#doubtful),*) #outlives;
            }
        })
    }

    /// A `//` comment, before an item, a field, an arm or an element of an array.
    pub fn comment(&self, text: &str) -> TokenStream {
        if self.form == Form::File { plain_comment(text) } else { TokenStream::new() }
    }
}
