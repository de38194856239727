//! The kinds of node in a tree: one for each rule, and one for each name that `#[node]` gives.

use super::declarations::Declarations;
use super::names::Unique;
use super::{Kind, KindId, Node, NodeId};
use crate::collect::{CollectVec, PushAll};
use crate::diagnostic::Diagnostic;
use crate::hash::{Map, Set};
use crate::syntax;

/// Also fills in the `kinds` of each node.
pub fn collect(
    declarations: &Declarations,
    nodes: &mut [Node],
    has_views: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Kind> {
    let mut kinds = of_rules(declarations, nodes);
    let mut by_name = Map::default();
    for (node, rule) in declarations.rules.iter().enumerate() {
        if let Some(inline) = rule.inline.filter(|_| rule.visibility.is_some()) {
            let error = Diagnostic::error(inline, "an entry point cannot be `#[inline]`");
            diagnostics.push(error.note("its node is the root of the tree"));
        }
        let original = original(declarations, rule, has_views, diagnostics);
        let own = rule.inline.is_none().then_some(KindId::new(original.unwrap_or(node)));
        for alternative in &rule.alternatives {
            let (reserved, name) = match &alternative.node {
                Some(name) if name.text == "Invalid" => (Some(name.location), None),
                name => (None, name.as_ref()),
            };
            diagnostics.push_all(reserved.map(|location| {
                Diagnostic::error(location, "`Invalid` is the kind of what recovery skips")
                    .help("give this another name")
            }));
            let Some(name) = name else {
                nodes[node].kinds.push(own);
                continue;
            };
            let (variant, location) = (name.text.clone(), name.location);
            let id = *by_name.entry(variant.clone()).or_insert_with(|| {
                kinds.push(Kind {
                    name: name.text.clone(),
                    variant,
                    node: NodeId::new(node),
                    location,
                });
                kinds.len() - 1
            });
            if kinds[id].node.index() != node {
                let message = format!("`{}` names alternatives of two rules", name.text);
                let error =
                    Diagnostic::error(location, message).also(kinds[id].location, "the other");
                diagnostics.push(error.help("give one of them another name"));
                nodes[node].kinds.push(own);
                continue;
            }
            nodes[node].kinds.push(Some(KindId::new(id)));
        }
    }
    kinds
}

/// The rule that `#[copy_of]` names.
fn original(
    declarations: &Declarations,
    copy: &syntax::Rule,
    has_views: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<usize> {
    let name = copy.copy_of.as_ref()?;
    let node = declarations.by_name.get(name.text.as_str()).map(|it| it.index());
    let message = match node.map(|it| declarations.rules[it]) {
        _ if has_views => "`#[copy_of]` cannot go with `#![views]`".to_owned(),
        _ if copy.inline.is_some() => "`#[copy_of]` cannot go with `#[inline]`".to_owned(),
        None => format!("there is no rule `{}` to be a copy of", name.text),
        Some(rule) if rule.inline.is_none() && rule.copy_of.is_none() => return node,
        Some(_) => format!("`{}` has no kind of node of its own", name.text),
    };
    diagnostics.push(Diagnostic::error(name.location, message));
    None
}

/// A rule gives way to an alternative that has its name: beside `#[node(Call)]`, `call` is `CallRule`.
fn of_rules(declarations: &Declarations, nodes: &[Node]) -> Vec<Kind> {
    let alternatives = declarations.rules.iter().concat_map(|rule| &rule.alternatives);
    let given: Set<_> = alternatives.concat_map(|it| &it.node).map(|name| &name.text).collect();
    let mut variants = Unique::default();
    for name in given.iter().copied().chain(nodes.iter().map(|node| &node.variant)) {
        variants.reserve(name);
    }
    let kind = |(id, Node { name, variant, location, .. }): (usize, &Node)| Kind {
        name: name.clone(),
        variant: if given.contains(variant) {
            variants.take(&format!("{variant}Rule"))
        } else {
            variant.clone()
        },
        node: NodeId::new(id),
        location: *location,
    };
    nodes.iter().enumerate().map(kind).collect_vec()
}
