//! The productions of the written rules: each alternative's symbols, then the marker that ends it.

use super::helpers::{Helper, HelperKey, Repetition};
use super::names::Unique;
use super::terms::{Alternative, Instance, Terms};
use super::{
    Above, Action, ActionId, Build, Grammar, Marker, MarkerId, NodeId, Production, Rule, RuleId,
    Symbol, TypeId, operators,
};
use crate::diagnostic::Diagnostic;
use crate::hash::{Map, Set};
use crate::syntax::{self, Words, collect_words};

pub struct Builder<'a> {
    pub grammar: Grammar,
    pub diagnostics: Vec<Diagnostic>,
    pub repetitions: Vec<Repetition>,
    pub terms: &'a Terms<'a>,
    pub helpers: Map<HelperKey, RuleId>,
    /// With `Sharing::Values`, the helpers whose value is used somewhere.
    pub shared: Option<Set<Helper>>,
    pub names: Unique,
    /// The written rule that is being lowered.
    pub owner: RuleId,
    marker_ids: Map<Marker, MarkerId>,
}

/// The symbols of a sequence, and its slots.
#[derive(Clone, Default)]
pub struct Lowered {
    pub symbols: Vec<Symbol>,
    /// What each slot holds.
    pub slots: Vec<Option<TypeId>>,
}

impl Lowered {
    pub fn append(&mut self, other: &Self) {
        self.symbols.extend(&other.symbols);
        self.slots.extend(&other.slots);
    }
}

impl<'a> Builder<'a> {
    pub fn run(grammar: Grammar, terms: &'a Terms<'a>, shared: Option<Set<Helper>>) -> Self {
        let mut builder = Self {
            grammar,
            diagnostics: Vec::new(),
            repetitions: Vec::new(),
            terms,
            helpers: Map::default(),
            shared,
            names: Unique::default(),
            owner: RuleId(0),
            marker_ids: Map::default(),
        };
        // The first marker is `MarkerId::UNIT`.
        builder.close(&mut Lowered::default(), Build::Nothing, None, None);
        for instance in &terms.instances {
            builder.grammar.rules.push(Rule {
                name: builder.names.take(&instance.name),
                node: Some(instance.node),
                owner: instance.node,
                written: instance.written.clone(),
                inherited: 0,
                value: instance.ty,
                productions: Vec::new(),
                location: instance.rule.name.location,
            });
        }
        for (id, instance) in terms.instances.iter().enumerate() {
            builder.owner = RuleId::new(id);
            let productions = (0..instance.alternatives.len())
                .map(|index| builder.written_production(instance, index));
            builder.grammar.rules[id].productions = productions.collect();
            operators::check(builder.owner, &builder.grammar.rules[id], &mut builder.diagnostics);
        }
        let distinct: Set<_> = builder.helpers.keys().map(|key| key.helper).collect();
        builder.grammar.has_twin_helpers = distinct.len() < builder.helpers.len();
        builder
    }

    pub fn used_helpers(&self) -> Set<Helper> {
        self.helpers.keys().filter(|key| key.is_used).map(|key| key.helper).collect()
    }

    fn written_production(&mut self, instance: &Instance, index: usize) -> Production {
        let (written, alternative) =
            (&instance.rule.alternatives[index], &instance.alternatives[index]);
        let node = Some((instance.node, self.owner, index));
        let production = match &written.action {
            Some(code) => {
                let (mut lowered, slots) =
                    self.sequence(alternative, &|at| written.elements[at].label.is_some());
                let build = self.action(written, code, &slots);
                self.close(&mut lowered, build, instance.ty, node);
                self.production(lowered, alternative)
            }
            None => self.passing(alternative, instance.ty, node),
        };
        Production { operator: written.operator, ..production }
    }

    fn action(
        &mut self,
        written: &syntax::Alternative,
        code: &syntax::Action,
        slots: &[Option<usize>],
    ) -> Build {
        let labels = written
            .elements
            .iter()
            .zip(slots)
            .filter_map(|(element, &slot)| Some((element.label.clone()?, slot)));
        let mut words = Words::default();
        collect_words(code.body.stream(), &mut words);
        self.grammar.actions.push(Action {
            code: code.clone(),
            labels: labels.collect(),
            uses_span: words.contains("span"),
        });
        Build::Action(ActionId::new(self.grammar.actions.len() - 1))
    }

    /// An alternative without an action. It builds nothing unless there is a type to give.
    pub fn passing(
        &mut self,
        alternative: &Alternative,
        ty: Option<TypeId>,
        node: Option<(NodeId, RuleId, usize)>,
    ) -> Production {
        let passed = &alternative.sequence.passed;
        let (mut lowered, slots) =
            self.sequence(alternative, &|at| ty.is_some() && passed.binary_search(&at).is_ok());
        let build = if ty.is_some() {
            Build::Pass(passed.iter().filter_map(|&at| slots[at]).collect())
        } else {
            Build::Nothing
        };
        self.close(&mut lowered, build, ty, node);
        self.production(lowered, alternative)
    }

    /// Also gives the slot of each element.
    fn sequence(
        &mut self,
        alternative: &Alternative,
        is_used: &dyn Fn(usize) -> bool,
    ) -> (Lowered, Vec<Option<usize>>) {
        let (mut all, mut slots) = (Lowered::default(), Vec::new());
        for (at, element) in alternative.sequence.elements.iter().enumerate() {
            let lowered = self.element(element, is_used(at));
            slots.push((!lowered.slots.is_empty()).then_some(all.slots.len()));
            all.append(&lowered);
        }
        (all, slots)
    }

    fn production(
        &self,
        Lowered { mut symbols, .. }: Lowered,
        alternative: &Alternative,
    ) -> Production {
        if let Some(predicate) = alternative.sequence.predicate {
            let is_left_recursive = symbols[0] == Symbol::Rule(self.owner)
                && matches!(symbols.last(), Some(&Symbol::Marker(last, _)) if self.grammar[last].node.is_some());
            symbols.insert(usize::from(is_left_recursive), Symbol::Predicate(predicate));
        }
        let (written, location) = (alternative.written.clone(), alternative.location);
        Production {
            symbols,
            operator: None,
            prefer: alternative.sequence.prefer,
            written,
            location,
        }
    }

    /// Ends the sequence with a marker that replaces all its slots.
    pub fn close(
        &mut self,
        lowered: &mut Lowered,
        build: Build,
        output: Option<TypeId>,
        node: Option<(NodeId, RuleId, usize)>,
    ) {
        let marker = Marker {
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
