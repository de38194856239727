//! Eight bytes at a time, on any processor.

pub const BYTES: usize = 8;
const ONES: u64 = u64::from_ne_bytes([1; 8]);
const TOPS: u64 = ONES << 7;

/// The index of the first byte that is inside the ranges, or else outside them.
#[inline(always)]
pub fn position<const N: usize>(
    bytes: &[u8; BYTES],
    ranges: super::Ranges<N>,
    inside: bool,
) -> Option<usize> {
    let word = u64::from_le_bytes(*bytes);
    // With seven bits of each byte, a sum carries into its top bit and no further.
    let at_least = |bound: u8| (word & !TOPS) + ONES * u64::from(0x80 - bound);
    let mut members = 0;
    for (low, high) in ranges {
        members |= at_least(low) & !at_least(high + 1) & !word;
    }
    let found = TOPS & if inside { members } else { !members };
    if found == 0 { None } else { Some(found.trailing_zeros() as usize / 8) }
}
