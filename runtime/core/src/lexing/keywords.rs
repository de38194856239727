//! Literals that a regular expression also matches. They stay out of the DFA: the text of a name is
//! looked up in a hash table instead, which is built at compile time.

/// The keywords of one mode.
#[derive(Clone, Copy, Debug)]
pub struct Keywords<'t, K> {
    /// With `ignore_case`, all are ASCII.
    pub words: &'t [(&'t str, K)],
    /// From [`place_keywords`].
    pub slots: &'t [u16],
    pub ignore_case: bool,
}

impl<K: Copy> Keywords<'_, K> {
    /// The keyword that `text[start..end]` is, or else `name`.
    #[inline]
    pub fn kind(&self, text: &[u8], start: usize, end: usize, name: K) -> K {
        let word = &text[start..end];
        let mut slot = hash(word);
        loop {
            slot &= self.slots.len() - 1;
            let index = usize::from(self.slots[slot]).wrapping_sub(1);
            let Some(&(keyword, kind)) = self.words.get(index) else { return name };
            let same = |(a, b): (&u8, &u8)| a == b || self.ignore_case && a.eq_ignore_ascii_case(b);
            if keyword.len() == word.len() && keyword.as_bytes().iter().zip(word).all(same) {
                return kind;
            }
            slot += 1;
        }
    }
}

/// Gives each word a slot, which then holds its index plus one. The slots are all 0 at first, and
/// their number is a power of two greater than that of the words.
pub const fn place_keywords<K>(words: &[(&str, K)], slots: &mut [u16]) {
    let mut placed: u16 = 0;
    while (placed as usize) < words.len() {
        let mut slot = hash(words[placed as usize].0.as_bytes()) % slots.len();
        while slots[slot] != 0 {
            slot = (slot + 1) % slots.len();
        }
        placed += 1;
        slots[slot] = placed;
    }
}

/// [`place_keywords`], for a static.
#[must_use]
pub const fn keyword_slots<K, const SLOTS: usize>(words: &[(&str, K)]) -> [u16; SLOTS] {
    let mut slots = [0; SLOTS];
    place_keywords(words, &mut slots);
    slots
}

/// ASCII case does not count. Most words are no longer than their two ends, of four bytes each.
#[inline]
const fn hash(word: &[u8]) -> usize {
    let ends = match (word.first_chunk(), word.last_chunk(), word) {
        (Some(&first), Some(&last), _) => {
            (u32::from_le_bytes(first) as u64) << 32 | u32::from_le_bytes(last) as u64
        }
        (_, _, &[first, .., last]) => (first as u64) << 8 | last as u64,
        (_, _, &[only]) => only as u64,
        (_, _, []) => 0,
    };
    let mut key = (ends | LOWER_CASE).wrapping_add(word.len() as u64);
    if let [_, _, _, _, after @ ..] = word {
        let mut rest = after;
        while rest.len() > 4 {
            let [a, b, c, d, after @ ..] = rest else { break };
            let middle = (*a as u64) << 24 | (*b as u64) << 16 | (*c as u64) << 8 | *d as u64;
            key = (key ^ key >> 29).wrapping_mul(MIXER) ^ (middle | LOWER_CASE);
            rest = after;
        }
    }
    ((key ^ key >> 29).wrapping_mul(MIXER) >> 40) as usize
}

const LOWER_CASE: u64 = 0x2020_2020_2020_2020;
const MIXER: u64 = 0x9E37_79B9_7F4A_7C15;

#[cfg(test)]
mod tests {
    extern crate std;
    use super::*;
    use std::{format, string::String, vec, vec::Vec};

    #[test]
    fn words_that_differ_in_one_place_lie_near_their_slots() {
        for (start, end) in [("", ""), ("reg_", "_ctl"), ("a_long_common_start", "and_a_long_end")]
        {
            let texts: Vec<String> = (0..10_000).map(|at| format!("{start}{at:04}{end}")).collect();
            let words: Vec<_> = texts.iter().map(|it| (it.as_str(), ())).collect();
            let mut slots = vec![0; 1 << 16];
            place_keywords(&words, &mut slots);
            let distance = |(slot, &word): (usize, &u16)| {
                let word = texts.get(usize::from(word).wrapping_sub(1))?;
                Some(slot.wrapping_sub(hash(word.to_uppercase().as_bytes())) % slots.len())
            };
            assert!(slots.iter().enumerate().filter_map(distance).sum::<usize>() < 5_000);
        }
    }
}
