//! Adding to a vector on a hot path.

use alloc::vec::Vec;
use core::mem::{ManuallyDrop, MaybeUninit};

type Word = MaybeUninit<usize>;

/// A smaller item mostly comes in registers, and a larger one is copied quicker in blocks.
const COPIED_BY_WORDS: core::ops::RangeInclusive<usize> = 4..=6;

/// `Vec::push` for an item that has just been built.
///
/// `Vec::push` copies it 16 bytes at a time, and such a load has to wait until the narrower stores that built
/// the item have reached the cache. This function copies words.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(list: &mut Vec<T>, item: T) {
    // To drop it if growing panics, it would have to be kept in memory.
    let item = ManuallyDrop::new(item);
    while list.len() == list.capacity() {
        grow(list);
    }
    let words = size_of::<T>() / size_of::<Word>();
    // SAFETY: the list has room for one more item, which is copied whole and not dropped here. A type that
    // is aligned to a word is a whole number of them, and a `Word` may hold padding or a pointer.
    unsafe {
        let (from, to) = ((&raw const item).cast::<T>(), list.as_mut_ptr().add(list.len()));
        if align_of::<T>() >= size_of::<Word>() && COPIED_BY_WORDS.contains(&words) {
            for word in 0..words {
                // Volatile, so that the compiler does not join the words again.
                to.cast::<Word>().add(word).write_volatile(from.cast::<Word>().add(word).read());
            }
        } else {
            to.write(ManuallyDrop::into_inner(item));
        }
        list.set_len(list.len() + 1);
    }
}

#[cold]
#[inline(never)]
fn grow<T>(list: &mut Vec<T>) {
    // Most lists stay short. This is the room that `reserve` would give them, for less work.
    if list.capacity() == 0 && size_of::<T>() <= 1024 {
        // The old list owns no memory.
        core::mem::forget(core::mem::replace(list, Vec::with_capacity(4)));
    } else {
        list.reserve(1);
    }
}

/// The list with one more item.
#[inline]
pub fn pushed<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    push(&mut list, item);
    list
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::rc::Rc;
    use core::fmt::Debug;

    fn check<T: PartialEq + Debug>(item: impl Fn(u8) -> T) {
        let list = (0..40).map(&item).fold(Vec::new(), pushed);
        assert_eq!(list, Vec::from_iter((0..40).map(item)));
    }

    #[test]
    fn items_of_every_size_arrive_whole_and_are_dropped_once() {
        let shared = Rc::new(7);
        check(|_| ());
        check(|n| [n; 37]);
        check(|n| (n, [u128::from(n); 2]));
        check(|n| (n, shared.clone()));
        check(|n| (n, shared.clone(), alloc::vec![n; 3]));
        check(|n| (shared.clone(), [usize::from(n); 200]));
        assert_eq!(Rc::strong_count(&shared), 1);
    }
}
