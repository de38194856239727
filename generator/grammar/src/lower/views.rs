//! What each kind of node can hold, for its view.

use super::terms::{Alternative, Term, Terms, Use};
use super::{Children, Grammar, KindId, Role, RuleId, Tag, View};
use crate::collect::{CollectVec, PushAll};
use crate::diagnostic::Diagnostic;
use crate::graph;

/// One for each kind, or none if the grammar has no views.
pub fn collect(grammar: &Grammar, terms: &Terms, diagnostics: &mut Vec<Diagnostic>) -> Vec<View> {
    let Some(module) = &grammar.settings.views else { return Vec::new() };
    if grammar.tokens.len() + grammar.labels.len() > Tag::MOST {
        let message = format!("views take at most {} tokens and labels together", Tag::MOST);
        diagnostics.push(Diagnostic::error(module.location, message));
        return Vec::new();
    }
    let survey = Survey::new(grammar, terms);
    let mut instances = vec![Vec::new(); grammar.nodes.len()];
    terms.instances.iter().for_each(|it| instances[it.node.index()].push(&it.alternatives));
    let mut views = vec![View::default(); grammar.kinds.len()];
    for (id, (node, instances)) in grammar.nodes.iter().zip(instances).enumerate() {
        let own = Some(KindId::new(id));
        let singles = |at: usize| {
            let all = instances.iter().filter_map(|it| survey.single(&it[at])).collect_vec();
            (all.len() == instances.len()).then_some(all)
        };
        let singles = (0..node.kinds.len()).map(singles).collect_vec();
        let is_enum = node.kinds.iter().any(|&kind| kind != own)
            || node.kinds.len() > 1 && singles.iter().all(Option::is_some);
        for (at, (&kind, singles)) in node.kinds.iter().zip(singles).enumerate() {
            let Some(kind) = kind else { continue };
            if Some(kind) != own {
                add_new(&mut views[id].named, [kind]);
            } else if let Some(singles) = singles.filter(|_| is_enum) {
                add_new(&mut views[id].single_rules, singles);
                continue;
            }
            let view = &mut views[kind.index()];
            view.alternatives.push(at);
            for alternatives in &instances {
                let kept = survey.sequence(&alternatives[at]).under(Tag::KEEP).children.into_iter();
                join(
                    &mut view.children,
                    kept.filter(|it| it.tag.number() > 0 || !it.has_tokens),
                    false,
                );
            }
        }
    }
    // Such a grammar is refused, and its views must not add errors about types without a size.
    let edges = |view: &View| view.single_rules.iter().map(|it| it.index()).collect_vec();
    for member in graph::cycles(&views.iter().map(edges).collect_vec()).into_iter().flattened() {
        views[member].single_rules.clear();
    }
    views
}

fn add_new(all: &mut Vec<KindId>, more: impl IntoIterator<Item = KindId>) {
    for kind in more {
        all.push_all(Some(kind).filter(|it| !all.contains(it)));
    }
}

/// Adds children that come after the others, or else in their place.
fn join(all: &mut Vec<Children>, more: impl IntoIterator<Item = Children>, come_after: bool) {
    for new in more {
        let is_same = |old: &&mut Children| {
            old.tag == new.tag && (new.tag.number() > 0 || old.kinds == new.kinds)
        };
        match all.iter_mut().find(is_same) {
            Some(old) => {
                add_new(&mut old.kinds, new.kinds);
                old.has_tokens |= new.has_tokens;
                old.is_many |= new.is_many || come_after;
            }
            None => all.push(new),
        }
    }
}

/// What an element leaves in its node.
#[derive(Clone, Default, PartialEq, Eq)]
struct Content {
    children: Vec<Children>,
    /// The most that a label further out can take at once, where 2 stands for many.
    free: usize,
}

impl Content {
    fn one(tag: Tag, kind: Option<KindId>) -> Self {
        let (kinds, has_tokens) = (kind.into_iter().collect_vec(), kind.is_none());
        Self { children: vec![Children { tag, kinds, has_tokens, is_many: false }], free: 1 }
    }

    fn then(mut self, next: Self) -> Self {
        join(&mut self.children, next.children, true);
        Self { free: (self.free + next.free).min(2), ..self }
    }

    fn or(mut self, other: Self) -> Self {
        join(&mut self.children, other.children, false);
        Self { free: self.free.max(other.free), ..self }
    }

    /// After a tag that keeps later labels away.
    fn under(self, outer: Tag) -> Self {
        let (mut taken, mut all) = (Vec::new(), Self::default());
        for old in self.children {
            let (tag, is_free) = (old.tag.under(outer), old.tag.under(outer) != old.tag);
            let is_many = if is_free && outer != Tag::KEEP { self.free > 1 } else { old.is_many };
            let new = [Children { tag, is_many, ..old }];
            if is_free && outer != Tag::KEEP {
                join(&mut taken, new, false);
            } else {
                join(&mut all.children, new, true);
            }
        }
        join(&mut all.children, taken, true);
        all
    }
}

struct Survey<'a> {
    grammar: &'a Grammar,
    terms: &'a Terms<'a>,
    /// By instance: what an inline rule leaves to its parent.
    inlined: Vec<Content>,
}

impl<'a> Survey<'a> {
    fn new(grammar: &'a Grammar, terms: &'a Terms<'a>) -> Self {
        let mut survey =
            Self { grammar, terms, inlined: vec![Content::default(); terms.instances.len()] };
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            let all = terms.instances.iter().enumerate().rev();
            for (id, instance) in all.filter(|(_, it)| grammar[it.node].is_inline) {
                let alternatives = instance.alternatives.iter().zip(&grammar[instance.node].kinds);
                let each = alternatives.map(|(alternative, &kind)| match kind {
                    Some(_) => Content::one(Tag::default(), kind),
                    None => survey.sequence(alternative),
                });
                let content = each.fold(survey.inlined[id].clone(), Content::or);
                has_grown |= content != survey.inlined[id];
                survey.inlined[id] = content;
            }
        }
        survey
    }

    fn kind(&self, rule: RuleId) -> Option<KindId> {
        let node = self.terms.instances[rule.index()].node;
        (!self.grammar[node].is_inline).then_some(KindId(node.0))
    }

    /// The rule that the alternative consists of, if that has a node.
    fn single(&self, alternative: &Alternative) -> Option<KindId> {
        let reads = |it: &&Use| !matches!(self.terms[it.term], Term::Ahead(..) | Term::Empty);
        let mut elements = alternative.sequence.elements.iter().filter(reads);
        let mut term = elements.next().filter(|_| elements.next().is_none())?.term;
        loop {
            match self.terms[term] {
                Term::Labelled(_, inner) | Term::Capture(_, inner) => term = inner,
                Term::Rule(rule) => return self.kind(rule),
                _ => return None,
            }
        }
    }

    fn sequence(&self, Alternative { sequence, .. }: &Alternative) -> Content {
        let each = sequence.elements.iter().enumerate().map(|(at, element)| {
            let content = self.element(element);
            if sequence.is_punctuation(at) { content.under(Tag::KEEP) } else { content }
        });
        each.fold(Content::default(), Content::then)
    }

    fn element(&self, element: &Use) -> Content {
        let first = || self.element(&element.operands()[0]);
        match self.terms[element.term] {
            Term::Token(token) if self.grammar[token].role == Role::Error => Content::default(),
            Term::Token(token) => Content::one(Tag::of_token(self.grammar, token), None),
            Term::Rule(rule) => match self.kind(rule) {
                None => self.inlined[rule.index()].clone(),
                kind => Content::one(Tag::default(), kind),
            },
            Term::Empty | Term::Ahead(..) => Content::default(),
            Term::Group(_) => element
                .inner
                .iter()
                .map(|it| self.sequence(it))
                .fold(Content::default(), Content::or),
            Term::Labelled(label, _) => first().under(Tag::of_label(self.grammar, label)),
            Term::Repeat { count, .. } if count.most != Some(1) => {
                let separator =
                    element.operands().get(1).map(|it| self.element(it).under(Tag::KEEP));
                let round = first().then(separator.unwrap_or_default());
                round.clone().then(round)
            }
            Term::Repeat { .. } | Term::Optional(..) | Term::Capture(..) => first(),
        }
    }
}
