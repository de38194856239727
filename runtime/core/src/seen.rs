//! A hash table for one step, which is emptied in constant time.

use alloc::vec;
use alloc::vec::Vec;

pub type Key = [u64; 4];

#[derive(Clone, Default)]
pub struct Seen {
    entries: Vec<Entry>,
    /// Indices of entries. One counts only if that entry points back at it.
    slots: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Entry {
    key: Key,
    value: u32,
    slot: u32,
}

impl Seen {
    pub fn clear(&mut self) {
        self.entries.clear();
    }

    /// The value that the key has. If it has none, it gets this one.
    pub fn get_or_insert(&mut self, key: Key, value: u32) -> Option<u32> {
        if 2 * self.entries.len() >= self.slots.len() {
            self.grow();
        }
        let mix = |hash: u64, word: &u64| {
            (hash.rotate_left(23) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        };
        let mut slot = (key.iter().fold(0, mix) >> 32) as usize;
        loop {
            slot &= self.slots.len() - 1;
            match self.entries.get(self.slots[slot] as usize) {
                Some(entry) if entry.slot as usize == slot && entry.key == key => {
                    return Some(entry.value);
                }
                Some(entry) if entry.slot as usize == slot => slot += 1,
                _ => break,
            }
        }
        self.slots[slot] = self.entries.len() as u32;
        self.entries.push(Entry { key, value, slot: slot as u32 });
        None
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = vec![0; (2 * self.slots.len()).max(64)];
        for Entry { key, value, .. } in core::mem::take(&mut self.entries) {
            self.get_or_insert(key, value);
        }
    }
}

/// Two numbers as one word of a key.
#[inline]
pub fn pair(high: u32, low: u32) -> u64 {
    u64::from(high) << 32 | u64::from(low)
}
