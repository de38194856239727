//! A DFA over classes of characters, as tables.

use crate::source::Text;
use alloc::vec;

/// The state from which no token can be matched.
pub(super) const DEAD: u16 = 0;

/// The last four tables have one entry for each state.
#[derive(Clone, Copy, Debug)]
pub struct Automaton<'t> {
    /// The class of each ASCII character.
    pub ascii: &'t [u16],
    /// The other characters, in ranges: the first of each range, in order, and the class of each.
    pub range_starts: &'t [u32],
    pub range_classes: &'t [u16],
    /// The moves of all states, in runs: the first class of each run, and the state that it leads to.
    pub run_starts: &'t [u16],
    pub run_targets: &'t [u16],
    /// Where the state's runs start. One more entry ends the last state's.
    pub rows: &'t [u32],
    /// One more than the index of the outcome that the state accepts, or 0.
    pub accepts: &'t [u16],
    /// The number of the only token that the state can lead to, or 0.
    pub leads_to: &'t [u16],
    /// 1 if the state lies on a cycle that accepts nothing, where a match can fail after any length.
    pub in_cycle: &'t [u8],
}

impl Automaton<'_> {
    pub(super) fn step(&self, state: u16, character: char) -> u16 {
        let class = self.ascii.get(character as usize).copied().unwrap_or_else(|| {
            let after = self.range_starts.partition_point(|&start| start <= u32::from(character));
            self.range_classes[after - 1]
        });
        let state = usize::from(state);
        let (first, end) = (self.rows[state] as usize, self.rows[state + 1] as usize);
        let after = self.run_starts[first..end].partition_point(|&start| start <= class);
        if after == 0 { DEAD } else { self.run_targets[first + after - 1] }
    }

    /// Reads the text from `start` to its end, and reports each outcome that more text could lead to from
    /// there. Tells whether the state at the end lives, and accepts nothing.
    pub(super) fn runs_out(
        &self,
        mut state: u16,
        text: &(impl Text + ?Sized),
        start: usize,
        each: &mut dyn FnMut(usize),
    ) -> bool {
        for (character, _) in text.letters(start) {
            state = self.step(state, character);
            if state == DEAD {
                return false;
            }
        }
        // The states that have been reached form a queue, each linked to the next.
        let mut links = vec![DEAD; self.accepts.len() + 1];
        let (mut from, mut last) = (state, self.accepts.len());
        let mut read = last;
        while from != DEAD {
            let runs =
                self.rows[usize::from(from)] as usize..self.rows[usize::from(from) + 1] as usize;
            for &target in &self.run_targets[runs] {
                if target != DEAD
                    && links[usize::from(target)] == DEAD
                    && usize::from(target) != last
                {
                    (links[last], last) = (target, target.into());
                    self.accepted(target).into_iter().for_each(&mut *each);
                }
            }
            from = links[read];
            read = from.into();
        }
        self.accepted(state).is_none()
    }

    pub(super) fn accepted(&self, state: u16) -> Option<usize> {
        usize::from(self.accepts[usize::from(state)]).checked_sub(1)
    }
}
