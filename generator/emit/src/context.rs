//! The private block, `const _: () = { … };`, and the names in it.
//!
//! Of the user's Rust it holds only types, and expressions that name no more than they do. So each
//! item gets its name from [`Context::item`] or [`Context::runtime`], which keep clear of those types,
//! and each variable from [`Context::local`], which keeps a constant of the user's from being its
//! pattern. It imports no trait. A method is called with a dot only on a receiver of the very type
//! that it takes, since a trait of the user's would otherwise come first.

use super::outer::{Form, Outer, PRIMITIVES};
use super::splicing::{self, Placed};
use super::tokens::{self, is_punct};
pub use super::tokens::{doc, ident, number};
use super::{lints, types};
use crate::collect::{CollectVec, PushAll};
use crate::lower::{Grammar, Symbol, TokenId, TypeId};
use crate::rewrite::Parser;
use crate::sorted::SortedSet;
use crate::syntax::{Backend, Words, collect_words};
use crate::template::quote;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use std::cell::RefCell;

pub struct Context<'a> {
    pub outer: &'a Outer<'a>,
    pub grammar: &'a Grammar,
    pub parser: &'a Parser,
    /// `::foresee`, or what stands for it.
    pub runtime_crate: &'a TokenStream,
    /// By their ids.
    pub actions: Vec<Placed>,
    /// The words of the user's types, and the types that the grammar imports.
    pub type_words: Words,
    /// Whether a node of the AST is built after later tokens have been read.
    pub delays_spans: bool,
    /// A macro in a type may name anything, so then no item has its usual name.
    has_type_macro: bool,
    imports: RefCell<SortedSet<&'static str>>,
    variables: RefCell<Words>,
    has_internal_tokens: bool,
    /// For each type so far, its variant on the stack of a table parser.
    pub value_names: RefCell<Vec<String>>,
}

impl<'a> Context<'a> {
    pub fn new(outer: &'a Outer<'a>, parser: &'a Parser) -> Self {
        let grammar = outer.grammar;
        let mut type_words = Words::default();
        grammar.uses.iter().for_each(|item| collect_words(item.clone(), &mut type_words));
        type_words.retain(|word| word.starts_with(char::is_uppercase));
        let mut written = types::written(grammar);
        written.extend(grammar.settings.generics.iter().map(|it| &it.declaration).collect_tokens());
        type_words.extend(tokens::names(written.clone()).iter().cloned());
        type_words.extend(grammar.ast.iter().map(|ast| ast.settings.name.text.clone()));
        let mut symbols = parser.rules.iter().concat_map(|it| &it.alternatives).flattened();
        let delays_spans = symbols.any(|symbol| match *symbol {
            Symbol::Marker(marker, above) if above.slots > 0 => {
                grammar.recipe(&grammar[marker]).is_some_and(|it| it.value.needs_span())
            }
            _ => false,
        });
        Self {
            delays_spans,
            outer,
            grammar,
            parser,
            runtime_crate: outer.runtime,
            actions: splicing::place(grammar, &type_words),
            type_words,
            has_type_macro: tokens::any(written, &|before, token| {
                is_punct(before, '!') && matches!(token, TokenTree::Group(_))
            }),
            imports: RefCell::default(),
            variables: RefCell::default(),
            value_names: RefCell::default(),
            has_internal_tokens: grammar.tokens.iter().any(|token| token.role.is_internal()),
        }
    }

    /// A name for a private type or static.
    pub fn item(&self, name: &str) -> Ident {
        ident(&self.free(name, self.has_type_macro))
    }

    /// A name for a variable.
    pub fn local(&self, name: &str) -> Ident {
        let name = self.free(name, false);
        self.declare_variables(&[&name]);
        ident(&name)
    }

    pub fn locals<const N: usize>(&self, names: [&str; N]) -> [Ident; N] {
        names.map(|name| self.local(name))
    }

    /// Makes these names fit for variables, in code that holds none of the user's types.
    pub fn declare_variables(&self, names: &[&str]) {
        let mut variables = self.variables.borrow_mut();
        for &name in names.iter().filter(|&&name| !self.type_words.contains(name)) {
            variables.insert(name.to_owned());
        }
    }

    fn free(&self, name: &str, is_taken: bool) -> String {
        tokens::free_name(name, "", &mut |it| {
            !(self.type_words.contains(it) || is_taken && it == name)
        })
    }

    /// An item of `foresee::__private` that is no trait. It also has `Vec`, `Option`, `Some`, `None`,
    /// `Result`, `Ok` and `Err`.
    pub fn runtime(&self, name: &'static str) -> TokenStream {
        let item = ident(name);
        if PRIMITIVES.contains(&name) {
            return item.into_token_stream();
        }
        if name == "Vec" && self.type_words.contains(name) {
            // The user's is most likely the same type, but may be an arena's.
            self.imports.borrow_mut().insert(name);
            return self.item("List").into_token_stream();
        }
        if self.has_type_macro || self.type_words.contains(name) {
            let alias = self.item("rt");
            return quote!(#alias::#item);
        }
        self.imports.borrow_mut().insert(name);
        item.into_token_stream()
    }

    /// The block with these items, and with all that has been named for them.
    pub fn block(&self, items: TokenStream) -> TokenStream {
        let runtime = self.runtime_crate;
        // Each with the name that it has here.
        let mut imports = vec![("self", self.item("rt"))];
        imports.push_all(self.imports.borrow().iter().map(|&name| match name {
            "Vec" if self.type_words.contains(name) => (name, self.item("List")),
            _ => (name, ident(name)),
        }));
        let (allowances, primitives) = match self.outer.form {
            Form::Macro => {
                let names = PRIMITIVES.iter().filter(|&&name| !self.type_words.contains(name));
                let names = names.map(|name| ident(name));
                let groups = lints::all_groups(Form::Macro);
                (
                    quote!(#[allow(#groups unused_imports, unused_qualifications)]),
                    Some(quote!(use ::core::primitive::{#(#names),*};)),
                )
            }
            Form::File => {
                let used = tokens::names(items.clone());
                imports.retain(|(_, name)| used.contains(&name.to_string()));
                // What seems a use may be only a variant, as `RuleKind::Option` is.
                let is_import = |variant: &str| imports.iter().any(|(_, name)| name == variant);
                let is_in_doubt = self.grammar.kinds.iter().any(|it| is_import(&it.variant))
                    || self.grammar.tokens.iter().any(|it| is_import(&it.variant));
                (if is_in_doubt { quote!(#[allow(unused_imports)]) } else { quote!() }, None)
            }
        };
        let imports = imports.iter().map(|(item, name)| {
            let item = Ident::new(item, name.span());
            if item == *name { quote!(#item) } else { quote!(#item as #name) }
        });
        let variables = self.variables.borrow();
        let mut variables = variables.iter().collect_vec();
        crate::sorted::sort(&mut variables);
        let variables = variables.iter().map(|name| ident(name));
        let items = lints::items(self.outer.form, items);
        // The sizes and the shapes of an AST's types are the grammar's.
        let for_ast = (self.outer.form == Form::File && self.grammar.ast.is_some()).then(|| {
            quote!(#[allow(clippy::large_enum_variant, clippy::redundant_closure, clippy::type_complexity)])
        });
        let comment = self
            .comment("Keeps constants outside this block from being taken for these variables.");
        quote! {
            #allowances
            #for_ast
            const _: () = {
                use #runtime::__private::{#(#imports),*};
                #primitives
                #items
                #comment
                #runtime::__private::variables!(#(#variables),*);
            };
        }
    }

    pub fn comment(&self, text: &str) -> TokenStream {
        self.outer.comment(text)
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
        self.outer.lenient(types::spell(self.grammar, ty, &|name| self.runtime(name)))
    }

    /// Whether the two are spelled alike, as a list of `x` is and a `Vec<X>` that the user wrote.
    pub fn is_same_type(&self, first: Option<TypeId>, second: Option<TypeId>) -> bool {
        let plain = |ty| {
            let spelled = types::spell(self.grammar, ty, &|name| ident(name).into_token_stream());
            spelled.to_string().replace(' ', "")
        };
        first == second || plain(first) == plain(second)
    }

    /// The type of the input, and of a token's text.
    pub fn text_type(&self) -> TokenStream {
        let text = types::text(self.grammar, &|name| self.runtime(name));
        quote!(&'input #text)
    }

    /// The type of the errors of `=>?` actions.
    pub fn error_type(&self) -> TokenStream {
        self.grammar.settings.error.clone().unwrap_or_else(|| self.runtime("ActionError"))
    }

    /// Whether the AST has a struct that can contain itself.
    pub fn limits_nesting(&self) -> bool {
        self.grammar.ast.iter().concat_map(|it| &it.definitions).any(|it| it.stack_cost > 0)
    }

    /// Whether the table driver ever runs actions.
    pub fn has_table_semantics(&self) -> bool {
        let Grammar { settings, predicates, .. } = self.grammar;
        settings.backend == Backend::Table
            || self.grammar.error_token().is_some()
            || (settings.tree && !predicates.is_empty())
    }
}
