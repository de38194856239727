//! Hash-consing: gives each distinct key a small number, and keeps one value with it.

use alloc::vec;
use alloc::vec::Vec;

pub type Key = [u32; 4];

/// The number of a key, from 1.
pub type Id = u32;
pub const NONE: Id = 0;

const LEAST_SLOTS: usize = 64;

#[derive(Default)]
pub struct Interner {
    entries: Vec<(Key, u32)>,
    /// Open addressing, at most half full.
    slots: Vec<Id>,
}

impl Interner {
    /// The key's number, and whether the key is new. A new one gets this value.
    pub fn intern(&mut self, key: Key, value: u32) -> (Id, bool) {
        if 2 * self.entries.len() >= self.slots.len() {
            self.grow();
        }
        let slot = self.slot_of(key);
        let is_new = self.slots[slot] == NONE;
        if is_new {
            self.entries.push((key, value));
            self.slots[slot] = self.entries.len() as Id;
        }
        (self.slots[slot], is_new)
    }

    pub fn find(&self, key: Key) -> Option<Id> {
        let id = if self.entries.is_empty() { NONE } else { self.slots[self.slot_of(key)] };
        (id != NONE).then_some(id)
    }

    pub fn get(&self, key: Key) -> Option<u32> {
        Some(self.entries[self.find(key)? as usize - 1].1)
    }

    pub fn key(&self, id: Id) -> Key {
        self.entries[id as usize - 1].0
    }

    pub fn value(&mut self, id: Id) -> &mut u32 {
        &mut self.entries[id as usize - 1].1
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.entries[..]) + size_of_val(&self.slots[..])
    }

    /// Takes constant time, so that one long search does not slow the short ones after it.
    pub fn clear(&mut self) {
        if !self.entries.is_empty() {
            self.entries.clear();
            self.slots.truncate(LEAST_SLOTS);
            self.slots.fill(NONE);
        }
    }

    /// The slot that holds the key, or else the free one where it belongs.
    fn slot_of(&self, key: Key) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = hash(key) & mask;
        while self.slots[slot] != NONE && self.key(self.slots[slot]) != key {
            slot = (slot + 1) & mask;
        }
        slot
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = vec![NONE; LEAST_SLOTS.max(2 * self.slots.len())];
        for at in 0..self.entries.len() {
            let slot = self.slot_of(self.entries[at].0);
            self.slots[slot] = at as Id + 1;
        }
    }
}

fn hash([a, b, c, d]: Key) -> usize {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let half = (u64::from(a) << 32 | u64::from(b)).wrapping_mul(ODD).rotate_left(29);
    let whole = (half ^ (u64::from(c) << 32 | u64::from(d))).wrapping_mul(ODD);
    ((whole ^ whole >> 29).wrapping_mul(ODD) >> 32) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_keys_get_one_number_until_it_is_cleared() {
        let (mut interner, key) = (Interner::default(), |n: u32| [n % 7, n / 7, 0, n % 3]);
        for _ in 0..2 {
            for n in 0..1000 {
                assert_eq!(interner.intern(key(n), 2 * n), (n + 1, true));
            }
            for n in 0..1000 {
                assert_eq!(interner.intern(key(n), 0), (n + 1, false));
                assert_eq!(interner.get(key(n)), Some(2 * n));
            }
            interner.clear();
            assert_eq!(interner.get(key(5)), None);
        }
    }
}
