//! `Visit` and `VisitMut`: a method for each type, whose default is a function that visits its children.

use super::types::{Scope, named};
use crate::collect::CollectVec;
use crate::lower::ast::{Definition, Shape};
use crate::lower::{Type, TypeId, Unique, snake_case};
use crate::syntax::spelling;
use crate::template::quote;
use crate::tokens::{doc, ident};
use proc_macro2::{Ident, TokenStream};

struct Writer<'a> {
    scope: &'a Scope<'a>,
    /// By definition: its name in snake case.
    stems: &'a [String],
    /// `mut`, for `VisitMut`.
    mutable: Option<TokenStream>,
}

pub fn both(scope: &Scope) -> TokenStream {
    let mut taken = Unique::default();
    let stems = scope.ast.definitions.iter().map(|definition| {
        if definition.shape == Shape::Absent {
            return String::new();
        }
        let mut stem = taken.take(&snake_case(&definition.name));
        while taken.has(&format!("{stem}_mut")) {
            stem = taken.take(&stem);
        }
        taken.reserve(&format!("{stem}_mut"));
        stem
    });
    let stems = &stems.collect_vec();
    let shared = Writer { scope, stems, mutable: None }.visitor();
    let mutable = Writer { scope, stems, mutable: Some(quote!(mut)) }.visitor();
    quote!(#shared #mutable)
}

impl Writer<'_> {
    fn function(&self, verb: &str, index: usize) -> Ident {
        let suffix = if self.mutable.is_some() { "_mut" } else { "" };
        ident(&format!("{verb}_{}{suffix}", self.stems[index]))
    }

    fn visitor(&self) -> TokenStream {
        let (name, summary, reference, lifetime) = match self.mutable {
            None => (quote!(Visit<'ast>), "reads", quote!(&'ast), quote!('ast)),
            Some(_) => (quote!(VisitMut), "may change", quote!(&mut), quote!('_)),
        };
        let declared = self.mutable.is_none().then(|| quote!(<'ast>));
        let (mut methods, mut functions) = (Vec::new(), Vec::new());
        for (index, definition) in self.scope.ast.definitions.iter().enumerate() {
            if definition.shape == Shape::Absent {
                continue;
            }
            let (visit, walk) = (self.function("visit", index), self.function("walk", index));
            let (ty, body) = (named(definition, &lifetime), self.children(definition));
            let summary = doc(&format!("Called for each [`{}`].", definition.name));
            methods.push(
                quote!(#summary fn #visit(&mut self, node: #reference #ty) { #walk(self, node); }),
            );
            let summary = doc(&format!("Visits the children of a [`{}`].", definition.name));
            let (visitor, node) = if body.is_empty() {
                (quote!(_), quote!(_))
            } else {
                (quote!(visitor), quote!(node))
            };
            functions.push(quote! {
                #summary
                pub fn #walk #declared(
                    #visitor: &mut (impl #name + ?::core::marker::Sized),
                    #node: #reference #ty,
                ) { #body }
            });
        }
        let summary = doc(&format!(
            "A walk that {summary} a tree. Each method's default is the `walk_` function of its name,\n\
             which a method of yours calls to go on into the node."
        ));
        quote!(#summary pub trait #name { #(#methods)* } #(#functions)*)
    }

    fn children(&self, definition: &Definition) -> TokenStream {
        let (mutable, owner) = (&self.mutable, ident(&definition.name));
        if definition.variants.iter().any(|it| it.payload.is_some()) {
            let arms = definition.variants.iter().map(|variant| {
                let name = ident(&variant.name);
                match variant.payload.map(|it| self.function("visit", it)) {
                    Some(visit) => quote!(#owner::#name(node) => visitor.#visit(node),),
                    None => quote!(#owner::#name(_) => {}),
                }
            });
            return quote!(match node { #(#arms)* });
        }
        let fields = definition.fields.iter().filter_map(|field| {
            let name = ident(&field.name);
            self.inside(field.ty, field.is_boxed, &quote!(&#mutable node.#name))
        });
        fields.collect_tokens()
    }

    /// Visits the nodes behind a reference to a value of this type. `None` if it holds none.
    fn inside(&self, ty: TypeId, is_boxed: bool, value: &TokenStream) -> Option<TokenStream> {
        let (item, mutable) = (quote!(item), &self.mutable);
        Some(match &self.scope.outer.grammar[ty] {
            Type::Option(inner) => self.if_some(value, &self.inside(*inner, is_boxed, &item)?),
            Type::Vec(inner) => for_each(value, &self.inside(*inner, false, &item)?),
            Type::Array(inner, _) => for_each(value, &self.inside(*inner, is_boxed, &item)?),
            Type::Tuple(members) => {
                let body = self.inside(*members.first()?, is_boxed, &item)?;
                quote!({ let (item, _) = #value; #body })
            }
            Type::Ast(index) => self.visit(*index, value),
            Type::Written(..) => {
                let value = if is_boxed { quote!(&#mutable **(#value)) } else { value.clone() };
                let short = |name| quote::ToTokens::into_token_stream(ident(name));
                let spelled = crate::types::spell(self.scope.outer.grammar, Some(ty), &short);
                self.inside_written(&spelling(&spelled), &value)?
            }
            _ => return None,
        })
    }

    /// The same for a type of the user's. The walk goes on where that is a node, or a `Vec` or an
    /// `Option` of nodes.
    fn inside_written(&self, ty: &str, value: &TokenStream) -> Option<TokenStream> {
        let (head, rest) = ty.split_once('<').unwrap_or((ty, ">"));
        let inner = || self.inside_written(rest.strip_suffix('>')?, &quote!(item));
        Some(match head {
            "Vec" => for_each(value, &inner()?),
            "Option" => self.if_some(value, &inner()?),
            _ => {
                let ast = self.scope.ast;
                let name = head.strip_prefix(&ast.settings.name.text)?.strip_prefix("::")?;
                let is_it = |it: &Definition| it.shape != Shape::Absent && it.name == name;
                self.visit(ast.definitions.iter().position(is_it)?, value)
            }
        })
    }

    fn visit(&self, index: usize, value: &TokenStream) -> TokenStream {
        let visit = self.function("visit", index);
        quote!(visitor.#visit(#value);)
    }

    fn if_some(&self, value: &TokenStream, body: &TokenStream) -> TokenStream {
        let some = match self.scope.ast.definitions.iter().any(|it| it.name == "Some") {
            true => quote!(::core::option::Option::Some),
            false => quote!(Some),
        };
        quote!(if let #some(item) = #value { #body })
    }
}

fn for_each(value: &TokenStream, body: &TokenStream) -> TokenStream {
    quote!(for item in #value { #body })
}
