//! Sets of kinds of token, with a bit for each.

#[inline]
pub(super) fn contains(set: &[u64], kind: u16) -> bool {
    set.get(usize::from(kind / 64)).is_some_and(|word| word >> (kind % 64) & 1 == 1)
}
