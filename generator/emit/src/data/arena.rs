//! Owns the slices that tables borrow.

use std::alloc::{Layout, dealloc};
use std::cell::RefCell;
use std::mem::ManuallyDrop;

/// Keeps slices of any type until it is dropped.
#[derive(Default)]
pub struct Arena {
    blocks: RefCell<Vec<(*mut u8, Layout)>>,
}

impl Arena {
    /// `Copy` items need no drop, so freeing their memory is all that is left to do.
    pub fn keep<T: Copy>(&self, items: Vec<T>) -> &[T] {
        let mut items = ManuallyDrop::new(items);
        let (block, length) = (items.as_mut_ptr(), items.len());
        self.own(block.cast(), size_of::<T>() * items.capacity(), align_of::<T>());
        // SAFETY: the items are valid and unshared, and only `drop` frees them, when no borrow of the
        // arena is left.
        unsafe { std::slice::from_raw_parts(block, length) }
    }

    fn own(&self, block: *mut u8, size: usize, align: usize) {
        // A vector without room has allocated nothing.
        if size > 0 {
            let layout = Layout::from_size_align(size, align).expect("a vector has this layout");
            self.blocks.borrow_mut().push((block, layout));
        }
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
            // SAFETY: a `Vec` has allocated each block with this layout, and `keep` has listed it once.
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
