//! Which values are used. A marker says what each of its slots holds, so this has to be known of the
//! whole grammar before any production is built.

use super::terms::{Alternative, Capture, Term, TermId, Terms, Use};
use super::{PreferId, RuleId, Token, TypeId};
use crate::collect::{CollectVec, PushAll};
use crate::hash::Map;

/// What a helper matches.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Helper {
    /// A group or an option, or any other term as one symbol.
    Whole(TermId),
    /// `L` or `M`: the rest of a list.
    Loop(List),
    /// `O`: a separated list that may be empty.
    Opening(List),
    /// `U`: at most so many more items.
    UpTo(List, usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct List {
    pub item: TermId,
    pub separator: Option<TermId>,
    pub prefer: Option<PreferId>,
}

/// A bit for each entry point. Past 64 they share bits, which only builds more.
type Entries = u64;

/// Helpers can be factored only if they are equal. So of those that one entry point reaches, all that
/// match the same build their value if one has to.
pub struct Usage {
    /// By instance: the entry points that reach it.
    reach: Vec<Entries>,
    helpers: Map<Helper, Entries>,
}

impl Usage {
    pub fn is_used(&self, helper: Helper, owner: RuleId) -> bool {
        self.helpers.get(&helper).is_some_and(|entries| entries & self.reach[owner.index()] != 0)
    }
}

fn reach(terms: &Terms) -> Vec<Entries> {
    fn calls(terms: &Terms, alternatives: &[Alternative], found: &mut Vec<usize>) {
        for element in alternatives.iter().concat_map(|it| &it.sequence.elements) {
            match terms[element.term] {
                Term::Rule(rule) => found.push(rule.index()),
                _ => calls(terms, &element.inner, found),
            }
        }
    }
    let entries =
        (0..terms.instances.len()).filter(|&id| terms.instances[id].rule.visibility.is_some());
    let mut pending: Vec<(usize, Entries)> =
        entries.enumerate().map(|(bit, id)| (id, 1 << (bit % 64))).collect_vec();
    let (mut reach, mut callees) = (vec![0; terms.instances.len()], Vec::new());
    while let Some((id, entries)) = pending.pop() {
        if entries & !reach[id] != 0 {
            reach[id] |= entries;
            calls(terms, &terms.instances[id].alternatives, &mut callees);
            pending.push_all(callees.drain(..).map(|callee| (callee, reach[id])));
        }
    }
    reach.into_iter().map(|entries| if entries == 0 { Entries::MAX } else { entries }).collect_vec()
}

/// Also gives each token whose value is used its type.
pub fn survey(terms: &Terms, tokens: &mut [Token]) -> Usage {
    let (reach, mut survey) =
        (reach(terms), Survey { terms, tokens, helpers: Map::default(), entries: 0 });
    for (instance, &entries) in terms.instances.iter().zip(&reach) {
        survey.entries = entries;
        for (written, alternative) in instance.rule.alternatives.iter().zip(&instance.alternatives)
        {
            if written.action.is_none() {
                survey.passing(alternative, instance.ty);
                continue;
            }
            let elements = written.elements.iter().zip(&alternative.sequence.elements);
            for (_, it) in elements.filter(|(it, _)| it.label.is_some()) {
                survey.uses(it);
            }
        }
    }
    Usage { reach, helpers: survey.helpers }
}

struct Survey<'a> {
    terms: &'a Terms<'a>,
    tokens: &'a mut [Token],
    helpers: Map<Helper, Entries>,
    /// Those that reach the instance in hand.
    entries: Entries,
}

impl Survey<'_> {
    fn passing(&mut self, Alternative { sequence, .. }: &Alternative, ty: Option<TypeId>) {
        if ty.is_some() {
            self.terms.used(sequence).iter().for_each(|&at| self.uses(&sequence.elements[at]));
        }
    }

    /// Tells whether that is news.
    fn note(&mut self, helper: Helper) -> bool {
        let known = self.helpers.entry(helper).or_default();
        std::mem::replace(known, *known | self.entries) != *known
    }

    fn uses(&mut self, element: &Use) {
        if !self.note(Helper::Whole(element.term)) {
            return;
        }
        match self.terms[element.term] {
            Term::Token(token) => self.tokens[token.index()].value = element.ty,
            Term::Group(_) => element.inner.iter().for_each(|it| self.passing(it, element.ty)),
            Term::Repeat { item, separator, prefer, count } => {
                let list = List { item, separator, prefer };
                let optional = count.most.map_or(0, |most| most - count.least);
                let bounded = (1..=optional).map(|more| Helper::UpTo(list, more));
                for helper in bounded.chain([Helper::Loop(list), Helper::Opening(list)]) {
                    self.note(helper);
                }
                self.uses(&element.operands()[0]);
            }
            Term::Optional(..) | Term::Labelled(..) | Term::Capture(Capture::Spanned, _) => {
                self.uses(&element.operands()[0]);
            }
            Term::Empty | Term::Rule(_) | Term::Capture(..) | Term::Ahead(..) => {}
        }
    }
}
