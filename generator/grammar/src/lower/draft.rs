//! The grammar while its productions are being built.

use super::names::Unique;
use super::{Above, Build, Grammar, Marker, MarkerId, NodeId, Rule, RuleId, Symbol, Tag, TypeId};
use crate::diagnostic::{Diagnostic, Location};
use crate::hash::Map;

pub struct Draft {
    pub grammar: Grammar,
    pub diagnostics: Vec<Diagnostic>,
    pub repetitions: Vec<Repetition>,
    names: Unique,
    marker_ids: Map<Marker, MarkerId>,
}

/// One round of a loop, which has to read something.
pub struct Repetition {
    pub round: Vec<Symbol>,
    pub item: String,
    pub location: Location,
}

/// The symbols of a sequence, and its slots.
#[derive(Clone, Default)]
pub struct Lowered {
    pub symbols: Vec<Symbol>,
    /// What each slot holds.
    pub slots: Vec<Option<TypeId>>,
    /// As a production has them.
    pub helps: Vec<(usize, String)>,
    /// What the next marker is to put on each.
    tags: Vec<Tag>,
}

impl Lowered {
    pub fn new(symbols: Vec<Symbol>, slots: Vec<Option<TypeId>>) -> Self {
        Self { symbols, tags: vec![Tag::default(); slots.len()], slots, helps: Vec::new() }
    }

    pub fn under(mut self, outer: Tag) -> Self {
        self.tags.iter_mut().for_each(|tag| *tag = tag.under(outer));
        self
    }

    pub fn append(&mut self, other: &Self) {
        self.symbols.extend(&other.symbols);
        self.slots.extend(&other.slots);
        self.tags.extend(&other.tags);
    }
}

impl Draft {
    pub fn new(grammar: Grammar) -> Self {
        let mut draft = Self {
            grammar,
            diagnostics: Vec::new(),
            repetitions: Vec::new(),
            names: Unique::default(),
            marker_ids: Map::default(),
        };
        // The first marker is `MarkerId::UNIT`.
        draft.close(&mut Lowered::default(), Build::Nothing, None, None);
        draft
    }

    pub fn next_rule(&self) -> RuleId {
        RuleId::new(self.grammar.rules.len())
    }

    /// Adds the rule, with a number after its name if that is taken.
    pub fn add(&mut self, rule: Rule) {
        self.grammar.rules.push(Rule { name: self.names.take(&rule.name), ..rule });
    }

    /// Ends the sequence with a marker that replaces all its slots.
    pub fn close(
        &mut self,
        lowered: &mut Lowered,
        build: Build,
        output: Option<TypeId>,
        node: Option<(NodeId, RuleId, usize)>,
    ) {
        let mut tags = std::mem::replace(&mut lowered.tags, vec![Tag::default()]);
        if self.grammar.settings.views.is_none() || tags.iter().all(|&tag| tag == Tag::default()) {
            tags.clear();
        }
        let marker = Marker {
            tags,
            inputs: std::mem::replace(&mut lowered.slots, vec![output]),
            output,
            build,
            node,
        };
        let markers = &mut self.grammar.markers;
        let id = *self.marker_ids.entry(marker.clone()).or_insert_with(|| {
            markers.push(marker);
            MarkerId::new(markers.len() - 1)
        });
        lowered.symbols.push(Symbol::Marker(id, Above::default()));
    }
}
