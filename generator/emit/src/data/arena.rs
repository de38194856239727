//! Owns the slices that tables borrow.

use std::alloc::{Layout, dealloc};
use std::cell::RefCell;

/// Keeps slices of any type until it is dropped.
#[derive(Default)]
pub struct Arena {
    blocks: RefCell<Vec<(*mut u8, Layout)>>,
}

impl Arena {
    /// `Copy` items need no drop, so freeing their memory is all that is left to do.
    pub fn keep<T: Copy>(&self, items: Vec<T>) -> &[T] {
        let block = Box::into_raw(items.into_boxed_slice());
        // SAFETY: the block is valid and unshared, and only `drop` frees it, when no borrow of the
        // arena is left.
        let kept = unsafe { &*block };
        if size_of_val(kept) > 0 {
            self.blocks.borrow_mut().push((block.cast(), Layout::for_value(kept)));
        }
        kept
    }

    pub fn one<T: Copy>(&self, item: T) -> &T {
        &self.keep(vec![item])[0]
    }

    pub fn text(&self, text: &str) -> &str {
        str::from_utf8(self.keep(text.as_bytes().to_vec())).expect("a copy of text is text")
    }
}

impl Drop for Arena {
    fn drop(&mut self) {
        for &(block, layout) in self.blocks.get_mut().iter() {
            // SAFETY: a `Box` has allocated each block with this layout, and `keep` has listed it once.
            unsafe { dealloc(block, layout) };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slices_stay_as_more_are_kept() {
        let arena = Arena::default();
        let lists: Vec<_> = (0..100).map(|length| arena.keep(Vec::from_iter(0..length))).collect();
        let (nested, text): (&[&[u64]], _) = (arena.keep(lists), arena.text("é"));
        assert_eq!((nested[0], nested[3], text), (&[][..], &[0, 1, 2][..], "é"));
    }
}
