//! Keeps a grammar's caches from one parse to the next, with no lock and without `std`.

use alloc::boxed::Box;
use core::any::Any;
use core::sync::atomic::AtomicPtr;
#[cfg(target_has_atomic = "ptr")]
use core::sync::atomic::Ordering;

type Kept = Box<dyn Any + Send>;

/// So many threads can each have a cache. A target without atomic swaps keeps none.
const SLOTS: usize = if cfg!(target_has_atomic = "ptr") { 64 } else { 0 };

/// A parse takes a cache off the shelf, has it to itself, and puts it back.
#[derive(Debug)]
pub struct Shelf {
    /// Each is null, or owns what `Box::into_raw` gave.
    slots: [AtomicPtr<Kept>; SLOTS],
}

impl Shelf {
    #[must_use]
    pub const fn new() -> Self {
        Self { slots: [const { AtomicPtr::new(core::ptr::null_mut()) }; SLOTS] }
    }

    pub fn take(&self) -> Option<Kept> {
        #[cfg(target_has_atomic = "ptr")]
        for slot in self.slots.iter().filter(|slot| !slot.load(Ordering::Relaxed).is_null()) {
            let kept = slot.swap(core::ptr::null_mut(), Ordering::Acquire);
            if !kept.is_null() {
                // SAFETY: `put` has made it from a box, and the swap has given it to this thread alone.
                return Some(*unsafe { Box::from_raw(kept) });
            }
        }
        None
    }

    /// If the shelf is full, the cache is dropped.
    pub fn put(&self, kept: Kept) {
        let kept = Box::into_raw(Box::new(kept));
        #[cfg(target_has_atomic = "ptr")]
        for slot in &self.slots {
            let null = core::ptr::null_mut();
            if slot.compare_exchange(null, kept, Ordering::Release, Ordering::Relaxed).is_ok() {
                return;
            }
        }
        // SAFETY: it was made from a box above, and no slot has taken it.
        drop(unsafe { Box::from_raw(kept) });
    }
}

impl Default for Shelf {
    fn default() -> Self {
        Self::new()
    }
}

impl Drop for Shelf {
    fn drop(&mut self) {
        while self.take().is_some() {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::sync::Arc;

    #[test]
    fn each_cache_is_given_out_once_or_dropped() {
        let (shelf, shared) = (Shelf::new(), Arc::new(7));
        (0..SLOTS + 3).for_each(|_| shelf.put(Box::new(shared.clone())));
        assert_eq!(Arc::strong_count(&shared), SLOTS + 1);
        assert_eq!(**shelf.take().unwrap().downcast::<Arc<i32>>().unwrap(), 7);
        assert_eq!(Arc::strong_count(&shared), SLOTS);
        drop(shelf);
        assert_eq!(Arc::strong_count(&shared), 1);
    }
}
