//! Sets of characters in, classes out: two characters share a class if no set tells them apart.
//! So `\p{XID_Continue}` costs the DFA a few classes, not hundreds of ranges.

use super::regex::CharSet;
use crate::collect::{CollectVec, PushAll};
use crate::sorted;
use std::ops::Range;

const END: u32 = char::MAX as u32 + 1;

#[derive(Clone, Debug, Default)]
pub struct Alphabet {
    /// The first character of each range, in order, and its class. One range starts at 0 and one
    /// just past ASCII. Classes are numbered in the order of their first ranges.
    pub ranges: Vec<(u32, usize)>,
    pub classes: usize,
}

impl Alphabet {
    /// The alphabet, and the classes of each set in order. `None` if that takes more than
    /// `most_steps`.
    pub(super) fn new(sets: &[&CharSet], most_steps: usize) -> Option<(Self, Vec<Vec<usize>>)> {
        let mut starts = vec![0, 0x80];
        for &(first, last) in sets.iter().copied().flattened() {
            starts.push_all([u32::from(first), after(last)]);
        }
        sorted::sort(&mut starts);
        starts.dedup();
        starts.retain(|&start| start < END);
        let index = |code: u32| starts.partition_point(|&start| start < code);
        let cover = |&(first, last): &(char, char)| index(first.into())..index(after(last));
        let covered: Vec<Vec<Range<usize>>> =
            sets.iter().map(|set| set.iter().map(cover).collect_vec()).collect_vec();
        if covered.iter().flattened().map(Range::len).sum::<usize>() > most_steps {
            return None;
        }

        // Each set moves the ranges that it covers out of their groups, into a new group for each.
        let mut group_of = vec![0; starts.len()];
        let mut moved_to = vec![0];
        for set in &covered {
            let first_new = moved_to.len();
            for range in set.iter().cloned().flattened() {
                let group = group_of[range];
                if moved_to[group] < first_new {
                    moved_to[group] = moved_to.len();
                    moved_to.push(0);
                }
                group_of[range] = moved_to[group];
            }
        }

        let mut alphabet = Self::default();
        let mut class_of_group = vec![None; moved_to.len()];
        for (&start, &group) in starts.iter().zip(&group_of) {
            let class = *class_of_group[group].get_or_insert(alphabet.classes);
            alphabet.classes = alphabet.classes.max(class + 1);
            alphabet.ranges.push((start, class));
        }
        let classes_of = |set: Vec<Range<usize>>| {
            let mut classes =
                set.into_iter().flattened().map(|range| alphabet.ranges[range].1).collect_vec();
            classes.sort_unstable();
            classes.dedup();
            classes
        };
        let members = covered.into_iter().map(classes_of).collect_vec();
        Some((alphabet, members))
    }

    pub fn class_of(&self, c: char) -> usize {
        self.ranges[self.ranges.partition_point(|&(start, _)| start <= u32::from(c)) - 1].1
    }

    /// The ranges outside ASCII.
    pub fn wide_ranges(&self) -> &[(u32, usize)] {
        &self.ranges[self.ranges.partition_point(|&(start, _)| start < 0x80)..]
    }

    /// A character of the class, a readable one if there is any.
    pub(super) fn example(&self, class: usize) -> char {
        let readable = ('a'..='z').chain('0'..='9').chain(' '..='~');
        let firsts = self.ranges.iter().filter_map(|&(start, _)| char::from_u32(start));
        readable.chain(firsts).find(|&c| self.class_of(c) == class).unwrap_or_default()
    }
}

/// The code of the next character. Surrogates are none, so no range holds only those.
fn after(c: char) -> u32 {
    if c == '\u{D7FF}' { 0xE000 } else { u32::from(c) + 1 }
}
