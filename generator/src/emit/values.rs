//! The Rust that markers and predicates run, for both back ends.
//!
//! An action that is one short expression is spliced in where it runs. Any other becomes a function
//! of `Actions`, which keeps its `return` and `?` inside it and its temporaries off the frames of
//! recursive rules.

use super::context::{Context, doc, ident};
use super::kinds::code_span;
use crate::lower::{Action, ActionId, Build, Marker, MarkerId, PredicateId};
use crate::syntax::{Label, Words, collect_words};
use heck::ToSnakeCase;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;

/// The most tokens that an action may have and still be spliced in.
const LONGEST_INLINE: usize = 40;

/// Expressions for what a marker may need besides its inputs.
pub struct Surroundings {
    /// The `Span` that its inputs cover. Used only if [`needs_span`].
    pub span: TokenStream,
    /// The text of that span, an `&'input str`.
    pub text: TokenStream,
    /// An `&mut S`, to pass as an argument.
    pub state: TokenStream,
}

pub fn action<'a>(cx: &Context<'a>, marker: &Marker) -> Option<&'a Action> {
    match marker.build {
        Build::Action(action) => Some(&cx.grammar[action]),
        _ => None,
    }
}

/// Whether [`build`] gives a `Result`.
pub fn is_fallible(cx: &Context, marker: &Marker) -> bool {
    action(cx, marker).is_some_and(|action| action.code.fallible)
}

/// Whether its value, or its error, depends on where its text starts.
pub fn needs_span(cx: &Context, marker: &Marker) -> bool {
    cx.grammar.needs_span(marker)
}

/// Whether [`build`] uses the input with this index.
pub fn uses_input(cx: &Context, marker: &Marker, input: usize) -> bool {
    match &marker.build {
        Build::Nothing | Build::None | Build::NewList | Build::Text | Build::Span => false,
        Build::Action(action) => {
            cx.grammar[*action].labels.iter().any(|(_, at)| *at == Some(input))
        }
        Build::Pass(inputs) => inputs.contains(&input),
        Build::Some | Build::Spanned => input + 1 == marker.inputs.len(),
        Build::Push => input == 0 || input + 1 == marker.inputs.len(),
    }
}

/// The expression for a marker's value. `inputs` has an expression for each slot; those of slots
/// that hold nothing, or that [`uses_input`] denies, are ignored. Use it where its type is known,
/// as in `let value: T = …;`, so that rustc blames a mismatch on the grammar.
pub fn build(
    cx: &Context,
    id: MarkerId,
    inputs: &[TokenStream],
    around: &Surroundings,
) -> TokenStream {
    let marker = &cx.grammar[id];
    let input = |index: Option<usize>| match index {
        Some(index) if marker.inputs[index].is_some() => inputs[index].clone(),
        _ => quote!(()),
    };
    let last = || input(marker.inputs.len().checked_sub(1));
    let Surroundings { span, text, state } = around;
    let value = match &marker.build {
        Build::Nothing => quote!(()),
        Build::Action(action_id) => {
            let action = &cx.grammar[*action_id];
            let mut arguments: Vec<_> = action.labels.iter().map(|&(_, at)| input(at)).collect();
            if let Some(expression) = inline_expression(cx, action) {
                let labels = action.labels.iter().map(|(label, _)| pattern(label));
                return quote!({ #(let #labels = #arguments;)* #expression });
            }
            arguments.extend(action.uses_span.then(|| span.clone()));
            arguments.extend(uses_state(cx, action).then(|| state.clone()));
            let (actions, function) = (cx.item("Actions"), function_name(cx, marker, *action_id));
            return quote!(#actions::#function(#(#arguments),*));
        }
        Build::Pass(passed) => match passed.as_slice() {
            [only] => input(Some(*only)),
            several => {
                let members = several.iter().map(|&at| input(Some(at)));
                quote!((#(#members),*))
            }
        },
        Build::Some => {
            let (some, value) = (cx.runtime("Some"), last());
            quote!(#some(#value))
        }
        Build::None => cx.runtime("None"),
        Build::NewList => {
            let vec = cx.runtime("Vec");
            quote!(#vec::new())
        }
        Build::Push => {
            let (pushed, list, item) = (cx.runtime("pushed"), input(Some(0)), last());
            quote!(#pushed(#list, #item))
        }
        Build::Text => text.clone(),
        Build::Span => span.clone(),
        Build::Spanned => {
            let value = last();
            quote!((#value, #span))
        }
    };
    match marker.node {
        Some((_, rule, index)) => {
            located(value, cx.grammar[rule].productions[index].location.span())
        }
        None => match cx.grammar.group_markers.get(&id) {
            Some(location) => located(value, location.span()),
            None => value,
        },
    }
}

/// The tokens, shown by rustc at another place.
fn located(tokens: TokenStream, place: Span) -> TokenStream {
    let relocate = |mut token: TokenTree| {
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), located(group.stream(), place)).into();
        }
        token.set_span(token.span().located_at(place));
        token
    };
    tokens.into_iter().map(relocate).collect()
}

/// A `bool`. `state` is an `&S` to pass as an argument, and `next` the text of the next token.
pub fn test(
    cx: &Context,
    predicate: PredicateId,
    state: &TokenStream,
    next: &TokenStream,
) -> TokenStream {
    let (actions, function) = (cx.item("Actions"), predicate_name(predicate));
    let state = cx.grammar.settings.state.is_some().then(|| quote!(#state,));
    quote!(#actions::#function(#state #next))
}

/// The lints that judge the code around the actions, which the user did not write.
pub fn allowances() -> TokenStream {
    quote! { #[allow(
                   clippy::almost_swapped, clippy::bool_to_int_with_if,
            clippy::no_effect_underscore_binding, clippy::self_assignment,
            clippy::assign_op_pattern, clippy::collapsible_if, clippy::collapsible_match,
                   clippy::collapsible_else_if, clippy::doc_link_with_quotes, clippy::doc_markdown,
                   clippy::doc_lazy_continuation, clippy::elidable_lifetime_names, clippy::if_not_else,
                   clippy::if_same_then_else, clippy::let_and_return, clippy::let_unit_value,
                   clippy::manual_let_else, clippy::many_single_char_names, clippy::match_same_arms,
                   clippy::needless_lifetimes, clippy::needless_pass_by_value, clippy::option_option,
                   clippy::redundant_locals, clippy::semicolon_if_nothing_returned, clippy::similar_names,
                   clippy::single_match, clippy::single_match_else, clippy::too_many_arguments,
                   clippy::too_many_lines, clippy::type_complexity, clippy::unnecessary_wraps,
                   clippy::vec_box, clippy::vec_init_then_push, clippy::while_let_loop,
                   clippy::wrong_self_convention
               )]
    }
}

/// The function that gives an action's error as the `source()` of a parse error.
pub fn cause(cx: &Context) -> TokenStream {
    let (runtime, error) = (cx.runtime_crate, cx.local("error"));
    match &cx.grammar.settings.error {
        None => quote!(#runtime::__private::cause::boxed),
        // A type that borrows the input is no `dyn Error + 'static`.
        Some(ty) if ty.to_string().contains("'input") => quote!(|_| ::core::option::Option::None),
        Some(ty) => quote!(|#error: &#ty| {
            #[allow(unused_imports)]
            use #runtime::__private::cause::{IsError as _, IsOther as _, Probe};
            (&Probe(#error)).cause()
        }),
    }
}

pub fn pattern(Label { name, mutable }: &Label) -> TokenStream {
    quote!(#mutable #name)
}

/// The action as one expression, if it means the same when spliced in, any number of times.
pub fn inline_expression(cx: &Context, action: &Action) -> Option<TokenStream> {
    let body = action.code.body.stream();
    let mut budget = LONGEST_INLINE;
    let inline = !action.code.fallible
        && !action.uses_span
        && !uses_state(cx, action)
        && is_one_expression(&body)
        && stays_inside(body.clone(), &mut budget);
    inline.then_some(body)
}

fn is_one_expression(body: &TokenStream) -> bool {
    let tokens: Vec<_> = body.clone().into_iter().collect();
    let ends_statement = |(at, token): (usize, &TokenTree)| match token {
        TokenTree::Punct(punct) => matches!(punct.as_char(), ';' | '#'),
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
            at == 0 || tokens.get(at + 1).is_some_and(|next| next.to_string() != "else")
        }
        TokenTree::Group(group) => {
            group.delimiter() == Delimiter::Parenthesis && tokens.len() == 1 && !has_comma(group)
        }
        _ => false,
    };
    !tokens.is_empty() && !tokens.iter().enumerate().any(ends_statement)
}

fn has_comma(group: &Group) -> bool {
    group
        .stream()
        .into_iter()
        .any(|token| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ','))
}

/// Whether the tokens are few, and neither leave the action nor define or reach anything outside it.
fn stays_inside(tokens: TokenStream, budget: &mut usize) -> bool {
    const LEAVING: &[&str] =
        &["return", "break", "continue", "self", "Self", "static", "impl", "loop"];
    const PLAIN_MACROS: &[&str] = &["vec", "format", "matches", "concat", "stringify"];
    let mut last_word = None;
    for token in tokens {
        let Some(rest) = budget.checked_sub(1) else { return false };
        *budget = rest;
        let word = last_word.take();
        let fine = match token {
            TokenTree::Ident(name) => {
                !LEAVING.contains(&last_word.insert(name.to_string()).as_str())
            }
            TokenTree::Group(group) => stays_inside(group.stream(), budget),
            TokenTree::Punct(punct) => match punct.as_char() {
                '?' => false,
                '!' => word.is_none_or(|word: String| PLAIN_MACROS.contains(&word.as_str())),
                _ => true,
            },
            TokenTree::Literal(_) => true,
        };
        if !fine {
            return false;
        }
    }
    true
}

fn uses_state(cx: &Context, action: &Action) -> bool {
    cx.grammar.settings.state.is_some() && {
        let mut words = Words::default();
        collect_words(action.code.body.stream(), &mut words);
        words.contains("state")
    }
}

fn function_name(cx: &Context, marker: &Marker, action: ActionId) -> Ident {
    let rule = marker.node.map(|(node, ..)| cx.grammar[node].variant.to_snake_case());
    ident(&format!("{}_{}", rule.unwrap_or_default(), action.index() + 1))
}

fn predicate_name(predicate: PredicateId) -> Ident {
    ident(&format!("when{}", predicate.index() + 1))
}

/// The identifier as the body spells it, so that the body sees it whatever macro it came through.
fn visible_in(body: &Group, name: &str) -> Ident {
    fn find(tokens: TokenStream, name: &str) -> Option<Ident> {
        tokens.into_iter().find_map(|token| match token {
            TokenTree::Ident(found) if found == name => Some(found),
            TokenTree::Group(group) => find(group.stream(), name),
            _ => None,
        })
    }
    find(body.stream(), name).unwrap_or_else(|| Ident::new(name, body.span()))
}

/// `Actions`: the predicates, and the actions that are not spliced in.
pub fn functions(cx: &Context) -> TokenStream {
    let mut functions: Vec<_> =
        cx.grammar.markers.iter().filter_map(|marker| action_function(cx, marker)).collect();
    for (index, predicate) in cx.grammar.predicates.iter().enumerate() {
        let (name, condition) = (predicate_name(PredicateId::new(index)), &predicate.condition);
        let state = cx.grammar.settings.state.as_ref().map(|ty| {
            let state = visible_in(condition, "state");
            quote!(#[allow(unused_variables)] #state: &#ty,)
        });
        let (next, body) = (visible_in(condition, "next"), condition.stream());
        functions.push(quote! {
            fn #name(#state #[allow(unused_variables)] #next: &'input str) -> bool { #body }
        });
    }
    if functions.is_empty() {
        return TokenStream::new();
    }
    let actions = cx.item("Actions");
    quote! {
        struct #actions<'input>(::core::marker::PhantomData<&'input str>);
        // These judge the signatures, which the user did not write.
        #[allow(
            dead_code, clippy::too_many_arguments, clippy::needless_pass_by_value, clippy::boxed_local,
            clippy::ptr_arg, clippy::type_complexity, clippy::unnecessary_wraps, clippy::result_large_err,
            clippy::needless_lifetimes, clippy::elidable_lifetime_names, clippy::doc_markdown,
            clippy::trivially_copy_pass_by_ref, clippy::option_option, clippy::vec_box,
            clippy::unnecessary_box_returns, clippy::large_types_passed_by_value,
            clippy::fn_params_excessive_bools, clippy::ref_option, clippy::unnecessary_literal_bound,
            clippy::semicolon_if_nothing_returned
        )]
        impl<'input> #actions<'input> { #(#functions)* }
    }
}

fn action_function(cx: &Context, marker: &Marker) -> Option<TokenStream> {
    let Build::Action(id) = marker.build else { return None };
    let action = &cx.grammar[id];
    if inline_expression(cx, action).is_some() {
        return None;
    }
    let body = &action.code.body;
    let mut parameters = Vec::new();
    for (label, input) in &action.labels {
        let (label, ty) = (pattern(label), cx.ty(input.and_then(|at| marker.inputs[at])));
        parameters.push(quote!(#label: #ty));
    }
    if action.uses_span {
        let (span, ty) = (visible_in(body, "span"), cx.runtime("Span"));
        parameters.push(quote!(#[allow(unused_variables)] #span: #ty));
    }
    if uses_state(cx, action) {
        let (state, ty) = (visible_in(body, "state"), &cx.grammar.settings.state);
        parameters.push(quote!(#[allow(unused_variables)] #state: &mut #ty));
    }
    let value = cx.ty(marker.output);
    let returns = if action.code.fallible {
        let (result, error) = (cx.runtime("Result"), cx.error_type());
        Some(quote!(-> #result<#value, #error>))
    } else {
        marker.output.map(|_| quote!(-> #value))
    };
    let summary = marker.node.map(|(_, rule, index)| {
        let rule = &cx.grammar[rule];
        doc(&code_span(&format!("{} = {}", rule.written, rule.productions[index].written)))
    });
    let name = function_name(cx, marker, id);
    Some(quote!(#summary #[inline] fn #name(#(#parameters),*) #returns #body))
}
