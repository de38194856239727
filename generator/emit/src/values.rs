//! The expressions that markers and predicates run, for both back ends.

use super::actions::{self, pattern};
use super::context::Context;
use super::tokens::{self, located, with_bindings};
use crate::collect::{CollectVec, PushAll};
use crate::lower::{Action, Build, Marker, MarkerId, PredicateId};
use crate::template::quote;
use proc_macro2::{Literal, TokenStream};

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
        || cx.grammar.recipe(marker).is_some_and(|it| it.value.needs_span())
}

/// The cost in stack of the node that it makes, if that counts toward `max_depth`.
pub fn stack_cost(cx: &Context, marker: &Marker) -> Option<Literal> {
    let made = cx.grammar.recipe(marker)?.value.made_struct()?;
    let cost = cx.grammar.ast.as_ref()?.definitions[made].stack_cost;
    (cost > 0).then(|| tokens::number(cost))
}

/// Whether [`build`] uses the input with this index.
pub fn uses_input(cx: &Context, marker: &Marker, input: usize) -> bool {
    match &marker.build {
        Build::Nothing | Build::None | Build::NewList | Build::Text | Build::Span => false,
        Build::Action(action) => {
            cx.grammar[*action].labels.iter().any(|(_, at)| *at == Some(input))
        }
        Build::Pass(inputs) | Build::Ast(_, inputs) => inputs.contains(&input),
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
            let mut arguments = action.labels.iter().map(|&(_, at)| input(at)).collect_vec();
            let placed = &cx.actions[action_id.index()];
            let Some(function) = &placed.function else {
                let labels = action.labels.iter().map(|(it, _)| pattern(it)).collect_vec();
                return with_bindings(&labels, &arguments, action.code.body.stream());
            };
            arguments.push_all(action.uses_span.then(|| span.clone()));
            arguments.push_all(placed.uses_state.then(|| state.clone()));
            let function = actions::path(cx, function);
            return quote!(#function(#(#arguments),*));
        }
        Build::Ast(recipe, used) => {
            let used = used.iter().map(|&at| input(Some(at))).collect_vec();
            crate::ast::values::build(cx, *recipe, used, span)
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
            let (module, list, item) = (cx.runtime("list"), input(Some(0)), last());
            quote!(#module::pushed(#list, #item))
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

/// The action of a marker, if it is spliced in where it runs.
pub fn spliced<'a>(cx: &Context<'a>, marker: &Marker) -> Option<&'a Action> {
    match marker.build {
        Build::Action(id) if cx.actions[id.index()].function.is_none() => Some(&cx.grammar[id]),
        _ => None,
    }
}

/// A `bool`. `state` is an `&S` to pass as an argument, and `next` the text of the next token.
pub fn test(
    cx: &Context,
    predicate: PredicateId,
    state: &TokenStream,
    next: &TokenStream,
) -> TokenStream {
    let function = actions::path(cx, &actions::predicate_name(predicate));
    let state = cx.grammar.settings.state.is_some().then(|| quote!(, #state));
    quote!(#function(#next #state))
}

/// The function that gives an action's error as the `source()` of a parse error.
pub fn cause(cx: &Context) -> TokenStream {
    let Some(ty) = &cx.grammar.settings.error else {
        let cause = cx.runtime("cause");
        return quote!(#cause::boxed);
    };
    // A type that may borrow is no `dyn Error + 'static`.
    let mut words = crate::syntax::Words::default();
    crate::syntax::collect_words(ty.clone(), &mut words);
    let is_generic =
        cx.grammar.settings.generics.iter().any(|it| words.contains(&tokens::text_of(&it.name)));
    if is_generic || tokens::mentions_input(ty.clone()) {
        let none = cx.runtime("None");
        return quote!(|_| #none);
    }
    let runtime = cx.runtime_crate;
    quote!(#runtime::__private::cause_of!(#ty))
}
