//! The user's own scope, in which the public items and all of the user's code stand.
//!
//! Any name may mean something of the user's here, so generated code spells whole paths, and declares
//! nothing but what the manual lists. What is private hangs on `TokenKind`.

use super::generics::Generics;
use super::tokens::{ident, plain_comment};
use super::types;
use crate::lower::{Grammar, TypeId};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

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
        types::spell(self.grammar, ty, &|name| self.path(name))
    }

    /// A `//` comment, before an item, a field, an arm or an element of an array.
    pub fn comment(&self, text: &str) -> TokenStream {
        if self.form == Form::File { plain_comment(text) } else { TokenStream::new() }
    }
}
