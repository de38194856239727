//! Which values are used. A marker says what each of its slots holds, so this has to be known of the
//! whole grammar before any production is built.

use super::terms::{Alternative, Capture, Term, TermId, Terms, Use};
use super::{PreferId, Token, TypeId};
use crate::hash::Set;

/// What a helper matches. All that match the same build their value if one has to, which makes them equal.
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

/// Gives each token whose value is used its type, and returns the helpers whose value is.
pub fn survey(terms: &Terms, tokens: &mut [Token]) -> Set<Helper> {
    let mut survey = Survey { terms, tokens, helpers: Set::default(), seen: Set::default() };
    for instance in &terms.instances {
        for (written, alternative) in instance.rule.alternatives.iter().zip(&instance.alternatives)
        {
            if written.action.is_none() {
                survey.passing(alternative, instance.ty);
                continue;
            }
            let elements = written.elements.iter().zip(&alternative.sequence.elements);
            elements.filter(|(it, _)| it.label.is_some()).for_each(|(_, it)| survey.uses(it));
        }
    }
    survey.helpers
}

struct Survey<'a> {
    terms: &'a Terms<'a>,
    tokens: &'a mut [Token],
    helpers: Set<Helper>,
    seen: Set<TermId>,
}

impl Survey<'_> {
    fn passing(&mut self, Alternative { sequence, .. }: &Alternative, ty: Option<TypeId>) {
        if ty.is_some() {
            sequence.passed.iter().for_each(|&at| self.uses(&sequence.elements[at]));
        }
    }

    fn uses(&mut self, element: &Use) {
        if !self.seen.insert(element.term) {
            return;
        }
        self.helpers.insert(Helper::Whole(element.term));
        match self.terms[element.term] {
            Term::Token(token) => self.tokens[token.index()].value = element.ty,
            Term::Group(_) => element.inner.iter().for_each(|it| self.passing(it, element.ty)),
            Term::Repeat { item, separator, prefer, count } => {
                let list = List { item, separator, prefer };
                self.helpers.extend([Helper::Loop(list), Helper::Opening(list)]);
                let optional = count.most.map_or(0, |most| most - count.least);
                self.helpers.extend((1..=optional).map(|more| Helper::UpTo(list, more)));
                self.uses(&element.operands()[0]);
            }
            Term::Optional(..) | Term::Labelled(..) | Term::Capture(Capture::Spanned, _) => {
                self.uses(&element.operands()[0]);
            }
            Term::Empty | Term::Rule(_) | Term::Capture(..) | Term::Ahead(..) => {}
        }
    }
}
