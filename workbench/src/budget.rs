//! A limit on work that can explode. It counts steps, so no answer depends on the clock.

use crate::failure::{Failure, Outcome};
use std::cell::Cell;

/// A step stands for about one word of memory that is filled or searched.
pub struct Budget {
    millions: usize,
    left: Cell<usize>,
}

impl Budget {
    pub const DEFAULT_MILLIONS: usize = 50;
    /// What one entry of a set or a map costs, beside its contents.
    pub const ENTRY: usize = 12;

    pub fn new(millions: usize) -> Self {
        Self { millions, left: Cell::new(millions.saturating_mul(1_000_000)) }
    }

    /// A whole budget of the same size, for work whose failure should not end the rest.
    pub fn renewed(&self) -> Self {
        Self::new(self.millions)
    }

    /// A whole budget of a tenth of the size, and of at least a million steps.
    pub fn tenth(&self) -> Self {
        Self::new(self.millions.div_ceil(10))
    }

    pub fn spend(&self, steps: usize) -> Outcome {
        let left = self.left.get().checked_sub(steps);
        // About once in 65,000 steps, see whether anyone still waits for the result.
        if self.left.replace(left.unwrap_or(0)) >> 16 != self.left.get() >> 16 {
            foresee_generator::interrupt::check();
        }
        left.map(drop).ok_or_else(|| {
            Failure::Unable(format!(
                "this takes more than the work limit of {} million steps\n\
                 help: ask for less, or raise the limit with --max-work {}",
                self.millions,
                self.millions.saturating_mul(4)
            ))
        })
    }

    /// Pays for one entry that holds `length` symbols.
    pub fn store(&self, length: usize) -> Outcome {
        self.spend(length.saturating_add(Self::ENTRY))
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(Self::DEFAULT_MILLIONS)
    }
}
