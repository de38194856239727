//! An alternative in; the same with leading markers moved behind a later symbol out.
//!
//! That symbol can then be factored out. No action moves past another action or past a predicate.

use super::draft::Draft;
use crate::analysis::productions::called;
use crate::collect::CollectVec;
use crate::hash::Set;
use crate::lower::{Above, Build, Symbol};

/// Which markers may be delayed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delay {
    /// Those of groups, options and lists, which nobody can observe.
    Helpers,
    /// Those of written rules too, but never an action past another or past a predicate.
    Rules,
}

impl Delay {
    pub fn allows(self, draft: &Draft, symbol: Symbol) -> bool {
        let Symbol::Marker(marker, _) = symbol else { return false };
        let marker = &draft.grammar[marker];
        !draft.grammar.needs_span(marker) && (self == Self::Rules || marker.node.is_none())
    }

    /// The index of the first symbol that cannot be delayed, if there is one.
    pub fn head(self, draft: &Draft, symbols: &[Symbol]) -> Option<usize> {
        symbols.iter().position(|&symbol| !self.allows(draft, symbol))
    }

    /// Each symbol that could be made the first, with its index.
    pub fn openings(self, draft: &Draft, symbols: &[Symbol]) -> Vec<(Symbol, usize)> {
        let count = self.head(draft, symbols).map_or(symbols.len(), |head| head + 1);
        let movable =
            (0..count).filter(|&index| hoisted(draft, &symbols[..=index], index).is_some());
        movable.map(|index| (draft.original(symbols[index]), index)).collect_vec()
    }
}

/// The symbols with the one at `index` first. Only markers stand before it.
pub fn hoisted(draft: &Draft, symbols: &[Symbol], index: usize) -> Option<Vec<Symbol>> {
    let mut moved = symbols.to_vec();
    let first = moved.remove(index);
    moved.insert(0, first);
    for marker in &mut moved[1..=index] {
        *marker = delayed_past(draft, *marker, symbols[index])?;
    }
    Some(moved)
}

fn delayed_past(draft: &Draft, marker: Symbol, other: Symbol) -> Option<Symbol> {
    let Symbol::Marker(id, above) = marker else { return None };
    if runs_code(draft, marker) && may_run_code(draft, other) {
        return None;
    }
    let Some(effect) = draft.effect(other) else { return Some(marker) };
    // The other symbol must not need the marker's own slot.
    usize::from(above.slots).checked_sub(effect.kept + effect.taken.len())?;
    let slots = usize::from(above.slots) - effect.taken.len() + 1;
    let values = usize::from(above.values).checked_sub(effect.taken.iter().flattened().count())?
        + usize::from(effect.given.is_some());
    Some(Symbol::Marker(
        id,
        Above { slots: slots.try_into().ok()?, values: values.try_into().ok()? },
    ))
}

fn runs_code(draft: &Draft, symbol: Symbol) -> bool {
    match symbol {
        Symbol::Marker(marker, _) => matches!(draft.grammar[marker].build, Build::Action(_)),
        Symbol::Predicate(_) => true,
        _ => false,
    }
}

fn may_run_code(draft: &Draft, symbol: Symbol) -> bool {
    let (mut pending, mut seen) = (vec![symbol], Set::default());
    while let Some(symbol) = pending.pop() {
        if runs_code(draft, symbol) {
            return true;
        }
        if let Some(rule) = called(symbol).filter(|&rule| seen.insert(rule)) {
            draft.productions[rule]
                .alternatives
                .iter()
                .for_each(|each| pending.extend(&each.symbols));
        }
    }
    false
}
