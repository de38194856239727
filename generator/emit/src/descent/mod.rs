//! The recursive-descent back end: a struct with a method for each rule.
//!
//! It holds only the path that valid input takes. On a syntax error it stops, and the runtime's table
//! machine works out what to say.

mod arms;
mod control;
mod inlining;
mod jumps;
mod layout;
mod loops;
mod markers;
mod methods;
mod needs;
mod outline;
mod scope;
mod sequence;
mod writer;

use super::context::{Context, number};
use super::holder::{self, Holder};
use super::{scanner, values};
use crate::collect::CollectVec;
use crate::lower::{NodeId, RuleId};
use crate::sorted;
use crate::template::quote;
use layout::Layout;
use outline::{Method, Outline};
use proc_macro2::{Ident, TokenStream};

pub struct Descent {
    /// In the order of the grammar, each with the written rule that it belongs to, if one.
    pub methods: Vec<(Option<NodeId>, TokenStream)>,
    state_enums: TokenStream,
    /// For each entry point, its method and the arguments.
    entries: Vec<(Ident, Vec<TokenStream>)>,
}

impl Descent {
    pub fn new(cx: &Context) -> Self {
        let layout = Layout::new(cx.grammar, cx.parser);
        let outline = Outline::new(cx, &layout);
        let entries = cx
            .parser
            .entries
            .iter()
            .map(|&entry| outline.call(entry, Vec::new(), &quote!(0)))
            .collect_vec();
        let mut written = Vec::new();
        while let Some(method) = outline.next_unwritten() {
            let rule: Option<RuleId> = match method {
                Method::Rule(rule) | Method::Prediction(rule) => Some(rule),
                Method::Machine(cycle) => Some(layout.cycles[cycle].members[0]),
                Method::Predicate(_) | Method::Search => None,
            };
            written.push((
                rule.map(|rule| layout[rule].owner),
                method,
                methods::write(cx, &outline, method),
            ));
        }
        sorted::sort_by_key(&mut written, |&(owner, method, _)| (owner.is_none(), owner, method));
        let state_enums = written.iter().map(|(.., (_, item))| item.clone()).collect();
        let methods =
            written.into_iter().map(|(owner, _, (method, _))| (owner, method)).collect_vec();
        Self { methods, state_enums, entries }
    }

    pub fn items(&self, cx: &Context) -> TokenStream {
        let (input, lexer, error) = (cx.runtime("Input"), scanner::lexer_type(cx), cx.error_type());
        let ahead = number(cx.parser.lookahead - 1);
        let trail = cx
            .parser
            .searches()
            .then(|| cx.runtime("machine"))
            .map(|machine| quote!(, #machine::Trail<'static, #lexer>));
        let Holder { definition, opening, target } = holder::new(
            cx,
            &cx.item("Parser"),
            &quote!(#input<'input, #lexer, #error, #ahead #trail>),
        );
        let (methods, state_enums) =
            (self.methods.iter().map(|(_, method)| method), &self.state_enums);
        let (runtime, kind, text) = (cx.runtime_crate, cx.kind_type(), cx.text_type());
        let comment = cx.comment("Brings `peek`, `bump`, `eat`, `expect` and the like.");
        quote! {
            #definition

            #opening #target {
                #(#methods)*

                #comment
                #runtime::__private::cursor!(#kind, #text, #error);
            }

            #state_enums
        }
    }

    /// The body of `parse_x` for the entry point with this index.
    pub fn body(&self, cx: &Context, entry: usize) -> TokenStream {
        let [scanner, cursor, parser, parsed] =
            ["lexer", "input", "parser", "result"].map(|name| cx.local(name));
        let (parser_type, tables, input) =
            (cx.item("Parser"), cx.item("TABLES"), cx.runtime("Input"));
        let max_stack = cx
            .grammar
            .settings
            .max_stack
            .map(number)
            .map_or_else(|| cx.runtime("MAX_STACK"), |bytes| quote!(#bytes));
        let value = holder::value(cx, &parser_type, &quote!(#cursor));
        let (method, arguments) = &self.entries[entry];
        let (entry, cause) = (number(entry), values::cause(cx));
        let limits = quote!(#tables.max_depth, #max_stack);
        let new = if cx.parser.searches() {
            let machine = cx.runtime("machine");
            quote!(trailed(#machine::Trail::new(&#tables, #entry, &#scanner), #scanner, #limits))
        } else {
            quote!(new(#scanner, #limits))
        };
        quote! {
            let #cursor = #input::#new;
            let mut #parser = #value;
            let #parsed = #parser_type::#method(&mut #parser #(, #arguments)*);
            #parser.input.finish(#parsed, &#tables, #entry, #cause)
        }
    }
}
