//! The generic parameters of generated items: `'input`, and those of `#![generics]`.

use super::tokens::is_punct;
use super::types;
use crate::collect::{CollectVec, PushAll};
use crate::hash::Set;
use crate::lower::Grammar;
use crate::syntax::{Generic, GenericKind, extent};
use crate::template::quote;
use proc_macro2::{TokenStream, TokenTree};

pub struct Generics {
    /// With their bounds, `'input` first.
    pub lifetimes: Vec<TokenStream>,
    /// Types and constants, with their bounds.
    pub others: Vec<TokenStream>,
    /// The names of all, in that order.
    pub names: Vec<TokenStream>,
    /// A `where` clause with what the references in the grammar's types take for granted, or nothing.
    pub outlives: TokenStream,
    /// A tuple that mentions each lifetime and each type.
    pub witness: TokenStream,
}

impl Generics {
    pub fn new(grammar: &Grammar) -> Self {
        let (mut lifetimes, mut names) = (vec![quote!('input)], vec![quote!('input)]);
        let (mut others, mut witnesses) = (Vec::new(), Vec::new());
        for generic in &grammar.settings.generics {
            let (name, declaration) = (generic.argument(), generic.declaration.clone());
            if generic.kind == GenericKind::Lifetime && generic.name == "input" {
                lifetimes[0] = declaration;
                continue;
            }
            witnesses.push(match generic.kind {
                GenericKind::Lifetime => quote!(&#name ()),
                GenericKind::Type => quote!(*const #name),
                GenericKind::Const => quote!(()),
            });
            if generic.kind == GenericKind::Lifetime {
                names.insert(lifetimes.len(), name);
                lifetimes.push(declaration);
            } else {
                names.push(name);
                others.push(declaration);
            }
        }
        let witness = quote!((&'input (), #(#witnesses),*));
        Self { lifetimes, others, names, outlives: outlives(grammar), witness }
    }

    /// Whether there is more than `'input`.
    pub fn has_own(&self) -> bool {
        self.names.len() > 1
    }

    /// What stands between `<` and `>` to declare them all.
    pub fn declarations(&self) -> TokenStream {
        let all = self.lifetimes.iter().chain(&self.others);
        quote!(#(#all),*)
    }

    /// `::<T, N>` and then `more`, where there are types or constants, which a call cannot infer.
    pub fn turbofish(&self, more: Option<TokenStream>) -> Option<TokenStream> {
        let names = self.names[self.lifetimes.len()..].iter().chain(&more);
        (!self.others.is_empty()).then(|| quote!(::<#(#names),*>))
    }
}

/// A rule of the type `&'arena Node<'input>` needs `'input: 'arena` in every function that calls it.
fn outlives(grammar: &Grammar) -> TokenStream {
    let declared = &grammar.settings.generics;
    if declared.is_empty() {
        return TokenStream::new();
    }
    let mut parameters = vec![quote!('input)];
    let may_borrow = declared.iter().filter(|it| it.kind != GenericKind::Const);
    parameters.push_all(may_borrow.map(Generic::argument));
    let (mut seen, mut bounds) = (Set::default(), Vec::new());
    let spelled = (0..grammar.types.len())
        .map(|id| types::spell(grammar, Some(crate::lower::TypeId::new(id)), &|_| quote!(_)));
    for ty in spelled {
        references(ty, &mut |lifetime, referent| {
            let Some(outer) = parameters.iter().find(|it| mentions(lifetime, it)) else { return };
            for inner in parameters.iter().filter(|it| mentions(referent, it)) {
                let bound = quote!(#inner: #outer);
                if inner.to_string() != outer.to_string() && seen.insert(bound.to_string()) {
                    bounds.push(bound);
                }
            }
        });
    }
    if bounds.is_empty() { TokenStream::new() } else { quote!(where #(#bounds),*) }
}

/// Visits each `&'lifetime referent`.
fn references(ty: TokenStream, visit: &mut dyn FnMut(&[TokenTree], &[TokenTree])) {
    let tokens = ty.into_iter().collect_vec();
    for (at, token) in tokens.iter().enumerate() {
        if let TokenTree::Group(group) = token {
            references(group.stream(), visit);
        } else if is_punct(Some(token), '&')
            && is_punct(tokens.get(at + 1), '\'')
            && let Some(rest) = tokens.get(at + 3..)
        {
            visit(&tokens[at + 1..at + 3], &rest[..extent(rest, &[',', ';'])]);
        }
    }
}

fn mentions(tokens: &[TokenTree], parameter: &TokenStream) -> bool {
    let wanted = parameter.to_string();
    super::tokens::any(tokens.iter().collect_tokens(), &|before, token| {
        let mark = if is_punct(before, '\'') { "'" } else { "" };
        matches!(token, TokenTree::Ident(name) if format!("{mark}{name}") == wanted)
    })
}
