//! Calls that end an alternative. Descent code makes its loops of them.

use crate::lower::{RuleId, Symbol};
use crate::rewrite::Rule;

/// A cycle of more rules than this is never written as one plain loop.
pub const MOST_IN_LOOP: usize = 10;

/// The helper that an alternative ends by jumping to.
pub fn jump(rules: &[Rule], symbols: &[Symbol]) -> Option<RuleId> {
    match symbols.last() {
        Some(&Symbol::Rule(rule)) if !rules[rule.index()].counted => Some(rule),
        _ => None,
    }
}

pub fn jumps<'a>(rules: &'a [Rule], rule: &'a Rule) -> impl Iterator<Item = RuleId> + 'a {
    rule.alternatives.iter().filter_map(|symbols| jump(rules, symbols))
}
