//! `Visit` for views: a method for each, whose default is a function that visits its children.

use super::Writer;
use crate::collect::CollectVec;
use crate::lower::{KindId, Unique, snake_case};
use crate::template::quote;
use crate::tokens::{doc, ident};
use proc_macro2::{Ident, TokenStream};

impl Writer<'_> {
    pub(super) fn visitor(&self) -> TokenStream {
        let (grammar, mut taken) = (self.grammar, Unique::default());
        let super::Names { node, token, element, visit: name, .. } = &self.names;
        let is_hidden = |id: usize| id < grammar.nodes.len() && grammar.nodes[id].is_inline;
        let mut stem = |view: &Ident| taken.take(&snake_case(&crate::tokens::text_of(view)));
        let stems = (0..grammar.kinds.len()).map(|id| stem(self.names.view(KindId::new(id))));
        let stems = stems.collect_vec();
        let (any, terminal) = (taken.take("node"), taken.take("token"));
        let function = |verb: &str, stem: &str| ident(&format!("{verb}_{stem}"));
        let (visit_any, walk_any) = (function("visit", &any), function("walk", &any));
        let visit_token = function("visit", &terminal);
        let visitor = quote!(visitor: &mut (impl #name<'tree, 'input> + ?::core::marker::Sized));
        let (mut methods, mut functions, mut arms) = (Vec::new(), Vec::new(), Vec::new());
        for (id, view) in grammar.views.iter().enumerate().filter(|it| !is_hidden(it.0)) {
            let (kind, ty) = (KindId::new(id), self.names.view(KindId::new(id)));
            let (visit, walk) = (function("visit", &stems[id]), function("walk", &stems[id]));
            let summary = doc(&format!("Called for each [`{ty}`]."));
            methods.push(quote!(#summary fn #visit(&mut self, view: #ty<'tree, 'input>) { #walk(self, view); }));
            let mut body = quote!(#walk_any(visitor, view.node()););
            if !view.named.is_empty() {
                // The variants of named alternatives come first, and so have their names.
                let variants = view.named.iter().map(|&it| ident(&grammar[it].variant));
                let visits = view.named.iter().map(|it| function("visit", &stems[it.index()]));
                let has_more = !view.alternatives.is_empty() || !view.single_rules.is_empty();
                let rest = has_more.then(|| quote!(_ => { #body }));
                body =
                    quote!(match view { #(#ty::#variants(view) => visitor.#visits(view),)* #rest });
            }
            let summary = doc(&format!("Visits what is in a [`{ty}`]."));
            functions.push(quote! {
                #summary
                pub fn #walk<'tree, 'input>(#visitor, view: #ty<'tree, 'input>) { #body }
            });
            // A named alternative is reached through the view of its rule, if that has one.
            if id < grammar.nodes.len() || is_hidden(grammar[kind].node.index()) {
                let kinds = [&kind].into_iter().chain(&view.named);
                let kinds = kinds.map(|&it| ident(&grammar[it].variant));
                arms.push(
                    quote!(#(RuleKind::#kinds)|* => #ty::cast(node).map(|view| self.#visit(view))),
                );
            }
        }
        quote! {
            /// A walk over views. Each method's default is the `walk_` function of its name, which a method
            /// of yours calls to go on into the node.
            pub trait #name<'tree, 'input> {
                /// Calls the method for the node's kind. If no view fits the node, visits what is in it.
                fn #visit_any(&mut self, node: #node<'tree, 'input>) {
                    let visited = match node.kind() { #(#arms,)* _ => ::core::option::Option::None };
                    if visited.is_none() { #walk_any(self, node); }
                }
                /// Called for each token, skipped and invalid text included.
                fn #visit_token(&mut self, _: #token<'tree, 'input>) {}
                #(#methods)*
            }

            /// Visits the nodes and tokens directly in a node.
            pub fn #walk_any<'tree, 'input>(#visitor, node: #node<'tree, 'input>) {
                for element in node.elements() {
                    match element {
                        #element::Node(node) => visitor.#visit_any(node),
                        #element::Token(token) => visitor.#visit_token(token),
                        _ => {}
                    }
                }
            }

            #(#functions)*
        }
    }
}
