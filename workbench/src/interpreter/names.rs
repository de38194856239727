//! The names of tokens. `Error::expected` gives them as `&'static str`, so they cannot borrow.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

/// Each different name is kept once, however many grammars use it.
pub fn intern(name: &str) -> &'static str {
    static NAMES: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    names.get(name).copied().unwrap_or_else(|| {
        let kept = &*name.to_owned().leak();
        names.insert(kept);
        kept
    })
}
