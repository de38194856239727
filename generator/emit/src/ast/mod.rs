//! `#![ast(name)]`: the module of types and visitors, and the expressions that build their values.

mod types;
pub mod values;
mod visitors;

use crate::collect::CollectVec;
use crate::lower::ast::{Ast, Definition, Shape};
use crate::outer::{Form, Outer};
use crate::template::quote;
use crate::tokens::{code_span, doc, ident};
use proc_macro2::TokenStream;
use types::Scope;

/// The module, if the grammar has one.
pub fn module(outer: &Outer) -> Option<TokenStream> {
    let ast = outer.grammar.ast.as_ref()?;
    let scope = Scope::new(outer, ast);
    let mut name = ident(&ast.settings.name.text);
    name.set_span(ast.settings.name.location.span());
    let definitions = in_order(ast).into_iter().map(|it| definition(&scope, it)).collect_vec();
    let (visitors, imports) = (visitors::both(&scope), scope.imports());
    // The names, the sizes and the number of flags are the grammar's.
    let lints = match outer.form {
        Form::Macro => quote!(clippy::all, clippy::pedantic, clippy::nursery),
        Form::File => quote! {
            clippy::doc_markdown, clippy::enum_variant_names, clippy::large_enum_variant,
            clippy::match_same_arms, clippy::option_option, clippy::struct_excessive_bools,
            clippy::struct_field_names, clippy::too_many_lines, clippy::type_complexity,
            clippy::semicolon_if_nothing_returned, clippy::upper_case_acronyms, clippy::wildcard_imports
        },
    };
    Some(quote! {
        /// The abstract syntax tree: a type for each rule that has none of its own, and visitors.
        #[allow(
            dead_code, nonstandard_style, private_interfaces, unreachable_pub, unused_imports,
            unused_qualifications, #lints
        )]
        pub mod #name {
            #imports
            #(#definitions)*
            #visitors
        }
    })
}

/// Each rule's type, followed by those that were made for its alternatives and groups.
fn in_order(ast: &Ast) -> Vec<&Definition> {
    let mut all = ast.definitions.iter().enumerate().collect_vec();
    all.retain(|it| it.1.shape != Shape::Absent);
    crate::sorted::sort_by_key(&mut all, |(index, it)| (it.owner, *index));
    all.into_iter().map(|it| it.1).collect_vec()
}

fn definition(scope: &Scope, definition: &Definition) -> TokenStream {
    let Definition { docs, written, .. } = definition;
    let mark = if written.len() > 1 { "- " } else { "" };
    let lines = written.iter().map(|it| doc(&format!("{mark}{}", code_span(it))));
    let gap = (!docs.is_empty()).then(|| doc(""));
    let derives = &scope.ast.settings.derives;
    let head = quote! {
        #(#[doc = #docs])* #gap #(#lines)*
        #[derive(Debug, Clone, PartialEq #(, #derives)*)]
    };
    let (name, span) = (types::named(definition, &quote!('input)), scope.path("Span"));
    if definition.shape == Shape::Struct {
        let fields = definition.fields.iter().map(|field| {
            let (summary, name) = (doc(&code_span(&field.written)), ident(&field.name));
            let ty = scope.ty(field.ty, field.is_boxed);
            quote!(#summary pub #name: #ty)
        });
        return quote! {
            #head
            pub struct #name {
                #(#fields,)*
                /// The bytes that it matched.
                pub span: #span,
            }
        };
    }
    let (mut variants, mut arms) = (Vec::new(), Vec::new());
    for variant in &definition.variants {
        let (summary, tag) = (doc(&code_span(&variant.written)), ident(&variant.name));
        let payload = variant.payload.map(|it| &scope.ast.definitions[it]);
        let ty = payload.map_or(span.clone(), |it| types::named(it, &quote!('input)));
        let ty = scope.boxed(ty, variant.is_boxed);
        variants.push(quote!(#summary #tag(#ty)));
        arms.push(match payload.map(|it| it.shape) {
            None => quote!(Self::#tag(span) => *span),
            Some(Shape::Enum) => quote!(Self::#tag(node) => node.span()),
            Some(_) => quote!(Self::#tag(node) => node.span),
        });
    }
    let target = types::named(definition, &quote!('_));
    quote! {
        #head
        pub enum #name { #(#variants),* }

        impl #target {
            /// The bytes that it matched.
            #[must_use]
            pub fn span(&self) -> #span { match self { #(#arms),* } }
        }
    }
}
