//! The table back end: static tables, and a `match` of actions, for the runtime's machine.
//!
//! A descent parser has the tables too, for what is off its hot path: errors, recovery and trees.

mod constants;
mod semantics;
mod statics;

pub use semantics::semantics;
pub use statics::tables;

use super::context::{Context, number};
use super::entries::Function;
use super::values;
use crate::template::quote;
use proc_macro2::TokenStream;

/// The body of one function of the entry point with this index.
pub fn body(cx: &Context, entry: usize, function: Function) -> TokenStream {
    let value = cx.local("value");
    let (machine, tables, number) = (cx.runtime("machine"), cx.item("TABLES"), number(entry));
    let lexer = cx.local("lexer");
    let (actions, cause) = (semantics::new(cx), values::cause(cx));
    let unwrap = semantics::unwrap(cx, cx.parser[cx.parser.entries[entry]].value);
    let kinds = cx.item("KINDS");
    match function {
        Function::Parse | Function::Partial => {
            quote!(#machine::parse(&#tables, #number, #lexer, #actions, #cause).map(#unwrap))
        }
        Function::Recover => {
            let errors = cx.local("errors");
            quote! {
                let (#value, #errors) = #machine::recover(&#tables, #number, #lexer, #actions, #cause);
                (#value.map(#unwrap), #errors)
            }
        }
        Function::Complete => {
            let owners = crate::data::owners(cx.grammar).into_iter();
            let owners = owners.map(|it| super::context::number(it.into()));
            quote!(#machine::complete(&#tables, #number, #lexer, &#kinds, &[#(#owners),*]))
        }
        Function::Tree if cx.grammar.predicates.is_empty() => {
            quote!(#machine::tree(&#tables, #number, #lexer, &#kinds))
        }
        Function::Tree => {
            quote!(#machine::tree_with_state(&#tables, #number, #lexer, &#kinds, #actions, #cause))
        }
    }
}

/// The body of `parse_x`, given that of the back end. If the grammar searches and has nothing to compute,
/// the search alone accepts valid text, and the back end is left to explain the rest.
pub fn searched_first(cx: &Context, entry: usize, body: TokenStream) -> TokenStream {
    let Context { grammar, parser, .. } = cx;
    let is_idle = grammar.predicates.is_empty()
        && grammar.actions.is_empty()
        && parser[parser.entries[entry]].value.is_none();
    if !(is_idle && parser.searches()) {
        return body;
    }
    let (machine, tables, ok) = (cx.runtime("machine"), cx.item("TABLES"), cx.runtime("Ok"));
    let (lexer, entry) = (cx.local("lexer"), number(entry));
    quote!(if #machine::accepts(&#tables, #entry, &#lexer) { #ok(()) } else { #body })
}
