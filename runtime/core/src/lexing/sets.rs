//! Sets of kinds of token, with a bit for each.

#[inline]
pub(super) fn contains(set: &[u64], kind: u16) -> bool {
    set.get(usize::from(kind / 64)).is_some_and(|word| word >> (kind % 64) & 1 == 1)
}

pub(super) fn insert(set: &mut [u64], kind: u16) {
    set[usize::from(kind / 64)] |= 1 << (kind % 64);
}

pub(super) fn add_all(set: &mut [u64], others: &[u64]) {
    set.iter_mut().zip(others).for_each(|(word, other)| *word |= other);
}

#[inline]
pub(super) fn meet(one: &[u64], other: &[u64]) -> bool {
    one.iter().zip(other).any(|(a, b)| a & b != 0)
}

/// Whether the set has all that is in both of the others.
#[inline]
pub(super) fn covers(set: &[u64], one: &[u64], other: &[u64]) -> bool {
    set.iter().zip(one).zip(other).all(|((own, a), b)| a & b & !own == 0)
}

pub(super) fn members(set: &[u64]) -> impl Iterator<Item = u16> {
    set.iter().zip((0..).step_by(64)).flat_map(|(&word, first)| {
        let rests = core::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(move |rest| first + rest.trailing_zeros() as u16)
    })
}
