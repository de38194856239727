//! Work is counted in steps, never in time, so a grammar gets the same answer on every machine.

use std::cell::Cell;

#[derive(Debug)]
pub struct Budget {
    left: Cell<usize>,
}

impl Budget {
    pub fn new(steps: usize) -> Self {
        #[cfg(feature = "interrupt")]
        crate::interrupt::check();
        Self { left: Cell::new(steps) }
    }

    pub fn left(&self) -> usize {
        self.left.get()
    }

    pub fn spend(&self, steps: usize) {
        self.left.set(self.left.get().saturating_sub(steps));
    }

    pub fn is_spent(&self) -> bool {
        self.left.get() == 0
    }

    /// Runs `work` on at most `steps` of this budget.
    pub fn lend<T>(&self, steps: usize, work: impl FnOnce(&Self) -> T) -> T {
        let lent = steps.min(self.left());
        let part = Self::new(lent);
        let result = work(&part);
        self.spend(lent - part.left());
        result
    }
}
