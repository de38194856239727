//! Growth for what keeps in step with the text.

use alloc::vec::Vec;

/// A shorter vector may just double.
const LEAST_ITEMS: usize = 16_384;

/// Once the vector is nearly full, reserves what the rest of the text will need at the rate so far.
/// Doubling would waste up to half of what a badly broken text takes.
pub fn make_room<T>(items: &mut Vec<T>, bytes_read: usize, all_bytes: usize) {
    let count = items.len();
    if count >= LEAST_ITEMS && items.capacity() - count < LEAST_ITEMS / 4 {
        let rest = (count as u64).saturating_mul((all_bytes - bytes_read) as u64)
            / bytes_read.max(1) as u64;
        items.reserve_exact(rest.min(2 * count as u64) as usize + count / 64 + LEAST_ITEMS / 4);
    }
}
