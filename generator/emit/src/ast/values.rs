//! The expression for a recipe, in the private block.

use crate::collect::CollectVec;
use crate::context::Context;
use crate::lower::ast::{Ast, Conversion, Value};
use crate::lower::{Type, TypeId};
use crate::template::quote;
use crate::tokens::{self, ident, with_bindings};
use proc_macro2::{Literal, TokenStream};
use quote::ToTokens;

struct Writer<'a> {
    cx: &'a Context<'a>,
    ast: &'a Ast,
    /// By element, after its conversion.
    inputs: Vec<(usize, TokenStream)>,
    span: &'a TokenStream,
}

/// `inputs` has a variable for each of the recipe's.
pub fn build(
    cx: &Context,
    recipe: usize,
    inputs: Vec<TokenStream>,
    span: &TokenStream,
) -> TokenStream {
    let Some(ast) = &cx.grammar.ast else { return TokenStream::new() };
    let recipe = &ast.recipes[recipe];
    let mut writer = Writer { cx, ast, inputs: Vec::new(), span };
    let (mut patterns, mut tuples) = (Vec::new(), Vec::new());
    for ((at, conversion), input) in recipe.inputs.iter().zip(inputs) {
        let mut value = writer.converted(input, conversion);
        if matches!(conversion, Conversion::Distribute(_) | Conversion::Unzip(_)) {
            let name = cx.local(&format!("unpacked{at}")).into_token_stream();
            patterns.push(name.clone());
            tuples.push(std::mem::replace(&mut value, name));
        }
        writer.inputs.push((*at, value));
    }
    with_bindings(&patterns, &tuples, writer.value(&recipe.value))
}

impl Writer<'_> {
    fn converted(&self, input: TokenStream, conversion: &Conversion) -> TokenStream {
        let runtime = |name| self.cx.runtime(name);
        match conversion {
            Conversion::None => input,
            Conversion::IsSome => call(runtime("Option"), "is_some", quote!(&#input)),
            Conversion::Count => call(runtime("Vec"), "len", quote!(&#input)),
            Conversion::OrEmpty => call(runtime("Option"), "unwrap_or_default", input),
            Conversion::Distribute(wraps) => {
                let item = self.cx.local("item");
                let members = wraps.iter().enumerate().map(|(at, &wraps)| {
                    let (at, some) =
                        (Literal::usize_unsuffixed(at), wraps.then(|| runtime("Some")));
                    if wraps { quote!(#some(#item.#at)) } else { quote!(#item.#at) }
                });
                let default = quote!(::core::default::Default::default);
                let arguments = quote!(#input, #default, |#item| (#(#members),*));
                call(runtime("Option"), "map_or_else", arguments)
            }
            Conversion::Unzip(count) => {
                let (module, lists) = (runtime("nodes"), vec![runtime("Vec"); *count]);
                quote!(#module::unzipped::<_, (#(#lists<_>),*)>(#input))
            }
        }
    }

    fn value(&self, value: &Value) -> TokenStream {
        let each = |values: &[Value]| values.iter().map(|it| self.value(it)).collect_vec();
        let module = ident(&self.ast.settings.name.text);
        match value {
            Value::Input(at, member) => {
                let input = self.inputs.iter().find(|it| it.0 == *at).map(|it| &it.1);
                let member = member.map(Literal::usize_unsuffixed).into_iter();
                quote!(#input #(.#member)*)
            }
            Value::Empty(ty) => match self.cx.grammar[*ty] {
                Type::Vec(_) => call(self.cx.runtime("Vec"), "new", quote!()),
                Type::Primitive("bool") => quote!(false),
                Type::Primitive(_) => quote!(0),
                _ => self.cx.runtime("None"),
            },
            Value::Some(inner) => {
                let (some, inner) = (self.cx.runtime("Some"), self.value(inner));
                quote!(#some(#inner))
            }
            Value::Join(parts, at) => {
                let parts = each(parts);
                let mut list = parts[*at].clone();
                for item in parts[..*at].iter().rev() {
                    list = call(self.cx.runtime("nodes"), "prepended", quote!(#item, #list));
                }
                for item in &parts[at + 1..] {
                    list = call(self.cx.runtime("list"), "pushed", quote!(#list, #item));
                }
                list
            }
            Value::Array(items) => {
                let items = each(items);
                quote!([#(#items),*])
            }
            Value::Tuple(members) => match &each(members)[..] {
                [only] => only.clone(),
                members => quote!((#(#members),*)),
            },
            Value::Struct(index, values) => {
                let definition = &self.ast.definitions[*index];
                let values = definition.fields.iter().zip(values).map(|(field, value)| {
                    let (is_empty, value) = (matches!(value, Value::Empty(_)), self.value(value));
                    let stored =
                        self.stored(field.ty, field.is_boxed, &value).filter(|_| !is_empty);
                    tokens::field(&field.name, stored.unwrap_or(value))
                });
                let (name, span) =
                    (ident(&definition.name), tokens::field("span", self.span.clone()));
                quote!(#module::#name { #(#values,)* #span })
            }
            Value::Variant(index, at, payload) => {
                let definition = &self.ast.definitions[*index];
                let (name, variant) = (ident(&definition.name), &definition.variants[*at]);
                let mut payload = payload.as_ref().map_or(self.span.clone(), |it| self.value(it));
                if variant.is_boxed {
                    payload = call(self.cx.runtime("Box"), "new", payload);
                }
                let variant = ident(&variant.name);
                quote!(#module::#name::#variant(#payload))
            }
        }
    }

    /// The value as a field holds it, with its boxes and its own text. `None` if that is as it is.
    fn stored(&self, ty: TypeId, is_boxed: bool, value: &TokenStream) -> Option<TokenStream> {
        let mapped = |owner, function, inner, is_boxed| {
            let item = self.cx.local("item").into_token_stream();
            let stored = self.stored(inner, is_boxed, &item)?;
            Some(call(self.cx.runtime(owner), function, quote!(#value, |#item| #stored)))
        };
        match &self.cx.grammar[ty] {
            _ if ty == self.ast.text => {
                let owned = || call(self.cx.runtime("nodes"), "owned", value.clone());
                self.ast.settings.is_owned.then(owned)
            }
            Type::Ast(_) | Type::Written(..) => {
                is_boxed.then(|| call(self.cx.runtime("Box"), "new", value.clone()))
            }
            Type::Option(inner) => mapped("Option", "map", *inner, is_boxed),
            Type::Vec(item) => mapped("nodes", "map_list", *item, false),
            Type::Array(item, _) => mapped("nodes", "map_array", *item, is_boxed),
            // Only `spanned<x>` leaves a tuple in a field.
            Type::Tuple(members) => mapped("nodes", "map_first", *members.first()?, is_boxed),
            _ => None,
        }
    }
}

fn call(owner: TokenStream, function: &str, arguments: TokenStream) -> TokenStream {
    let function = ident(function);
    quote!(#owner::#function(#arguments))
}
