//! The configurations of rival alternatives in; the winners, or the order for a search, out.
//!
//! A token read as itself beats one read as another kind. Then a predicate that holds decides, then `#[prefer]`.

use super::configurations::{Configuration, Favour};
use crate::analysis::productions::Alternative;
use crate::collect::{CollectVec, PushAll};
use crate::lower::{PreferId, Searching};
use crate::sorted;

pub struct Ranking {
    pub winners: Vec<Configuration>,
    pub losers: Vec<Configuration>,
    /// The `#[prefer]`s that told them apart; none if the reading of a token did.
    pub credited: Vec<PreferId>,
}

/// Sorted configurations, in a group for each alternative.
pub struct Rivals<'a> {
    alternatives: &'a [Alternative],
    pub groups: Vec<&'a [Configuration]>,
}

/// Of two parses, the one with the lesser rank comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    /// What no rewriting changes: which tokens it reads as another kind, then that no predicate holds for it.
    pub by_text: (u32, bool),
    weakness: u8,
    pub alternative: usize,
}

impl<'a> Rivals<'a> {
    pub fn new(alternatives: &'a [Alternative], configs: &'a [Configuration]) -> Self {
        let groups = configs.chunk_by(|a, b| a.alternative == b.alternative).collect_vec();
        Self { alternatives, groups }
    }

    /// `None` if all rank the same.
    pub fn rank(&self) -> Option<Ranking> {
        let rereads =
            |group: &[Configuration]| group.iter().map(|config| config.marks.later_readings).min();
        let fewest = self.groups.iter().filter_map(|group| rereads(group)).min();
        self.split(&|group| rereads(group) == fewest).or_else(|| self.rank_by_preference())
    }

    /// Those that are `#[prefer(always)]`, against the rest.
    pub fn rank_firmly(&self, is_firm: &[bool]) -> Option<Ranking> {
        let firm = |group: &[Configuration]| self.own(group).find(|id| is_firm[id.index()]);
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
                |config| match config.marks.favour {
                    Favour::Entered(id) | Favour::EnteredLater(id) if wins && own.is_none() => {
                        Some(id)
                    }
                    Favour::Left(id) if best == 1 => Some(id),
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
        let (mut order, mut ranks) = (Vec::new(), self.ranks(searching));
        ranks.iter_mut().for_each(|(rank, config)| rank.by_text.0 = config.marks.loose);
        sorted::sort_by_key(&mut ranks, |&(rank, _)| rank);
        for (rank, _) in ranks {
            order.push_all(Some(rank.alternative).filter(|it| !order.contains(it)));
        }
        order
    }

    /// The configurations with their ranks, the first first. Where order is all that counts, a `#[prefer]`
    /// speaks only for its own alternative.
    pub fn ranks(&self, searching: Searching) -> Vec<(Rank, Configuration)> {
        let mut ranks = Vec::new();
        for group in &self.groups {
            let weakness = 4 - self.strength(group, searching != Searching::Ordered);
            let has_predicate =
                group.iter().any(|it| it.marks.has_true_predicate || it.marks.guard.is_some());
            ranks.push_all(group.iter().map(|&config| {
                let by_text = (config.marks.later_readings, !has_predicate);
                (Rank { by_text, weakness, alternative: config.alternative }, config)
            }));
        }
        sorted::sort_by_key(&mut ranks, |&(rank, _)| rank);
        ranks
    }

    /// One `#[prefer]` that holds all the rivals says nothing about which of them to take.
    fn own(&self, group: &[Configuration]) -> impl Iterator<Item = PreferId> {
        let preferences = |group: &[Configuration]| {
            self.alternatives[group[0].alternative].preferences.iter().map(|each| each.id)
        };
        preferences(group).filter(move |&id| {
            !self.groups.iter().all(|group| preferences(group).any(|other| other == id))
        })
    }

    fn strength(&self, group: &[Configuration], leans: bool) -> u8 {
        let favour = group.iter().filter(|_| leans).map(|config| config.marks.favour).max();
        match (self.own(group).next(), favour.unwrap_or_default()) {
            (Some(_), _) => 4,
            (_, Favour::Entered(_)) => 3,
            (_, Favour::EnteredLater(_)) => 2,
            (_, Favour::Neutral) => 1,
            (_, Favour::Left(_)) => 0,
        }
    }

    fn split(&self, wins: &dyn Fn(&[Configuration]) -> bool) -> Option<Ranking> {
        let mut ranking = Ranking { winners: Vec::new(), losers: Vec::new(), credited: Vec::new() };
        for group in &self.groups {
            let side = if wins(group) { &mut ranking.winners } else { &mut ranking.losers };
            side.extend_from_slice(group);
        }
        (!ranking.losers.is_empty()).then_some(ranking)
    }
}
