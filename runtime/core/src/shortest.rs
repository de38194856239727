//! The shortest way to end the input, from a stack of open alternatives.

use crate::tables::{Op, Rule};
use alloc::vec::Vec;

/// Yields the steps that are left in each open alternative, the innermost first. A call is yielded like any
/// other step, and [`ShortestEnding::enter`] then takes the shortest way through its rule.
pub struct ShortestEnding<'t, I> {
    entered: Vec<&'t [Op]>,
    open: I,
}

impl<'t, I: Iterator<Item = &'t [Op]>> ShortestEnding<'t, I> {
    pub fn new(open: I) -> Self {
        Self { entered: Vec::new(), open }
    }

    pub fn enter(&mut self, rule: &Rule<'t>) {
        self.entered.push(rule.alternatives[rule.shortest]);
    }
}

impl<'t, I: Iterator<Item = &'t [Op]>> Iterator for ShortestEnding<'t, I> {
    type Item = Op;

    fn next(&mut self) -> Option<Op> {
        loop {
            let rest = self.entered.pop().or_else(|| self.open.next())?;
            if let [op, rest @ ..] = rest {
                self.entered.push(rest);
                return Some(*op);
            }
        }
    }
}
