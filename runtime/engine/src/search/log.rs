//! The paths that the search has taken, as lists of scripts that are linked backwards and share their starts.
//!
//! An entry comes after the one before it on its path. Going back drops the entries of the failed path,
//! unless they are pinned.

use super::scripts::ScriptId;
use alloc::vec::Vec;

/// The last entry of a path.
pub type Path = u32;
pub const EMPTY: Path = 0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Entry {
    Script(ScriptId),
    /// The path of a memoised call to its end with this index.
    Splice(u32),
    /// The inside of a bracket was passed over. This is the index of the bracket, and the entry before
    /// is its `Start`.
    Hole(u32),
    Start(u32),
}

/// No number in an entry reaches this.
pub const MOST_ENTRIES: usize = 1 << 30;

#[derive(Default)]
pub struct Log {
    /// Each entry in one word, with the path before it.
    entries: Vec<(u32, Path)>,
    pinned: usize,
}

impl Log {
    pub fn clear(&mut self, room: usize) {
        self.entries.clear();
        self.entries.reserve(room);
        self.entries.push((0, EMPTY));
        self.pin();
    }

    #[inline]
    pub fn add(&mut self, path: Path, entry: Entry) -> Path {
        let word = match entry {
            Entry::Script(script) => script,
            Entry::Splice(end) => 1 << 30 | end,
            Entry::Hole(bracket) => 2 << 30 | bracket,
            Entry::Start(position) => 3 << 30 | position,
        };
        debug_assert!((path as usize) < self.entries.len(), "no live path has been dropped");
        self.entries.push((word, path));
        self.entries.len() as Path - 1
    }

    /// The last entry of a path that is not empty, and the path before it.
    #[inline]
    pub fn split_last(&self, path: Path) -> (Entry, Path) {
        let (word, before) = self.entries[path as usize];
        let number = word % (1 << 30);
        let entry = match word >> 30 {
            0 => Entry::Script(word),
            1 => Entry::Splice(number),
            2 => Entry::Hole(number),
            _ => Entry::Start(number),
        };
        (entry, before)
    }

    /// The longest path that both start with.
    pub fn shared(&self, mut one: Path, mut other: Path) -> Path {
        while one != other {
            (one, other) = (one.min(other), self.entries[one.max(other) as usize].1);
        }
        one
    }

    /// Keeps all that is there now.
    pub fn pin(&mut self) {
        self.pinned = self.entries.len();
    }

    #[inline]
    pub fn go_back(&mut self, path: Path) {
        self.entries.truncate(self.pinned.max(path as usize + 1));
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }
}
