//! Vectors from iterators, by a plain loop.
//!
//! For each type of iterator, `collect` and `extend` bring some fifteen functions of std that only an
//! optimiser gains from. Every user of the macro compiles them, and runs them unoptimised.

use std::ops::Range;

pub trait CollectVec: Iterator + Sized {
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut all = Vec::new();
        for item in self {
            all.push(item);
        }
        all
    }
}

impl<I: Iterator> CollectVec for I {}

pub trait PushAll<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> PushAll<T> for Vec<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}

/// As `Vec::splice`, which is larger still.
pub fn replace<T>(all: &mut Vec<T>, range: Range<usize>, items: impl IntoIterator<Item = T>) {
    let mut tail = all.split_off(range.end);
    all.truncate(range.start);
    all.push_all(items);
    all.append(&mut tail);
}
