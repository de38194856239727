//! The system's allocator, with counters that run only inside [`usage`].

use crate::contender::Contender;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

/// What one parse did to the heap.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    /// New blocks. A vector that grows stays one block.
    pub blocks: usize,
    pub peak_bytes: isize,
    /// The bytes that the result holds.
    pub kept_bytes: isize,
}

thread_local! {
    static COUNTED: Cell<Option<Usage>> = const { Cell::new(None) };
}

pub fn usage(contender: &Contender, text: &str) -> Usage {
    let mut usage = None;
    COUNTED.set(Some(Usage::default()));
    (contender.run)(text, &mut || usage = COUNTED.take());
    usage.expect("a contender calls back once")
}

#[inline]
fn count(blocks: usize, bytes: isize) {
    if let Some(usage) = COUNTED.get() {
        let kept_bytes = usage.kept_bytes + bytes;
        let peak_bytes = usage.peak_bytes.max(kept_bytes);
        COUNTED.set(Some(Usage { blocks: usage.blocks + blocks, peak_bytes, kept_bytes }));
    }
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes to `System` unchanged, and counting does not allocate.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(1, layout.size().cast_signed());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(0, -layout.size().cast_signed());
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(0, size.cast_signed() - layout.size().cast_signed());
        unsafe { System.realloc(block, layout, size) }
    }
}
