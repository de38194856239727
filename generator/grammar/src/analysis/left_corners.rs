//! Productions in; their left-corner relation and its cycles out.
//!
//! A left corner of a rule is a rule that it can enter before it reads a token, so a cycle is left recursion.

use super::first::First;
use super::productions::{Position, Productions, called, named};
use crate::collect::{CollectVec, PushAll};
use crate::graph;
use crate::lower::{RuleId, Symbol};

/// A call that can come before any token of its alternative.
#[derive(Clone, Copy, Debug)]
pub struct Corner {
    pub at: Position,
    pub callee: RuleId,
}

pub fn corners(productions: &Productions, first: &First) -> Vec<Corner> {
    corners_by(productions, first, called)
}

fn corners_by(
    productions: &Productions,
    first: &First,
    edge: fn(Symbol) -> Option<RuleId>,
) -> Vec<Corner> {
    let mut found = Vec::new();
    for rule in productions.reachable() {
        for (alternative, each) in productions[rule].alternatives.iter().enumerate() {
            for (index, &symbol) in first.leading(&each.symbols).iter().enumerate() {
                let at = Position { rule, alternative, index };
                found.push_all(edge(symbol).map(|callee| Corner { at, callee }));
            }
        }
    }
    found
}

fn edges(productions: &Productions, corners: &[Corner]) -> Vec<Vec<usize>> {
    let mut edges = vec![Vec::new(); productions.rules.len()];
    corners.iter().for_each(|corner| edges[corner.at.rule.index()].push(corner.callee.index()));
    edges
}

/// The groups of rules that are left recursive through each other.
pub fn recursive_groups(productions: &Productions, first: &First) -> Vec<Vec<usize>> {
    graph::cycles(&edges(productions, &corners(productions, first)))
}

/// For each group of rules that derive each other with no token around them, one round of it.
pub fn cycles(productions: &Productions, first: &First) -> Vec<Vec<Corner>> {
    let mut alone = corners(productions, first);
    alone.retain(|corner| first.can_skip_all(&productions.rest(corner.at)[1..]));
    rounds(productions, &alone, &|_| true)
}

/// For each group that is left recursive behind a predicate or something that can be empty, one round
/// of it, the hidden call first.
pub fn hidden_recursion(productions: &Productions, first: &First) -> Vec<Vec<Corner>> {
    let is_hidden = |corner: &Corner| {
        let before = &productions.alternative(corner.at).symbols[..corner.at.index];
        before.iter().any(|symbol| !matches!(symbol, Symbol::Marker(..)))
    };
    rounds(productions, &corners(productions, first), &is_hidden)
}

/// For each group of rules that look ahead for themselves before they read a token, one round of it,
/// the `&x` or `!x` first.
pub fn circular_tests(productions: &Productions, first: &First) -> Vec<Vec<Corner>> {
    let is_test = |corner: &Corner| matches!(productions.rest(corner.at)[0], Symbol::Ahead(..));
    rounds(productions, &corners_by(productions, first, named), &is_test)
}

fn rounds(
    productions: &Productions,
    corners: &[Corner],
    can_start: &dyn Fn(&Corner) -> bool,
) -> Vec<Vec<Corner>> {
    let edges = edges(productions, corners);
    let groups = graph::cycles(&edges);
    let group_of = graph::membership(&groups, edges.len());
    let mut shown = vec![false; groups.len()];
    let mut found = Vec::new();
    for start in corners.iter().filter(|corner| can_start(corner)) {
        let (caller, callee) = (start.at.rule.index(), start.callee.index());
        let Some(group) = group_of[caller].filter(|&group| group_of[callee] == Some(group)) else {
            continue;
        };
        if std::mem::replace(&mut shown[group], true) {
            continue;
        }
        let back = graph::path(&edges, callee, caller).unwrap_or_default();
        let link = |pair: &[usize]| {
            corners.iter().find(|corner| {
                corner.at.rule.index() == pair[0] && corner.callee.index() == pair[1]
            })
        };
        found.push(
            [start].into_iter().chain(back.windows(2).filter_map(link)).copied().collect_vec(),
        );
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_hidden_and_cyclic_recursion_are_told_apart() {
        let count = |rules: &[&str]| {
            let productions = Productions::sketch(rules);
            let first = First::new(&productions);
            let groups = recursive_groups(&productions, &first);
            (
                groups,
                hidden_recursion(&productions, &first).len(),
                cycles(&productions, &first).len(),
            )
        };
        assert_eq!(count(&["B a | b", "B c | A d |"]), (vec![vec![0, 1]], 0, 0));
        assert_eq!(count(&["B A a | b", "c |"]), (vec![vec![0]], 1, 0));
        assert_eq!(count(&["B | a", "A"]), (vec![vec![0, 1]], 0, 1));
    }
}
