//! Definitions in; their boxes, lifetimes and costs in stack out.
//!
//! Afterwards no type contains itself by value. Boxes cut the strongly connected components of the
//! graph of containment, at the edges that a parse takes least often, so that a manual's chain of
//! rules with one child allocates nothing.

use super::{Ast, Definition, Shape};
use crate::collect::{CollectVec, PushAll};
use crate::diagnostic::Diagnostic;
use crate::graph;
use crate::hash::Map;
use crate::lower::{Type, TypeId};
use crate::syntax::{Generic, GenericKind, Words, collect_words, spelling};

/// In bytes, on a 64-bit target. A larger struct in a variant would make every value of its enum large.
const LARGEST_PAYLOAD: usize = 48;
/// The same for a struct that may be no more than a link of a chain.
const LARGEST_LINK: usize = 192;
/// The stack that `{:#?}` takes in a debug build for a struct, an enum, an `Option` or a `Vec`.
const FRAME: usize = 420;
/// How many copies of an array a debug build keeps on the stack while it clones one.
const ARRAY_COPIES: usize = 9;

/// A definition that a field's type names.
#[derive(Clone, Copy)]
struct Held {
    definition: usize,
    is_in_list: bool,
    /// The options, lists, arrays and tuples around it.
    depth: usize,
    /// The sum of the lengths of those arrays.
    in_arrays: usize,
}

struct Layout<'a> {
    types: &'a [Type],
    /// By definition and field.
    held: Vec<Vec<Vec<Held>>>,
    sizes: Vec<usize>,
}

pub fn arrange(
    ast: &mut Ast,
    types: &[Type],
    generics: &[Generic],
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut by_name = Map::default();
    for (index, it) in ast.definitions.iter().enumerate().filter(|it| it.1.shape != Shape::Absent) {
        by_name.insert(it.name.clone(), index);
    }
    let mut layout = Layout { types, held: Vec::new(), sizes: vec![0; ast.definitions.len()] };
    for definition in &mut ast.definitions {
        let mut of_fields = Vec::new();
        for field in &definition.fields {
            let mut held = Vec::new();
            let mut visit = |ty: TypeId, outer: Held, is_written: bool| match &types[ty.index()] {
                _ if ty == ast.text => {
                    definition.has_lifetime |= is_written || !ast.settings.is_owned
                }
                &Type::Ast(definition) => held.push(Held { definition, ..outer }),
                Type::Written(tokens, _) => {
                    let (mut words, text) = (Words::default(), spelling(tokens));
                    collect_words(tokens.clone(), &mut words);
                    definition.has_lifetime |= text.contains("'input");
                    let named = words.iter().filter_map(|word| by_name.get(word.as_str()));
                    held.push_all(named.map(|&definition| Held { definition, ..outer }));
                    let is_used = |it: &&Generic| match it.kind {
                        GenericKind::Lifetime if it.name == "input" => false,
                        GenericKind::Lifetime => text.contains(&format!("'{}", it.name)),
                        _ => words.contains(&it.name.to_string()),
                    };
                    diagnostics.push_all(generics.iter().find(is_used).map(|generic| {
                        let (name, parameter) = (&field.written, generic.argument());
                        let message = format!(
                            "`#![ast]` cannot hold `{name}`, whose type has `{parameter}` of `#![generics]`"
                        );
                        Diagnostic::error(definition.location, message)
                            .help("give this rule a type and actions of its own")
                    }));
                }
                _ => {}
            };
            let outer = Held { definition: 0, is_in_list: false, depth: 0, in_arrays: 0 };
            layout.each_leaf(field.ty, outer, false, &mut visit);
            of_fields.push(held);
        }
        layout.held.push(of_fields);
    }
    let all = &mut ast.definitions;
    layout.break_cycles(all);
    layout.box_large_payloads(all);
    layout.spread_lifetimes(all);
    layout.weigh(all);
}

impl Layout<'_> {
    /// Also tells whether the leaf is an argument in a type of the user's.
    fn each_leaf(
        &self,
        ty: TypeId,
        outer: Held,
        is_written: bool,
        visit: &mut dyn FnMut(TypeId, Held, bool),
    ) {
        let mut inner = Held { depth: outer.depth + 1, ..outer };
        let parts = match &self.types[ty.index()] {
            Type::Vec(item) => {
                inner.is_in_list = true;
                vec![*item]
            }
            Type::Array(item, count) => {
                inner.in_arrays += count;
                vec![*item]
            }
            Type::Option(part) => vec![*part],
            Type::Tuple(members) => members.clone(),
            Type::Written(tokens, arguments) => {
                inner.is_in_list |= spelling(tokens).starts_with("Vec<");
                visit(ty, inner, is_written);
                return arguments.iter().for_each(|it| self.each_leaf(it.1, inner, true, visit));
            }
            _ => return visit(ty, outer, is_written),
        };
        for part in parts {
            self.each_leaf(part, inner, is_written, visit);
        }
    }

    /// What each definition holds: with `by_value`, only where no box and no list is in between.
    fn edges(&self, all: &[Definition], by_value: bool) -> Vec<Vec<usize>> {
        let mut edges = vec![Vec::new(); all.len()];
        for ((edges, definition), held) in edges.iter_mut().zip(all).zip(&self.held) {
            let variants = definition.variants.iter().filter(|it| !(by_value && it.is_boxed));
            edges.push_all(variants.filter_map(|it| it.payload));
            for (field, held) in definition.fields.iter().zip(held) {
                let held =
                    held.iter().filter(|it| !(by_value && (field.is_boxed || it.is_in_list)));
                edges.push_all(held.map(|it| it.definition));
            }
        }
        edges
    }

    /// Whether a value may be one node and nothing else, as most are in a manual's chain of precedence.
    fn is_link(&self, all: &[Definition], index: usize) -> bool {
        let mut required = all[index].fields.iter().filter(|it| it.is_required);
        let is_node = |ty: TypeId| matches!(self.types[ty.index()], Type::Ast(_));
        // A literal gives no field, but it is written.
        let is_bare = |written: &str| {
            all[index].written.iter().all(|it| {
                it.split_once(" = ").is_some_and(|it| {
                    it.1.split(' ').all(|it| it == written || it.ends_with(['?', '*']))
                })
            })
        };
        all[index].shape == Shape::Enum
            || required.next().is_some_and(|it| is_node(it.ty) && is_bare(&it.written))
                && required.next().is_none()
    }

    /// First variants that are no links get boxes, then optional fields, then the other variants.
    ///
    /// Every rule derives some text, so no cycle has only required fields. One that seems to has a type of
    /// the user's with the name of a generated one.
    fn break_cycles(&self, all: &mut [Definition]) {
        for round in 0..3 {
            let cycle = graph::membership(&graph::cycles(&self.edges(all, true)), all.len());
            for index in (0..all.len()).filter(|&it| cycle[it].is_some()) {
                for at in 0..all[index].variants.len() {
                    let payload =
                        all[index].variants[at].payload.filter(|&it| cycle[it] == cycle[index]);
                    let is_cut = payload
                        .is_some_and(|it| round == 2 || round == 0 && !self.is_link(all, it));
                    all[index].variants[at].is_boxed |= is_cut;
                }
                for (field, held) in all[index].fields.iter_mut().zip(&self.held[index]) {
                    let closes = held
                        .iter()
                        .any(|it| !it.is_in_list && cycle[it.definition] == cycle[index]);
                    let is_written_option = matches!(&self.types[field.ty.index()], Type::Written(it, _) if spelling(it).contains("Option<"));
                    field.is_boxed |=
                        closes && round == 1 && (!field.is_required || is_written_option);
                }
            }
        }
    }

    fn size(&self, ty: TypeId, is_boxed: bool) -> usize {
        match &self.types[ty.index()] {
            Type::Ast(_) | Type::Written(..) if is_boxed => 8,
            Type::Ast(index) => self.sizes[*index],
            Type::Primitive(_) => 8,
            Type::Text | Type::Span => 16,
            Type::Vec(_) | Type::Written(..) => 24,
            Type::Option(inner) => self.size(*inner, is_boxed),
            Type::Array(item, count) => self.size(*item, is_boxed).saturating_mul(*count),
            Type::Tuple(members) => members.iter().map(|&it| self.size(it, is_boxed)).sum(),
        }
    }

    /// Also works out about how large each type is.
    fn box_large_payloads(&mut self, all: &mut [Definition]) {
        for index in graph::components(&self.edges(all, true)).into_iter().flattened() {
            let fields = all[index].fields.iter().map(|it| self.size(it.ty, it.is_boxed));
            let mut size = fields.fold(16, usize::saturating_add).min(1 << 20);
            for at in 0..all[index].variants.len() {
                let Some(payload) = all[index].variants[at].payload else { continue };
                let most = if self.is_link(all, payload) { LARGEST_LINK } else { LARGEST_PAYLOAD };
                let variant = &mut all[index].variants[at];
                variant.is_boxed |= self.sizes[payload] > most;
                size = size.max(if variant.is_boxed { 0 } else { self.sizes[payload] });
            }
            self.sizes[index] = size;
        }
    }

    fn spread_lifetimes(&self, all: &mut [Definition]) {
        // A type of the user's shows its lifetime itself.
        let mut edges = self.edges(all, false);
        for (index, definition) in all.iter().enumerate().filter(|it| it.1.shape == Shape::Struct) {
            edges[index].clear();
            for field in &definition.fields {
                let outer = Held { definition: 0, is_in_list: false, depth: 0, in_arrays: 0 };
                self.each_leaf(field.ty, outer, false, &mut |ty, _, _| {
                    if let Type::Ast(held) = self.types[ty.index()] {
                        edges[index].push(held);
                    }
                });
            }
        }
        for members in graph::components(&edges) {
            let borrows = members
                .iter()
                .concat_map(|it| edges[*it].iter().chain([it]))
                .any(|&it| all[it].has_lifetime);
            members.iter().for_each(|&it| all[it].has_lifetime = borrows);
        }
    }

    /// A struct on a cycle pays for itself, and for the longest chain of enums below it. A struct that
    /// is reached higher up in that chain gets the rest back, so a link of `a + b + c` pays for one enum.
    fn weigh(&self, all: &mut [Definition]) {
        let cycle = graph::membership(&graph::cycles(&self.edges(all, false)), all.len());
        let payloads =
            |it: &Definition| it.variants.iter().filter_map(|it| it.payload).collect_vec();
        let (mut of_enums, mut credits) = (vec![0; all.len()], vec![usize::MAX; all.len()]);
        for it in self.held.iter().flattened().flattened() {
            credits[it.definition] = 0;
        }
        for index in
            graph::components(&all.iter().map(payloads).collect_vec()).into_iter().flattened()
        {
            let (mut copies, mut below) = (100, 0);
            for variant in &all[index].variants {
                let inline = variant.payload.filter(|_| !variant.is_boxed);
                copies += inline.map_or(16, |it| self.sizes[it]);
                let onward = variant.payload.filter(|&it| cycle[it] == cycle[index]);
                below = below.max(onward.map_or(0, |it| of_enums[it]));
            }
            for payload in payloads(&all[index]) {
                credits[payload] = credits[payload].min(below);
            }
            of_enums[index] =
                if all[index].shape == Shape::Enum { FRAME.max(copies) + below } else { 0 };
        }
        for (index, definition) in all.iter_mut().enumerate() {
            let onward = self.held[index].iter().flattened().filter(|it| {
                cycle[it.definition].is_some() && cycle[it.definition] == cycle[index]
            });
            let cost = |it: &Held| {
                let size = self.sizes[it.definition];
                let arrays = ARRAY_COPIES * it.in_arrays * size;
                of_enums[it.definition] + it.depth * FRAME.max(200 + 3 * size) + arrays
            };
            let own = FRAME.max(100 + 3 * self.sizes[index]);
            definition.stack_cost = onward
                .map(|it| (own + cost(it)).saturating_sub(credits[index]).max(1))
                .max()
                .unwrap_or(0);
        }
    }
}
