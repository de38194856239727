//! The written rules by name, their kinds of node, and the entry points.

use super::mistakes::duplicate;
use super::names::{self, Unique};
use super::terms::Terms;
use super::tokens::Tokens;
use super::{Entry, Node, NodeId, RuleId};
use crate::collect::CollectVec;
use crate::diagnostic::{Diagnostic, Location};
use crate::hash::Map;
use crate::syntax;

pub struct Declarations<'a> {
    /// By `NodeId`. Of several with one name, only the first.
    pub rules: Vec<&'a syntax::Rule>,
    pub by_name: Map<&'a str, NodeId>,
}

impl<'a> Declarations<'a> {
    pub fn collect(
        written: &'a syntax::Grammar,
        tokens: &Tokens,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut all = Self { rules: Vec::new(), by_name: Map::default() };
        for rule in &written.rules {
            let (name, location) = (rule.name.text.as_str(), rule.name.location);
            if let Some(first) = all.by_name.get(name) {
                let first = all.rules[first.index()];
                let help = if first.is_imported || rule.is_imported {
                    "put `override` before it to replace an imported rule, or `extend` to add to it"
                } else {
                    "join the alternatives with `|` in one rule"
                };
                diagnostics.push(duplicate(name, location, first.name.location).help(help));
                continue;
            }
            if let Some(token) = tokens.by_name.get(name) {
                let error =
                    Diagnostic::error(location, format!("`{name}` is both a rule and a token"));
                diagnostics.push(error.also(tokens.all[token.index()].location, "the token"));
            }
            all.by_name.insert(name, NodeId::new(all.rules.len()));
            all.rules.push(rule);
        }
        all
    }

    /// Views show their labels, which are their methods.
    pub fn nodes(&self, has_views: bool) -> Vec<Node> {
        let mut variants = Unique::default();
        variants.take("Invalid");
        let node = |rule: &&syntax::Rule| Node {
            name: rule.name.text.clone(),
            variant: variants.take(&names::variant(&rule.name.text)),
            alternatives: rule
                .alternatives
                .iter()
                .map(|it| it.written_with_attributes(has_views))
                .collect_vec(),
            alternative_docs: rule.alternatives.iter().map(|it| it.docs.clone()).collect_vec(),
            docs: rule.docs.clone(),
            display: rule.display.clone(),
            allow_unused: rule.allow_unused,
            is_inline: rule.inline.is_some(),
            kinds: Vec::new(),
            location: rule.name.location,
        };
        self.rules.iter().map(node).collect_vec()
    }

    pub fn entries(
        &self,
        written: &syntax::Grammar,
        terms: &Terms,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Vec<Entry> {
        let suffixes = [
            Some(""),
            written.has_tree().then_some("_tree"),
            terms.has_error.then_some("_recover"),
        ];
        let (mut entries, mut functions) = (Vec::new(), Map::default());
        // The command starts from the first, which should be the grammar's own.
        let from = |is_imported| {
            terms
                .instances
                .iter()
                .enumerate()
                .filter(move |(_, it)| it.rule.is_imported == is_imported)
        };
        for (id, instance) in from(false).chain(from(true)) {
            let syntax::Rule { name, visibility: Some(visibility), .. } = instance.rule else {
                continue;
            };
            let stem = if written.policy.snake_case_functions {
                names::snake_case(&name.text)
            } else {
                name.text.clone()
            };
            let function = format!("parse_{stem}");
            let partial = instance.rule.is_partial.then_some("_partial");
            let mut names = suffixes
                .iter()
                .chain([&partial])
                .flattened()
                .map(|suffix| format!("{function}{suffix}"));
            match names.find_map(|each| {
                functions.insert(each.clone(), name.location).map(|other| (each, other))
            }) {
                Some((taken, other)) => {
                    let error = Diagnostic::error(
                        name.location,
                        format!("two entry points need a function `{taken}`"),
                    );
                    diagnostics
                        .push(error.also(other, "the other one").help("rename one of the rules"));
                }
                None => entries.push(Entry {
                    rule: RuleId::new(id),
                    function,
                    is_partial: instance.rule.is_partial,
                    completes: instance.rule.completes,
                    visibility: visibility.clone(),
                    attributes: instance.rule.attributes.clone(),
                }),
            }
        }
        if entries.is_empty() && !written.incomplete {
            let first = terms.instances.first().map(|instance| &instance.rule.name);
            let error = Diagnostic::error(
                first.map_or(Location::Whole, |name| name.location),
                "the grammar has no entry point",
            );
            let name = first.map_or("start", |name| &name.text);
            diagnostics.push(
                error.help(format!("write `pub {name} = …;` to get a function `parse_{name}`")),
            );
        }
        entries
    }
}
