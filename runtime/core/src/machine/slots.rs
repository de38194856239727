//! The stack of slots that markers work on.

use crate::list::push;
use alloc::vec::Vec;

/// Puts one slot in the place of a marker's inputs.
#[inline]
pub fn replace<T: Copy>(slots: &mut Vec<T>, inputs: core::ops::Range<usize>, slot: T) {
    #[cold]
    fn under_others<T: Copy>(slots: &mut Vec<T>, inputs: core::ops::Range<usize>, slot: T) {
        slots.insert(inputs.start, slot);
        slots.copy_within(inputs.end + 1.., inputs.start + 1);
        slots.truncate(slots.len() - inputs.len());
    }
    if inputs.end == slots.len() {
        slots.truncate(inputs.start);
        push(slots, slot);
    } else {
        under_others(slots, inputs, slot);
    }
}
