//! The three functions that `page/worker.js` calls. A question and then its answer lie in one buffer, as
//! JSON in UTF-8.

use foresee_workbench::play::Session;
use std::cell::RefCell;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = RefCell::default();
    static SESSION: RefCell<Session> = RefCell::default();
}

/// Gives the buffer this length, and returns its address.
#[unsafe(no_mangle)]
pub extern "C" fn resize_buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Replaces the question by its answer, and returns the new length.
#[unsafe(no_mangle)]
pub extern "C" fn answer() -> usize {
    let question = serde_json::from_slice(&BUFFER.take()).unwrap_or_default();
    BUFFER.set(SESSION.with_borrow_mut(|it| it.answer(&question)).to_string().into_bytes());
    BUFFER.with_borrow(Vec::len)
}

/// The address of the buffer.
#[unsafe(no_mangle)]
pub extern "C" fn buffer() -> *const u8 {
    BUFFER.with_borrow(|buffer| buffer.as_ptr())
}
