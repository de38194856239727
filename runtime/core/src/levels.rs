//! Which operators a loop may take, for those who follow several alternatives at once: the recognizer and
//! the search. Neither may find a parse by grouping operators against their precedence.

use crate::tables::{Op, Rule};
use alloc::vec::Vec;

#[derive(Clone, Copy)]
pub struct Levels {
    /// An operator below this level is left to a caller, and ends the loop.
    pub least: u32,
    /// The least level of the operand that has just ended, or 0. It could have taken any operator from
    /// there up, so the loop may not.
    pub ceiling: u32,
}

impl Levels {
    /// Whether an operator of this level was the last operand's to take.
    #[inline]
    #[must_use]
    pub fn is_declined(level: u32, ceiling: u32) -> bool {
        (1..=level).contains(&ceiling)
    }

    /// The alternative that runs when this one of the rule is chosen, if any may.
    #[inline]
    #[must_use]
    pub fn admit(self, rule: &Rule, alternative: usize) -> Option<usize> {
        let alternative = rule.at_level(alternative, self.least);
        match rule.alternatives[alternative] {
            [Op::Level(level), ..] if Self::is_declined(*level, self.ceiling) => None,
            _ => Some(alternative),
        }
    }

    /// Leaves the alternatives that may run, each once and in order. Where an operator that binds too
    /// loosely is what ends the loop, that comes last.
    pub fn narrow(self, rule: &Rule, listed: &mut Vec<u16>) {
        let mut end = None;
        for alternative in core::mem::take(listed) {
            match self.admit(rule, alternative.into()).map(|it| it as u16) {
                Some(other) if other != alternative => end = Some(other),
                Some(_) if !listed.contains(&alternative) => listed.push(alternative),
                _ => {}
            }
        }
        listed.extend(end.filter(|end| !listed.contains(end)));
    }
}
