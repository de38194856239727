//! The rewrites that every grammar gets: operators and left recursion become loops.

use super::draft::Draft;
use super::{left_recursion, operators};
use crate::analysis::first::First;
use crate::analysis::left_corners::{self, Corner};
use crate::analysis::productions::{Origin, Role};
use crate::collect::CollectVec;
use crate::graph;
use crate::lower::{Grammar, RuleId};

/// Left recursion that no loop can stand for. Corners are those of the productions as lowered.
pub enum Obstacle {
    /// Rules that derive each other with nothing around them.
    Cycle(Vec<Corner>),
    /// It stands behind a predicate, or behind something that can be empty.
    Hidden(Vec<Corner>),
    /// A `&x` or `!x` that leads back to itself before a token is read.
    CircularTest(Vec<Corner>),
    /// This alternative of a rule with operators leads back to the rule, and has no attribute.
    BesideOperators(Origin),
    TooLarge(RuleId),
}

pub fn with_loops(grammar: &Grammar) -> Result<Draft<'_>, Vec<Obstacle>> {
    let mut base = Draft::new(grammar);
    let first = First::new(&base.productions);
    if !left_corners::recursive_groups(&base.productions, &first).is_empty() {
        refuse(left_corners::cycles(&base.productions, &first).into_iter().map(Obstacle::Cycle))?;
        refuse(
            left_corners::hidden_recursion(&base.productions, &first)
                .into_iter()
                .map(Obstacle::Hidden),
        )?;
    }
    if grammar.looks_ahead() {
        let circles = left_corners::circular_tests(&base.productions, &first);
        refuse(circles.into_iter().map(Obstacle::CircularTest))?;
    }
    operators::expand(&mut base);
    let first = First::new(&base.productions);
    let groups = left_corners::recursive_groups(&base.productions, &first);
    let group_of = graph::membership(&groups, base.productions.rules.len());
    let beside_operators = |corner: Corner| {
        let Corner { at, callee } = corner;
        let is_recursive = group_of[at.rule.index()].is_some()
            && group_of[at.rule.index()] == group_of[callee.index()];
        let origin = base.productions.alternative(at).origins[0];
        (is_recursive && base.productions[at.rule].role != Role::Plain)
            .then_some(Obstacle::BesideOperators(origin))
    };
    refuse(
        left_corners::corners(&base.productions, &first).into_iter().filter_map(beside_operators),
    )?;
    left_recursion::remove(&mut base, &groups, &group_of)
        .map_err(|too_large| vec![Obstacle::TooLarge(too_large.0)])?;
    Ok(base)
}

fn refuse(obstacles: impl Iterator<Item = Obstacle>) -> Result<(), Vec<Obstacle>> {
    let obstacles = obstacles.collect_vec();
    if obstacles.is_empty() { Ok(()) } else { Err(obstacles) }
}
