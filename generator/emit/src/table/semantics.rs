//! The values of a table parser: an enum of their types, and what each marker does to the stack.

use crate::collect::CollectVec;
use crate::context::{Context, ident, number};
use crate::holder::{self, Holder};
use crate::lower::{
    Build, Grammar, Lexicon, Marker, MarkerId, PredicateId, Role, TokenId, Type, TypeId,
};
use crate::outer::Form;
use crate::sorted::SortedSet;
use crate::template::quote;
use crate::values::{self, Surroundings};
use crate::{actions, scanner, types};
use heck::ToUpperCamelCase;
use proc_macro2::TokenStream;
use quote::ToTokens;

/// A type with a longer name gets a number.
const MOST_LETTERS: usize = 40;

pub fn semantics(cx: &Context) -> TokenStream {
    let grammar = cx.grammar;
    let (name, value, machine) = (cx.item("Reducer"), cx.item("StackValue"), cx.runtime("machine"));
    let slots =
        grammar.markers.iter().concat_map(|marker| marker.inputs.iter().chain([&marker.output]));
    let types: SortedSet<_> =
        slots.chain(grammar.tokens.iter().map(|token| &token.value)).flattened().copied().collect();
    let variants = types.iter().map(|&id| {
        let (variant, ty) = (variant_name(cx, id), cx.ty(Some(id)));
        quote!(#variant(#ty))
    });
    let text = cx.text_type();
    let Holder { definition, opening, target } =
        holder::new(cx, &name, &quote!(::core::marker::PhantomData<#text>));
    let generics = &cx.outer.generics;
    let (declarations, names) = (generics.declarations(), &generics.names);
    let (witness, outlives) = (&generics.witness, &generics.outlives);
    let (lexer_type, error) = (scanner::lexer_type(cx), cx.error_type());
    let [kind, span, lexer, marker, stack, source, predicate, next] =
        cx.locals(["kind", "span", "lexer", "marker", "stack", "source", "predicate", "next"]);
    let (span_type, vec, option, result, ok) = (
        cx.runtime("Span"),
        cx.runtime("Vec"),
        cx.runtime("Option"),
        cx.runtime("Result"),
        cx.runtime("Ok"),
    );
    let token_value = token_value(cx);
    let reductions = grammar
        .markers
        .iter()
        .enumerate()
        .filter_map(|(id, marker)| reduction(cx, MarkerId::new(id), marker));
    let tests = (0..grammar.predicates.len()).map(|id| {
        let (test, id) = (
            values::test(cx, PredicateId::new(id), &quote!(self.state), &quote!(#next)),
            number(id),
        );
        quote!(#id => #test)
    });
    let carries_values = matches!(&grammar.lexicon, Lexicon::Outside(lexer) if lexer.tokens.iter().any(|token| token.value.is_some()));
    let rereading = carries_values.then(|| {
        quote!(
            const CAN_REREAD: bool = false;
        )
    });
    let spans = grammar.markers.iter().any(|marker| reads_span(cx, marker)).then(|| {
        quote!(
            const NEEDS_SPANS: bool = true;
        )
    });
    let delays = cx.delays_spans.then(|| {
        quote!(
            const DELAYS_SPANS: bool = true;
        )
    });
    let nesting = cx.limits_nesting().then(|| {
        let nodes = cx.runtime("nodes");
        quote!(#[inline] fn is_too_deep(&self) -> bool { #nodes::Nesting::is_exceeded(&self.nesting) })
    });
    let comment = cx.comment("What the stack of values can hold.");
    quote! {
        #comment
        #[allow(dead_code, clippy::enum_variant_names, clippy::upper_case_acronyms)]
        enum #value<#declarations> #outlives {
            #(#variants,)*
            Never(::core::convert::Infallible, ::core::marker::PhantomData<#witness>),
        }

        #definition

        #opening #machine::Semantics<'input, #lexer_type> for #target {
            type Value = #value<#(#names),*>;
            type Error = #error;
            #rereading
            #spans
            #delays
            #nesting

            #[inline]
            #[allow(unused_variables)]
            fn token(&mut self, #kind: u16, #span: #span_type, #lexer: &#lexer_type, #source: #text) -> #option<Self::Value> { #token_value }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn reduce(
                &mut self,
                #marker: u32,
                #[allow(unused_variables)] #stack: &mut #vec<Self::Value>,
                #[allow(unused_variables)] #span: #span_type,
                #[allow(unused_variables)] #source: #text,
            ) -> #result<(), Self::Error> {
                match #marker { #(#reductions)* _ => {} }
                #ok(())
            }

            #[allow(unused_variables)]
            fn test(&mut self, #predicate: u32, #next: #text) -> bool {
                match #predicate { #(#tests,)* _ => false }
            }
        }
    }
}

/// The span of an action's error is not its concern: the runtime finds that.
fn reads_span(cx: &Context, marker: &Marker) -> bool {
    values::action(cx, marker).map_or(values::needs_span(cx, marker), |action| action.uses_span)
}

/// The value that the runtime's functions take.
pub fn new(cx: &Context) -> TokenStream {
    holder::value(cx, &cx.item("Reducer"), &quote!(::core::marker::PhantomData))
}

/// A function from the optional top of the stack to what that holds, as this type.
pub fn unwrap(cx: &Context, ty: Option<TypeId>) -> TokenStream {
    let Some(ty) = ty else { return quote!(::core::mem::drop) };
    let (some, variant, value, machine) =
        (cx.runtime("Some"), variant(cx, ty), cx.local("value"), cx.runtime("machine"));
    quote!(|#value| match #value { #some(#variant(#value)) => #value, _ => #machine::mismatch() })
}

/// The words of the type, such as `VecExpr`, and its number if an earlier type has the same.
fn variant_name(cx: &Context, ty: TypeId) -> proc_macro2::Ident {
    fn words(grammar: &Grammar, ty: TypeId) -> String {
        let spelled = types::spell(grammar, Some(ty), &|name| ident(name).into_token_stream());
        let words = spelled.to_string().replace("'input", "").to_upper_camel_case();
        let is_fit = words.starts_with(|c: char| c.is_ascii_alphabetic())
            && words.len() <= MOST_LETTERS
            && words.chars().all(|c| c.is_ascii_alphanumeric())
            && words != "Never";
        if is_fit { words } else { "Value".to_owned() }
    }
    if cx.outer.form == Form::Macro {
        return ident(&format!("Value{}", ty.index()));
    }
    let mut names = cx.value_names.borrow_mut();
    while names.len() <= ty.index() {
        let mut name = words(cx.grammar, TypeId::new(names.len()));
        while names.contains(&name) {
            name = format!("{name}{}", names.len());
        }
        names.push(name);
    }
    ident(&names[ty.index()])
}

fn variant(cx: &Context, ty: TypeId) -> TokenStream {
    let (value, variant) = (cx.item("StackValue"), variant_name(cx, ty));
    quote!(#value::#variant)
}

fn token_value(cx: &Context) -> TokenStream {
    let [kind, span, lexer, source] = cx.locals(["kind", "span", "lexer", "source"]);
    let (some, none, machine) = (cx.runtime("Some"), cx.runtime("None"), cx.runtime("machine"));
    let (mut special, mut text) = (Vec::new(), none.clone());
    for (id, token) in cx.grammar.tokens.iter().enumerate() {
        let Some(variant) = token.value.map(|ty| variant(cx, ty)) else { continue };
        let carried = scanner::token_value(
            cx,
            TokenId::new(id),
            &quote!(#lexer),
            &quote!(#span.start),
            &quote!(return #none),
        );
        match carried.or((token.role == Role::Error).then(|| quote!(#span))) {
            Some(value) => {
                let id = number(id);
                special.push(quote!(#id => #some(#variant(#value))));
            }
            None => text = quote!(#some(#variant(#machine::text_of(#source, #span)))),
        }
    }
    if special.is_empty() { text } else { quote!(match #kind { #(#special,)* _ => #text }) }
}

/// The arm for a marker, unless it leaves the stack as it is.
fn reduction(cx: &Context, id: MarkerId, marker: &Marker) -> Option<TokenStream> {
    let [stack, span, source, value] = cx.locals(["stack", "span", "source", "value"]);
    let (lists, machine) = (cx.runtime("list"), cx.runtime("machine"));
    let inputs = (0..marker.inputs.len())
        .map(|at| cx.local(&format!("input{at}")))
        .map(|name| quote!(#name))
        .collect_vec();
    // The lowest value stays where it is if it is the result, or the list that grows.
    let lowest = marker.inputs.iter().position(Option::is_some);
    let stays = lowest.filter(|&at| {
        marker.build == Build::Push
            || (marker.build == Build::Pass(vec![at]) && marker.inputs[at] == marker.output)
    });
    let mut body = TokenStream::new();
    for (at, ty) in marker.inputs.iter().enumerate().rev().filter(|&(at, _)| Some(at) != stays) {
        let (Some(ty), input) = (ty, &inputs[at]) else { continue };
        body.extend(if values::uses_input(cx, marker, at) {
            let variant = variant(cx, *ty);
            let pop = ident(if matches!(cx.grammar[*ty], Type::Text) { "pop_text" } else { "pop" });
            quote!(let #input = #machine::#pop!(#stack, #variant);)
        } else {
            quote!(#stack.pop();)
        });
    }
    if let Some(cost) = values::stack_cost(cx, marker) {
        let nodes = cx.runtime("nodes");
        body.extend(quote!(#nodes::Nesting::add(&mut self.nesting, #span, #cost);));
    }
    let around = Surroundings {
        span: quote!(#span),
        text: quote!(#machine::text_of(#source, #span)),
        state: quote!(self.state),
    };
    let built = || {
        let (built, question) = (
            values::build(cx, id, &inputs, &around),
            values::is_fallible(cx, marker).then(|| quote!(?)),
        );
        quote!(#built #question)
    };
    match (&marker.build, marker.output) {
        (Build::Push, Some(list)) => {
            let item = match (marker.inputs.last(), inputs.last()) {
                (Some(Some(_)), Some(item)) => item.clone(),
                _ => quote!(()),
            };
            let variant = variant(cx, list);
            body.extend(quote!(#machine::append!(#stack, #variant, #item);));
        }
        _ if stays.is_some() => {}
        (_, Some(output)) => {
            let (ty, variant, built) = (cx.ty(Some(output)), variant(cx, output), built());
            body.extend(quote!(let #value: #ty = #built; #lists::push(#stack, #variant(#value));));
        }
        (Build::Action(_), None) => {
            let built = built();
            body.extend(quote!(let () = #built;));
        }
        (_, None) => {}
    }
    let label = actions::production(cx.outer, marker);
    let id = number(id.index());
    (!body.is_empty()).then(|| quote!(#label #id => { #body }))
}
