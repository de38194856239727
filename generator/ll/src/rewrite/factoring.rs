//! Alternatives that start alike in; one alternative and a helper for their rests out (left factoring).
//!
//! Unfolding, or substitution, brings a shared prefix into view. Both keep the derivations one for one.

use super::delay::{Delay, hoisted};
use super::draft::Draft;
use super::parser::RewriteKind;
use crate::analysis::first::First;
use crate::analysis::productions::{Alternative, Preference, Rule, called, reads};
use crate::analysis::token_set::TokenSet;
use crate::collect::CollectVec;
use crate::lower::{RuleId, Symbol};

const LONGEST_PREFIX: usize = 32;

/// Some alternatives, as a prefix that they share and what each has after it.
#[derive(Clone)]
pub struct Factored {
    pub prefix: Vec<Symbol>,
    pub rests: Vec<Alternative>,
}

impl Factored {
    fn new(draft: &Draft, rule: RuleId, members: &[usize]) -> Self {
        let alternatives = &draft.productions[rule].alternatives;
        let rests = members.iter().map(|&member| alternatives[member].clone()).collect_vec();
        Self { prefix: Vec::new(), rests }
    }

    /// A symbol that each rest can be made to start with.
    fn next_shared(&self, draft: &Draft, delay: Delay) -> Option<Symbol> {
        let openings = self.rests.iter().map(|it| delay.openings(draft, &it.symbols)).collect_vec();
        let is_shared = |symbol: &Symbol| {
            openings.iter().all(|each| each.iter().any(|(other, _)| other == symbol))
        };
        openings[0].iter().map(|&(symbol, _)| symbol).find(is_shared)
    }

    /// The prefix as an alternative, and the helper that it has yet to call.
    fn split(mut self, draft: &mut Draft, rule: RuleId) -> (Alternative, Rule) {
        let mut merged = Alternative {
            symbols: self.prefix,
            preferences: Vec::new(),
            origins: self.rests[0].origins.clone(),
            is_merged: true,
        };
        divide_preferences(&mut merged, &mut self.rests);
        draft.note(rule, RewriteKind::Factored);
        let part = draft.part_of(rule, "rest", draft.slots_after(rule, &merged.symbols));
        let rests = self.rests.into_iter().concat_map(|rest| flattened(draft, rest));
        (merged, Rule { alternatives: rests.collect_vec(), ..part })
    }

    /// The alternative that replaces the members, and its helper, which nothing else calls.
    pub fn with_own_helper(self, draft: &mut Draft, rule: RuleId) -> (Alternative, RuleId) {
        let (mut merged, helper) = self.split(draft, rule);
        let helper = draft.add(helper);
        merged.symbols.push(Symbol::Rule(helper));
        (merged, helper)
    }
}

/// `γ α | γ β` becomes `γ H`, with `H = α | β`. The members all have `opening` among their openings.
pub fn factor(
    draft: &mut Draft,
    rule: RuleId,
    members: &[usize],
    opening: Symbol,
    delay: Delay,
) -> Alternative {
    let (mut factored, mut next) = (Factored::new(draft, rule, members), Some(opening));
    while let Some(shared) = next {
        factored.prefix.push(strip(draft, &mut factored.rests, shared, delay));
        next = factored.next_shared(draft, delay);
    }
    let (mut merged, helper) = factored.split(draft, rule);
    merged.symbols.push(Symbol::Rule(draft.share(helper)));
    merged
}

/// Each way to factor the members, the shortest prefix first. A marker stays with the symbol before it.
pub fn shared_prefixes(draft: &Draft, rule: RuleId, members: &[usize]) -> Vec<Factored> {
    let (mut factored, mut all) = (Factored::new(draft, rule, members), Vec::new());
    while let Some(shared) = factored.next_shared(draft, Delay::Helpers) {
        if !reads(shared) && !matches!(shared, Symbol::Marker(..)) {
            break;
        }
        factored.prefix.push(strip(draft, &mut factored.rests, shared, Delay::Helpers));
        all.truncate(all.len().saturating_sub(usize::from(!reads(shared))));
        all.push(factored.clone());
        if all.len() == LONGEST_PREFIX {
            break;
        }
    }
    all
}

/// Takes the opening off each alternative, and gives it as the first of them has it.
fn strip(draft: &Draft, rests: &mut [Alternative], opening: Symbol, delay: Delay) -> Symbol {
    let places = |rest: &Alternative| {
        let openings = delay.openings(draft, &rest.symbols).into_iter();
        openings.filter(|&(symbol, _)| symbol == opening).map(|(_, index)| index).collect_vec()
    };
    let places: Vec<Vec<_>> = rests.iter().map(places).collect_vec();
    // Equal markers in a row start lists inside each other, and it is the inner ones that can be shared.
    let shared = places.iter().map(Vec::len).min().unwrap_or(0);
    let mut first = opening;
    for (rest, places) in rests.iter_mut().zip(places).rev() {
        let index = places.get(places.len() - shared);
        if let Some(symbols) = index.and_then(|&index| hoisted(draft, &rest.symbols, index)) {
            first = draft.uncopied(symbols[0]);
            rest.symbols = symbols[1..].to_vec();
        }
    }
    first
}

/// A preferred thing that ends in the shared prefix still tells its alternative from those that did
/// not take it.
fn divide_preferences(merged: &mut Alternative, rests: &mut [Alternative]) {
    let took = |rest: &Alternative, preference: &Preference| {
        rest.preferences.iter().any(|other| other.id == preference.id)
    };
    let mut taken_by_all = rests[0].preferences.clone();
    taken_by_all.retain(|preference| rests.iter().all(|rest| took(rest, preference)));
    for Alternative { symbols, preferences, .. } in rests {
        preferences.retain_mut(|preference| {
            let inside =
                preference.followed_by.map(|count| &symbols[..symbols.len().saturating_sub(count)]);
            let has_ended =
                inside.is_some_and(|inside| !inside.iter().any(|&symbol| reads(symbol)));
            merged.add_preference(Preference {
                id: preference.id,
                followed_by: has_ended.then_some(1),
            });
            preference.followed_by = preference.followed_by.filter(|_| !has_ended);
            !(has_ended && taken_by_all.iter().any(|other| other.id == preference.id))
        });
    }
}

/// An alternative that is only a jump to an earlier `H` gives way to that rule's alternatives.
fn flattened(draft: &Draft, rest: Alternative) -> Vec<Alternative> {
    match rest.symbols[..] {
        [Symbol::Rule(helper)] if draft.is_shared(helper) => draft
            .definition(helper)
            .iter()
            .map(|inner| Alternative {
                origins: inner.origins.clone(),
                is_merged: inner.is_merged,
                ..rest.unfolded(0, inner)
            })
            .collect_vec(),
        _ => vec![rest],
    }
}

/// An alternative for each of those of the rule that is called at `head`. Those that cannot start
/// with a `contested` token stay together in a rule of their own.
pub fn unfold(
    draft: &mut Draft,
    first: &First,
    rule: RuleId,
    member: usize,
    head: usize,
    contested: &TokenSet,
) -> Vec<Alternative> {
    let outer = draft.productions[rule].alternatives[member].clone();
    let Some(callee) = called(outer.symbols[head]) else { return vec![outer] };
    let is_contested = |inner: &Alternative| {
        let mut starts = TokenSet::default();
        first.add_sequence(&draft.productions, &inner.symbols, &mut starts)
            || starts.meets(contested)
    };
    let definition = draft.definition(callee);
    let (mut opened, mut others) = (Vec::new(), Vec::new());
    for inner in definition.iter() {
        if is_contested(inner) { &mut opened } else { &mut others }.push(inner.clone());
    }
    if others.len() > 2 {
        let origin = others[0].origins[0];
        let Rule { inherited, counted, name, .. } = draft.productions[callee].clone();
        let part = draft.part_of(callee, "other", inherited);
        let other = draft.share(Rule {
            alternatives: others,
            counted,
            name: format!("other_{name}"),
            ..part
        });
        opened.push(Alternative::plain(vec![Symbol::Rule(other)], origin));
    } else {
        opened = definition.to_vec();
    }
    if draft.owner(callee) != draft.owner(rule) && draft.productions[callee].counted {
        draft.note(rule, RewriteKind::Opened(draft.owner(callee)));
    }
    opened.iter().map(|inner| outer.unfolded(head, inner)).collect_vec()
}
