//! The productions of the written rules: each alternative's symbols, then the marker that ends it.

use super::draft::Draft;
use super::helpers::Builder;
use super::terms::{Instance, Terms};
use super::{Action, ActionId, Build, Grammar, Production, Rule, RuleId, operators, usage};
use crate::collect::CollectVec;
use crate::syntax::{self, Words, collect_words};

pub fn build(mut grammar: Grammar, terms: &Terms) -> Draft {
    let used = usage::survey(terms, &mut grammar.tokens);
    let mut draft = Draft::new(grammar);
    for instance in &terms.instances {
        draft.add(Rule {
            name: instance.name.clone(),
            node: Some(instance.node),
            owner: instance.node,
            identity: draft.next_rule(),
            written: instance.written.clone(),
            inherited: 0,
            value: instance.ty,
            productions: Vec::new(),
            location: instance.rule.name.location,
        });
    }
    let mut builder = Builder::new(draft, terms, used);
    for (id, instance) in terms.instances.iter().enumerate() {
        builder.owner = RuleId::new(id);
        let productions = (0..instance.alternatives.len())
            .map(|index| builder.written_production(instance, index))
            .collect_vec();
        builder.draft.grammar.rules[id].productions = productions;
    }
    let Draft { grammar, diagnostics, .. } = &mut builder.draft;
    for id in 0..terms.instances.len() {
        operators::pass_to_users(grammar, RuleId::new(id));
    }
    for id in 0..terms.instances.len() {
        operators::check(grammar, RuleId::new(id), diagnostics);
    }
    builder.draft
}

impl Builder<'_> {
    fn written_production(&mut self, instance: &Instance, index: usize) -> Production {
        let (written, alternative) =
            (&instance.rule.alternatives[index], &instance.alternatives[index]);
        let node = Some((instance.node, self.owner, index));
        let production = match &written.action {
            Some(code) => {
                let (mut lowered, slots) =
                    self.sequence(alternative, &|at| written.elements[at].label.is_some());
                let build = self.action(written, code, &slots);
                self.draft.close(&mut lowered, build, instance.ty, node);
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
        self.draft.grammar.actions.push(Action {
            code: code.clone(),
            labels: labels.collect_vec(),
            uses_span: words.contains("span"),
        });
        Build::Action(ActionId::new(self.draft.grammar.actions.len() - 1))
    }
}
