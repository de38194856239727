//! Ends the work on a grammar that nobody waits for any more, as after an edit.
//!
//! It unwinds the thread, so that no stage has to know and no half-made result comes out.

use std::cell::OnceCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

thread_local! {
    static STOP: OnceCell<Arc<AtomicBool>> = const { OnceCell::new() };
}

/// Has this thread unwind, without a message, soon after the flag is set.
pub fn heed(stop: Arc<AtomicBool>) {
    STOP.with(|cell| _ = cell.set(stop));
}

/// Unwinds if this thread's flag is set.
pub fn check() {
    if STOP.with(|cell| cell.get().is_some_and(|stop| stop.load(Ordering::Relaxed))) {
        std::panic::resume_unwind(Box::new("interrupted"));
    }
}
