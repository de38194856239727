//! `#![views(name)]`: a type for each kind of node, with a method for each kind of child.
//!
//! A rule may be called `option` or `iterator`, so the module spells whole paths. It also holds
//! `TokenKind` and `RuleKind`, since a module in a function's body cannot name what stands beside it.

mod names;
mod visitor;

use super::outer::Outer;
use super::tokens::{code_span, doc, ident};
use crate::collect::{CollectVec, PushAll};
use crate::lower::{Children, Grammar, KindId, Unique, View};
use crate::template::quote;
use names::{Names, Source};
use proc_macro2::{Ident, Literal, TokenStream};

/// The enums of kinds: as they are, or in the module of views.
pub fn around(outer: &Outer, kinds: TokenStream) -> TokenStream {
    let Outer { grammar, runtime, .. } = outer;
    let Some(module) = &grammar.settings.views else { return kinds };
    let mut name = ident(&module.text);
    name.set_span(module.location.span());
    let writer = Writer { grammar, names: Names::new(grammar) };
    let views =
        grammar.views.iter().enumerate().map(|(id, view)| writer.view(KindId::new(id), view));
    let visitor = writer.visitor();
    let Names { node, token, element, find, .. } = &writer.names;
    let text = super::types::text_argument(outer.grammar, &|_| quote!(::core::primitive::u8));
    quote! {
        #[allow(unused_imports, unreachable_pub)]
        pub use #name::{RuleKind, TokenKind};

        /// Typed views of the nodes of a tree. After an error in the text, any child may be missing.
        #[allow(
            dead_code, unused_imports, unreachable_pub, unused_qualifications, nonstandard_style,
            clippy::all, clippy::pedantic, clippy::nursery, rustdoc::broken_intra_doc_links
        )]
        pub mod #name {
            use #runtime::__private::views as #find;

            /// A node of any kind.
            pub type #node<'tree, 'input> = #runtime::Node<'tree, 'input, TokenKind, RuleKind #text>;
            /// A token of any kind.
            pub type #token<'tree, 'input> = #runtime::Token<'tree, 'input, TokenKind, RuleKind #text>;
            /// A node or a token.
            pub type #element<'tree, 'input> = #runtime::Element<'tree, 'input, TokenKind, RuleKind #text>;

            #(#views)*
            #visitor
            #kinds
        }
    }
}

struct Writer<'a> {
    grammar: &'a Grammar,
    names: Names,
}

impl Writer<'_> {
    fn view(&self, kind: KindId, view: &View) -> TokenStream {
        let (rule, name) = (&self.grammar[self.grammar[kind].node], self.names.view(kind));
        let is_rule = kind.index() < self.grammar.nodes.len();
        let all = (0..rule.alternatives.len()).collect_vec();
        if is_rule && rule.is_inline {
            TokenStream::new()
        } else if view.is_enum() {
            let rest = (!view.alternatives.is_empty()).then(|| {
                self.structure(
                    self.names.other(kind),
                    kind,
                    view,
                    &self.docs(kind, &view.alternatives, false),
                )
            });
            let choice = self.enumeration(kind, view, &self.docs(kind, &all, true));
            quote!(#choice #rest)
        } else {
            self.structure(name, kind, view, &self.docs(kind, &view.alternatives, is_rule))
        }
    }

    /// The user's comment on the rule or on the alternatives, then those as the grammar has them.
    fn docs(&self, kind: KindId, alternatives: &[usize], is_whole: bool) -> TokenStream {
        let rule = &self.grammar[self.grammar[kind].node];
        let own = alternatives.iter().concat_map(|&at| &rule.alternative_docs[at]);
        let own: Vec<_> = if is_whole { rule.docs.iter().collect_vec() } else { own.collect_vec() };
        let shown = |&at: &usize| code_span(&format!("{} = {}", rule.name, rule.alternatives[at]));
        let mark = if alternatives.len() > 1 { "- " } else { "" };
        let lines = alternatives.iter().map(|at| doc(&format!("{mark}{}", shown(at))));
        let gap = (!own.is_empty()).then(|| doc(""));
        quote!(#(#[doc = #own])* #gap #(#lines)*)
    }

    fn structure(
        &self,
        name: &Ident,
        kind: KindId,
        view: &View,
        docs: &TokenStream,
    ) -> TokenStream {
        let (node, variant) = (&self.names.node, ident(&self.grammar[kind].variant));
        let methods = names::methods(self.grammar, &view.children);
        let methods = methods.iter().zip(&view.children).map(|(name, it)| self.method(name, it));
        let cast = quote!((node.kind() == RuleKind::#variant).then_some(Self { node }));
        let common = self.common(name, &cast, &quote!(self.node), &methods.collect_tokens());
        quote! {
            #docs
            #[derive(Clone, Copy, Debug, PartialEq, Eq)]
            pub struct #name<'tree, 'input> { node: #node<'tree, 'input> }
            #common
        }
    }

    fn enumeration(&self, kind: KindId, view: &View, docs: &TokenStream) -> TokenStream {
        let (name, find, mut taken) = (self.names.view(kind), &self.names.find, Unique::default());
        let (mut variants, mut casts, mut nodes) = (Vec::new(), Vec::new(), Vec::new());
        let mut variant = |stem: &str, ty: &Ident, summary: String, node: TokenStream| {
            let (variant, summary) = (ident(&taken.take(stem)), doc(&summary));
            variants.push(quote!(#summary #variant(#ty<'tree, 'input>)));
            nodes.push(quote!(Self::#variant(view) => #node));
            quote!(#ty::cast(node).map(Self::#variant))
        };
        let rule = &self.grammar[self.grammar[kind].node];
        for &named in &view.named {
            let (stem, first) =
                (&self.grammar[named].variant, self.grammar.views[named.index()].alternatives[0]);
            let summary = code_span(&rule.alternatives[first]);
            let (tag, cast) =
                (ident(stem), variant(stem, self.names.view(named), summary, quote!(view.node())));
            casts.push(quote!(RuleKind::#tag => #cast));
        }
        let mut ways = Vec::new();
        for &single in &view.single_rules {
            let (inner, kinds) =
                (&self.grammar.nodes[single.index()], &self.grammar.views[single.index()].named);
            let kinds =
                [&single].into_iter().chain(kinds).map(|&it| ident(&self.grammar[it].variant));
            let parent = quote!(#find::parent(view.node()));
            let cast =
                variant(&inner.variant, self.names.view(single), code_span(&inner.name), parent);
            ways.push(quote!(#(RuleKind::#kinds)|* => #cast));
        }
        let mut own = (!ways.is_empty()).then(|| {
            quote!(#find::only_child(node).and_then(|node| match node.kind() { #(#ways,)* _ => ::core::option::Option::None }))
        });
        if !view.alternatives.is_empty() {
            let summary = "An alternative that has no name.".to_owned();
            let rest = variant("Other", self.names.other(kind), summary, quote!(view.node()));
            own = Some(own.map_or(rest.clone(), |single| quote!(#single.or_else(|| #rest))));
        }
        let tag = ident(&self.grammar[kind].variant);
        casts.push_all(own.map(|own| quote!(RuleKind::#tag => #own)));
        let cast = quote!(match node.kind() { #(#casts,)* _ => ::core::option::Option::None });
        let common =
            self.common(name, &cast, &quote!(match self { #(#nodes),* }), &TokenStream::new());
        quote! {
            #docs
            #[derive(Clone, Copy, Debug, PartialEq, Eq)]
            pub enum #name<'tree, 'input> { #(#variants),* }
            #common
        }
    }

    fn common(
        &self,
        name: &Ident,
        cast: &TokenStream,
        node: &TokenStream,
        methods: &TokenStream,
    ) -> TokenStream {
        let any = &self.names.node;
        quote! {
            impl<'tree, 'input> #name<'tree, 'input> {
                /// The view of a node, if the node is of this kind.
                pub fn cast(node: #any<'tree, 'input>) -> ::core::option::Option<Self> { #cast }
                /// The node behind the view.
                pub fn node(self) -> #any<'tree, 'input> { #node }
                #methods
            }
        }
    }

    fn method(&self, name: &Ident, children: &Children) -> TokenStream {
        let Names { node, token, element, find, .. } = &self.names;
        let tag = Literal::usize_unsuffixed(children.tag.number());
        let (item, all) = match (&children.kinds[..], children.has_tokens) {
            ([], _) => (token, quote!(#find::tokens(self.node, #tag))),
            (_, true) => (element, quote!(#find::elements(self.node, #tag))),
            (&[kind], _) => {
                let view = self.names.view(kind);
                (view, quote!(#find::nodes(self.node, #tag).filter_map(#view::cast)))
            }
            _ => (node, quote!(#find::nodes(self.node, #tag))),
        };
        let (source, written) = names::source(self.grammar, children);
        let summary = doc(&match (source, children.is_many, code_span(written)) {
            (Source::Label, true, label) => format!("The children with the label {label}."),
            (Source::Label, false, label) => format!("The child with the label {label}."),
            (_, true, name) => format!("Each {name} that has no label."),
            (_, false, name) => format!("The {name} that has no label."),
        });
        let (returns, body) = if children.is_many {
            let bounds = quote!(::core::clone::Clone + use<'tree, 'input>);
            (quote!(impl ::core::iter::Iterator<Item = #item<'tree, 'input>> + #bounds), all)
        } else {
            (quote!(::core::option::Option<#item<'tree, 'input>>), quote!(#all.next()))
        };
        quote!(#summary pub fn #name(self) -> #returns { #body })
    }
}
