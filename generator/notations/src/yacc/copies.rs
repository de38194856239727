//! An automaton and the actions that it has lost in; rules that derive exactly its trees out.
//!
//! The parser builds a tree if and only if it has every shift and reduction that the tree needs. Which
//! those are depends only on the state in which each node starts. So each goto `(state, A)` becomes a
//! copy of `A`, as in the textbook's reduction of LR(1) to SLR(1). A copy lacks each production that
//! needs a lost shift, and a production must not be followed by a terminal on which its reduction is
//! lost. Copies that say the same are then merged by Moore's partition refinement, so that a rule which
//! no conflict touches is one rule again.

use super::analysis::{Analysis, derivable};
use super::automaton::Automaton;
use super::conflicts::Resolution;
use super::file::{END, ERROR, File, Symbol};
use crate::cursor::Read;
use crate::diagnostic::{Diagnostic, Location};
use crate::hash::Map;
use crate::syntax::Operator;
use foresee_grammar::lower::TokenId;

/// The most terminals that may be barred before copies are merged, and the most calls that all rounds
/// of refinement may compare.
const MOST_STEPS: usize = 50_000_000;
/// The most symbols that copies may add to a grammar.
const MOST_SYMBOLS: usize = 400_000;

#[derive(Clone)]
pub struct RuleCopy {
    pub nonterminal: usize,
    /// In the order of their productions.
    pub alternatives: Vec<CopiedProduction>,
}

#[derive(Clone)]
pub struct CopiedProduction {
    pub production: usize,
    /// The copy for each nonterminal of the body.
    pub callees: Vec<usize>,
    /// The terminals that must not come next, in order.
    pub not_before: Vec<TokenId>,
    pub operator: Option<Operator>,
}

/// The first copies are those of the starts. Each derives some text, if `not_before` is left aside.
pub fn derive(
    file: &File,
    analysis: &Analysis,
    automaton: &Automaton,
    resolution: &Resolution,
) -> Read<Vec<RuleCopy>> {
    let (mut copies, mut barred) = (Vec::new(), 0);
    for goto in &automaton.gotos {
        let follow = |&it: &usize| follow(analysis, automaton, resolution, goto.from, it);
        let alternatives: Vec<_> =
            analysis.productions[goto.nonterminal].iter().filter_map(follow).collect();
        barred += alternatives.iter().map(|it| it.not_before.len()).sum::<usize>();
        if barred > MOST_STEPS {
            return Err(too_many());
        }
        copies.push(RuleCopy { nonterminal: goto.nonterminal, alternatives });
    }
    let mut clauses = Vec::new();
    for (index, copy) in copies.iter().enumerate() {
        let leaf = copy.alternatives.iter().find(|it| it.callees.is_empty());
        let enough = leaf.map_or(&copy.alternatives[..], std::slice::from_ref);
        clauses.extend(enough.iter().map(|it| (index, &it.callees)));
    }
    let is_productive = derivable(copies.len(), &clauses);
    for copy in &mut copies {
        copy.alternatives.retain(|it| it.callees.iter().all(|&callee| is_productive[callee]));
    }

    let mut roots = Vec::new();
    for (state, &start) in analysis.starts.iter().enumerate() {
        let (after, goto) = automaton.step(state, Symbol::Nonterminal(start));
        let can_end = !resolution.is_lost(after, Symbol::Terminal(END));
        let name = &file.nonterminals[start].name;
        roots.push(goto.filter(|&it| is_productive[it] && can_end).ok_or_else(|| {
            let message = format!("as Bison settles the conflicts, no input is a `{}`", name.text);
            Diagnostic::error(name.location, message)
        })?);
    }
    let classes = classes(&copies).ok_or_else(too_many)?;
    Ok(reachable(&copies, &classes, &roots))
}

pub fn check_size(analysis: &Analysis, copies: &[RuleCopy]) -> Read<()> {
    let size = |production: usize| analysis.bodies[production].len() + 1;
    let all = copies.iter().flat_map(|it| &it.alternatives);
    let copied: usize = all.map(|it| size(it.production) + it.not_before.len()).sum();
    if copied > MOST_SYMBOLS + (0..analysis.first_accept).map(size).sum::<usize>() {
        return Err(too_many());
    }
    Ok(())
}

fn too_many() -> Diagnostic {
    let message = "to settle the conflicts as Bison does takes too many copies of rules";
    Diagnostic::error(Location::Whole, message)
        .note(format!("they may have {MOST_SYMBOLS} symbols, and take {MOST_STEPS} steps to find"))
}

/// The production as the parser reads it from this state, unless it cannot.
fn follow(
    analysis: &Analysis,
    automaton: &Automaton,
    resolution: &Resolution,
    mut state: usize,
    production: usize,
) -> Option<CopiedProduction> {
    let mut callees = Vec::new();
    for &symbol in &analysis.bodies[production] {
        let (next, goto) = automaton.step(state, symbol);
        if resolution.is_lost(state, symbol) || automaton.states[next].accepts {
            return None;
        }
        callees.extend(goto);
        state = next;
    }
    let not_before = match resolution.lost_reductions.get(&(state, production)) {
        Some(loss) if loss.is_total => return None,
        // No input holds `error`.
        Some(loss) => loss.tokens.iter().copied().filter(|&it| it != ERROR).collect(),
        None => Vec::new(),
    };
    Some(CopiedProduction { production, callees, not_before, operator: None })
}

/// A number for each copy, which is the same for those that say the same. `None` if the steps run out.
fn classes(copies: &[RuleCopy]) -> Option<Vec<usize>> {
    fn number<T: Eq + std::hash::Hash>(keys: impl Iterator<Item = T>) -> (Vec<usize>, usize) {
        let mut ids = Map::default();
        let id = |key| {
            let next = ids.len();
            *ids.entry(key).or_insert(next)
        };
        (keys.map(id).collect(), ids.len())
    }
    let (mut classes, mut count) = number(copies.iter().map(|copy| {
        let shapes = copy.alternatives.iter().map(|it| (it.production, &it.not_before));
        (copy.nonterminal, shapes.collect::<Vec<_>>())
    }));
    let callees = |copy: &RuleCopy| -> Vec<usize> {
        copy.alternatives.iter().flat_map(|it| &it.callees).copied().collect()
    };
    let callees: Vec<_> = copies.iter().map(callees).collect();
    let steps_per_round: usize = callees.iter().map(|it| it.len() + 1).sum();
    for _ in 0..MOST_STEPS / steps_per_round {
        let (finer, new_count) = number(callees.iter().zip(&classes).map(|(callees, &own)| {
            (own, callees.iter().map(|&it| classes[it]).collect::<Vec<_>>())
        }));
        if new_count == count {
            return Some(classes);
        }
        (classes, count) = (finer, new_count);
    }
    None
}

/// One copy of each class that the roots lead to, the roots first.
pub fn reachable(copies: &[RuleCopy], classes: &[usize], roots: &[usize]) -> Vec<RuleCopy> {
    let mut ids: Map<_, _> = roots.iter().enumerate().map(|(id, &it)| (classes[it], id)).collect();
    let (mut order, mut kept) = (roots.to_vec(), Vec::new());
    while let Some(&next) = order.get(kept.len()) {
        let mut copy = copies[next].clone();
        for callee in copy.alternatives.iter_mut().flat_map(|it| &mut it.callees) {
            *callee = *ids.entry(classes[*callee]).or_insert_with(|| {
                order.push(*callee);
                order.len() - 1
            });
        }
        kept.push(copy);
    }
    kept
}
