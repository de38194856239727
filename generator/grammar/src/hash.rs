//! Hash tables that keep the order of insertion.
//!
//! Every user of the macro compiles them and runs them unoptimised, and std's are slow at both. Here the
//! probing is written once for all types, and the hasher is for small keys.

use std::borrow::Borrow;
use std::hash::{Hash, Hasher};

#[derive(Clone, Debug)]
pub struct Map<K, V> {
    entries: Vec<(K, V)>,
    slots: Slots,
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { entries: Vec::new(), slots: Slots::default() }
    }
}

impl<K: Hash + Eq, V> Map<K, V> {
    /// The index of the key's entry, or else the key's hash.
    fn find<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Result<usize, u32>
    where
        K: Borrow<Q>,
    {
        let mut hasher = WordHasher(0);
        key.hash(&mut hasher);
        let hash = hasher.finish() as u32;
        let mut slot = hash as usize;
        while let Some(at) = self.slots.next_with(hash, &mut slot) {
            if self.entries[at].0.borrow() == key {
                return Ok(at);
            }
        }
        Err(hash)
    }

    fn push(&mut self, hash: u32, key: K, value: V) -> usize {
        let at = self.entries.len();
        self.slots.add(hash, at);
        self.entries.push((key, value));
        at
    }

    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let Ok(at) = self.find(key) else { return None };
        Some(&self.entries[at].1)
    }

    pub fn contains_key<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.find(key).is_ok()
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&K, &V)> {
        self.entries.iter().map(|(key, value)| (key, value))
    }

    pub fn keys(&self) -> impl Iterator<Item = &K> {
        self.entries.iter().map(|(key, _)| key)
    }

    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.find(&key) {
            Ok(at) => return Some(std::mem::replace(&mut self.entries[at].1, value)),
            Err(hash) => self.push(hash, key, value),
        };
        None
    }

    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        Entry(self, key)
    }
}

pub struct Entry<'a, K, V>(&'a mut Map<K, V>, K);

impl<'a, K: Hash + Eq, V> Entry<'a, K, V> {
    pub fn or_insert_with_key(self, new: impl FnOnce(&K) -> V) -> &'a mut V {
        let Self(map, key) = self;
        let at = match map.find(&key) {
            Ok(at) => at,
            Err(hash) => {
                let value = new(&key);
                map.push(hash, key, value)
            }
        };
        &mut map.entries[at].1
    }

    pub fn or_insert_with(self, new: impl FnOnce() -> V) -> &'a mut V {
        self.or_insert_with_key(|_| new())
    }

    pub fn or_insert(self, value: V) -> &'a mut V {
        self.or_insert_with_key(|_| value)
    }

    pub fn or_default(self) -> &'a mut V
    where
        V: Default,
    {
        self.or_insert_with_key(|_| V::default())
    }
}

impl<K: Hash + Eq + Borrow<Q>, V, Q: Hash + Eq + ?Sized> std::ops::Index<&Q> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        &self.entries[self.find(key).unwrap_or(usize::MAX)].1
    }
}

impl<K, V> IntoIterator for Map<K, V> {
    type Item = (K, V);
    type IntoIter = std::vec::IntoIter<(K, V)>;

    fn into_iter(self) -> Self::IntoIter {
        self.entries.into_iter()
    }
}

impl<K: Hash + Eq, V> Extend<(K, V)> for Map<K, V> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        for (key, value) in entries {
            self.insert(key, value);
        }
    }
}

impl<K: Hash + Eq, V> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::default();
        map.extend(entries);
        map
    }
}

#[derive(Clone, Debug)]
pub struct Set<K>(Map<K, ()>);

impl<K> Default for Set<K> {
    fn default() -> Self {
        Self(Map::default())
    }
}

impl<K: Hash + Eq> Set<K> {
    pub fn contains<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.0.find(key).is_ok()
    }

    /// Tells whether it is new.
    pub fn insert(&mut self, key: K) -> bool {
        let Err(hash) = self.0.find(&key) else { return false };
        self.0.push(hash, key, ());
        true
    }

    pub fn iter(&self) -> impl Iterator<Item = &K> {
        self.0.keys()
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&K) -> bool) {
        for (key, ()) in std::mem::take(&mut self.0).entries {
            if keep(&key) {
                self.insert(key);
            }
        }
    }
}

impl<K: Hash + Eq> Extend<K> for Set<K> {
    fn extend<I: IntoIterator<Item = K>>(&mut self, keys: I) {
        for key in keys {
            self.insert(key);
        }
    }
}

impl<K: Hash + Eq> FromIterator<K> for Set<K> {
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        let mut set = Self::default();
        set.extend(keys);
        set
    }
}

/// Each is a hash and the index of its entry. At most half are taken, and their number is a power of two.
#[derive(Clone, Debug, Default)]
struct Slots(Vec<(u32, u32)>);

const FREE: u32 = u32::MAX;

impl Slots {
    /// Probes from the slot `at` to just past the next with this hash, and gives its entry.
    fn next_with(&self, hash: u32, at: &mut usize) -> Option<usize> {
        let slots = &*self.0;
        while !slots.is_empty() {
            let (own, entry) = slots[*at & (slots.len() - 1)];
            *at = at.wrapping_add(1);
            if entry == FREE {
                break;
            } else if own == hash {
                return Some(entry as usize);
            }
        }
        None
    }

    /// Entries come in the order of their indexes.
    fn add(&mut self, hash: u32, entry: usize) {
        if 2 * entry == self.0.len() {
            let old = std::mem::replace(&mut self.0, vec![(0, FREE); (4 * entry).max(16)]);
            for slot in old {
                if slot.1 != FREE {
                    self.place(slot);
                }
            }
        }
        self.place((hash, entry as u32));
    }

    fn place(&mut self, slot: (u32, u32)) {
        let (mask, slots) = (self.0.len() - 1, &mut *self.0);
        let mut at = slot.0 as usize & mask;
        while slots[at].1 != FREE {
            at = (at + 1) & mask;
        }
        slots[at] = slot;
    }
}

struct WordHasher(u64);

impl Hasher for WordHasher {
    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.write_u64(byte as u64);
        }
    }

    fn write_u32(&mut self, word: u32) {
        self.write_u64(word as u64);
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0.rotate_left(23) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    }

    /// Any bits of it will do.
    fn finish(&self) -> u64 {
        (self.0 ^ (self.0 >> 32)).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_agree_with_the_standard_library() {
        let (mut ours, mut theirs) = (Map::default(), std::collections::HashMap::new());
        for at in 0..5000_u64 {
            let (key, other) = ((at * at % 1999).to_string(), (at % 2100).to_string());
            assert_eq!(ours.insert(key.clone(), at), theirs.insert(key, at));
            assert_eq!(ours.get(other.as_str()), theirs.get(&other));
            if at % 7 == 0 {
                assert_eq!(
                    ours.entry(other.clone()).or_insert(1),
                    theirs.entry(other).or_insert(1)
                );
            }
        }
        assert_eq!(ours.iter().count(), theirs.len());
        let mut set = Set::from_iter([3, 1, 3, 4, 1, 5]);
        set.retain(|&it| it != 4);
        assert!(set.iter().eq(&[3, 1, 5]) && set.contains(&5) && !set.contains(&4));
    }
}
