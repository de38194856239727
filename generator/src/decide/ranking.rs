//! Which alternatives win where lookahead cannot choose: a token read as itself beats one read as
//! another kind, and then `#[prefer]` speaks.

use super::threads::{Leaning, Thread};
use crate::analysis::productions::Alternative;
use crate::lower::PreferId;
use crate::sorted;

pub struct Ranking {
    pub winners: Vec<Thread>,
    pub losers: Vec<Thread>,
    /// The `#[prefer]`s that told them apart, if any did.
    pub credited: Vec<PreferId>,
}

/// Splits sorted threads by the rank of their alternatives. `None` if all rank the same.
pub fn rank(alternatives: &[Alternative], threads: &[Thread]) -> Option<Ranking> {
    let groups: Vec<&[Thread]> = threads.chunk_by(|a, b| a.alternative == b.alternative).collect();
    let rereads = |group: &[Thread]| group.iter().map(|thread| thread.marks.reread).min();
    let fewest = rereads(threads);
    if let Some(ranking) = split(&groups, &|group| rereads(group) == fewest) {
        return Some(ranking);
    }

    let preferences = |group: &[Thread]| {
        alternatives[group[0].alternative].preferences.iter().map(|each| each.id)
    };
    // One `#[prefer]` that holds all the rivals says nothing about which of them to take.
    let is_shared = |id| groups.iter().all(|group| preferences(group).any(|other| other == id));
    let own = |group: &[Thread]| preferences(group).find(|&id| !is_shared(id));
    let leaning = |group: &[Thread]| {
        group.iter().map(|thread| thread.marks.leaning).max().unwrap_or_default()
    };
    let strength = |group: &[Thread]| match (own(group), leaning(group)) {
        (Some(_), _) | (_, Leaning::Entered(_)) => 3,
        (_, Leaning::EnteredLater(_)) => 2,
        (_, Leaning::Neutral) => 1,
        (_, Leaning::Left(_)) => 0,
    };
    let best = groups.iter().map(|group| strength(group)).max()?;
    let mut ranking = split(&groups, &|group| strength(group) == best)?;
    for group in &groups {
        let wins = strength(group) == best;
        ranking.credited.extend(own(group).filter(|_| wins));
        ranking.credited.extend(group.iter().filter_map(|thread| match thread.marks.leaning {
            Leaning::Entered(id) | Leaning::EnteredLater(id) if wins && own(group).is_none() => {
                Some(id)
            }
            Leaning::Left(id) if best == 1 => Some(id),
            _ => None,
        }));
    }
    sorted::sort(&mut ranking.credited);
    ranking.credited.dedup();
    Some(ranking)
}

fn split(groups: &[&[Thread]], wins: &dyn Fn(&[Thread]) -> bool) -> Option<Ranking> {
    let mut ranking = Ranking { winners: Vec::new(), losers: Vec::new(), credited: Vec::new() };
    for group in groups {
        let side = if wins(group) { &mut ranking.winners } else { &mut ranking.losers };
        side.extend_from_slice(group);
    }
    (!ranking.losers.is_empty()).then_some(ranking)
}
