//! Which alternatives win where lookahead cannot choose: a token read as itself beats one read as
//! another kind, and then `#[prefer]` speaks.

use super::threads::{Leaning, Thread};
use crate::analysis::productions::Alternative;
use crate::collect::{CollectVec, PushAll};
use crate::lower::{PreferId, Searching};
use crate::sorted;

pub struct Ranking {
    pub winners: Vec<Thread>,
    pub losers: Vec<Thread>,
    /// The `#[prefer]`s that told them apart; none if the reading of a token did.
    pub credited: Vec<PreferId>,
}

/// Sorted threads, in a group for each alternative.
pub struct Rivals<'a> {
    alternatives: &'a [Alternative],
    pub groups: Vec<&'a [Thread]>,
}

/// Of two parses, the one with the lesser place comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    /// What no rewriting changes: which tokens it reads as another kind, then that no predicate vouches for it.
    pub by_text: (u32, bool),
    weakness: u8,
    pub alternative: usize,
}

impl<'a> Rivals<'a> {
    pub fn new(alternatives: &'a [Alternative], threads: &'a [Thread]) -> Self {
        let groups = threads.chunk_by(|a, b| a.alternative == b.alternative).collect_vec();
        Self { alternatives, groups }
    }

    /// `None` if all rank the same.
    pub fn rank(&self) -> Option<Ranking> {
        let rereads = |group: &[Thread]| group.iter().map(|thread| thread.marks.reread).min();
        let fewest = self.groups.iter().filter_map(|group| rereads(group)).min();
        self.split(&|group| rereads(group) == fewest).or_else(|| self.rank_by_preference())
    }

    /// Those that are `#[prefer(always)]`, against the rest.
    pub fn rank_firmly(&self, is_firm: &[bool]) -> Option<Ranking> {
        let firm = |group: &[Thread]| self.own(group).find(|id| is_firm[id.index()]);
        let ranking = self.split(&|group| firm(group).is_some())?;
        let credited = self.groups.iter().filter_map(|group| firm(group)).collect_vec();
        (!credited.is_empty()).then_some(Ranking { credited, ..ranking })
    }

    fn rank_by_preference(&self) -> Option<Ranking> {
        let best = self.groups.iter().map(|group| self.strength(group, true)).max()?;
        let mut ranking = self.split(&|group| self.strength(group, true) == best)?;
        for group in &self.groups {
            let (wins, own) = (self.strength(group, true) == best, self.own(group).next());
            ranking.credited.push_all(own.filter(|_| wins));
            ranking.credited.push_all(group.iter().filter_map(
                |thread| match thread.marks.leaning {
                    Leaning::Entered(id) | Leaning::EnteredLater(id) if wins && own.is_none() => {
                        Some(id)
                    }
                    Leaning::Left(id) if best == 1 => Some(id),
                    _ => None,
                },
            ));
        }
        sorted::sort(&mut ranking.credited);
        ranking.credited.dedup();
        Some(ranking)
    }

    /// The alternatives in the order in which a search tries them. Soft keywords and ties have no say in
    /// it: only the search can tell which of their readings lead to a parse, and it ranks those itself.
    pub fn in_order(&self, searching: Searching) -> Vec<usize> {
        let (mut order, mut places) = (Vec::new(), self.places(searching));
        places.iter_mut().for_each(|(place, thread)| place.by_text.0 = thread.marks.loose);
        sorted::sort_by_key(&mut places, |&(place, _)| place);
        for (place, _) in places {
            order.push_all(Some(place.alternative).filter(|it| !order.contains(it)));
        }
        order
    }

    /// The threads with their places, the first first. Where order is all that counts, a `#[prefer]`
    /// speaks only for its own alternative.
    pub fn places(&self, searching: Searching) -> Vec<(Place, Thread)> {
        let mut places = Vec::new();
        for group in &self.groups {
            let weakness = 4 - self.strength(group, searching != Searching::Ordered);
            let has_voucher =
                group.iter().any(|it| it.marks.is_vouched || it.marks.guard.is_some());
            places.push_all(group.iter().map(|&thread| {
                let by_text = (thread.marks.reread, !has_voucher);
                (Place { by_text, weakness, alternative: thread.alternative }, thread)
            }));
        }
        sorted::sort_by_key(&mut places, |&(place, _)| place);
        places
    }

    /// One `#[prefer]` that holds all the rivals says nothing about which of them to take.
    fn own(&self, group: &[Thread]) -> impl Iterator<Item = PreferId> {
        let preferences = |group: &[Thread]| {
            self.alternatives[group[0].alternative].preferences.iter().map(|each| each.id)
        };
        preferences(group).filter(move |&id| {
            !self.groups.iter().all(|group| preferences(group).any(|other| other == id))
        })
    }

    fn strength(&self, group: &[Thread], leans: bool) -> u8 {
        let leaning = group.iter().filter(|_| leans).map(|thread| thread.marks.leaning).max();
        match (self.own(group).next(), leaning.unwrap_or_default()) {
            (Some(_), _) => 4,
            (_, Leaning::Entered(_)) => 3,
            (_, Leaning::EnteredLater(_)) => 2,
            (_, Leaning::Neutral) => 1,
            (_, Leaning::Left(_)) => 0,
        }
    }

    fn split(&self, wins: &dyn Fn(&[Thread]) -> bool) -> Option<Ranking> {
        let mut ranking = Ranking { winners: Vec::new(), losers: Vec::new(), credited: Vec::new() };
        for group in &self.groups {
            let side = if wins(group) { &mut ranking.winners } else { &mut ranking.losers };
            side.extend_from_slice(group);
        }
        (!ranking.losers.is_empty()).then_some(ranking)
    }
}
