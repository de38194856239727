//! An emitted parser in a WebAssembly module without `std`.

#![no_std]

extern crate alloc;

use alloc::string::ToString;
use core::alloc::{GlobalAlloc, Layout};
use core::arch::wasm32;

mod descent {
    include!("descent.rs");
}

mod table {
    include!("table.rs");
}

/// How many of the checks hold.
#[unsafe(no_mangle)]
pub extern "C" fn passed() -> usize {
    let wording = |error: foresee::Error| error.to_string();
    let message = "1:4: expected NUMBER or `(`, found end of input";
    let checks = [
        descent::parse_line("1 2 + (3 + 4)!").is_ok_and(|sum| sum == 38),
        table::parse_line("1 2 + (3 + 4)!").is_ok_and(|sum| sum == 38),
        descent::parse_line("1 +").is_err_and(|error| wording(error) == message),
        table::parse_line("1 +").is_err_and(|error| wording(error) == message),
        descent::parse_line_tree("(1 + + 2)").1.len() == 1,
        table::parse_line_tree("1 2 3 ?").1.is_empty(),
    ];
    checks.into_iter().filter(|&holds| holds).count()
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    wasm32::unreachable()
}

/// Takes new pages for every block, and frees none.
struct Pages;

#[global_allocator]
static ALLOCATOR: Pages = Pages;

const PAGE: usize = 1 << 16;

// SAFETY: each block is new, large enough, and aligned to a page, which is more than any type here needs.
unsafe impl GlobalAlloc for Pages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match wasm32::memory_grow(0, layout.size().div_ceil(PAGE)) {
            usize::MAX => core::ptr::null_mut(),
            first => core::ptr::with_exposed_provenance_mut(first * PAGE),
        }
    }

    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
}
