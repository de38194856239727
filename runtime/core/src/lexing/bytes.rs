//! What generated scanners read bytes with.

/// Inclusive ranges of ASCII bytes.
type Ranges<const N: usize> = [(u8, u8); N];

/// The byte at `at`. Past the end it is 0xFF, which UTF-8 never holds.
#[inline(always)]
#[must_use]
pub fn peek(text: &[u8], at: usize) -> u8 {
    if at < text.len() { text[at] } else { 0xFF }
}

/// Whether these bytes stand at `at`.
#[inline(always)]
#[must_use]
pub fn follows<const N: usize>(text: &[u8], at: usize, bytes: &[u8; N]) -> bool {
    text.get(at..).and_then(<[u8]>::first_chunk) == Some(bytes)
}

/// The length of the character at `at`, which is not ASCII.
#[inline]
#[must_use]
pub fn char_width(text: &[u8], at: usize) -> usize {
    peek(text, at).leading_ones() as usize
}

/// The offset of the first byte from `at` that is in none of the ranges, or the end.
#[cfg_attr(not(debug_assertions), inline(always))]
#[must_use]
pub fn skip_while<const N: usize>(text: &[u8], at: usize, ranges: Ranges<N>) -> usize {
    // Many runs end at once. A branch can be predicted, where a scan has to be waited for.
    if is_inside(peek(text, at), &ranges) { find::<N, false>(text, at + 1, ranges) } else { at }
}

/// The offset of the first byte from `at` that is in one of the ranges, or the end.
#[cfg_attr(not(debug_assertions), inline(always))]
#[must_use]
pub fn skip_until<const N: usize>(text: &[u8], at: usize, ranges: Ranges<N>) -> usize {
    find::<N, true>(text, at, ranges)
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
use word as block;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use sse2 as block;

#[cfg_attr(not(debug_assertions), inline(always))]
fn find<const N: usize, const INSIDE: bool>(
    text: &[u8],
    mut at: usize,
    ranges: Ranges<N>,
) -> usize {
    // Most runs end in the first block, which is spared the setting up of a loop.
    if let Some(bytes) = block_at(text, at) {
        if let Some(offset) = block::position(bytes, ranges, INSIDE) {
            return at + offset;
        }
        at += block::BYTES;
    }
    while let Some(bytes) = block_at(text, at) {
        if let Some(offset) = block::position(bytes, ranges, INSIDE) {
            return at + offset;
        }
        at += block::BYTES;
    }
    while at < text.len() && is_inside(text[at], &ranges) != INSIDE {
        at += 1;
    }
    at
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn block_at(text: &[u8], at: usize) -> Option<&[u8; block::BYTES]> {
    text.get(at..at.wrapping_add(block::BYTES))?.first_chunk()
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn is_inside(byte: u8, ranges: &[(u8, u8)]) -> bool {
    ranges.iter().any(|&(low, high)| low <= byte && byte <= high)
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2 {
    use core::arch::x86_64::{
        _MM_HINT_T0, _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmpgt_epi8, _mm_loadu_si128,
        _mm_movemask_epi8, _mm_or_si128, _mm_prefetch, _mm_set1_epi8, _mm_setzero_si128,
    };

    pub const BYTES: usize = 16;
    const PREFETCH: usize = 512;

    /// The index of the first byte that is inside the ranges, or else outside them.
    #[inline(always)]
    pub fn position<const N: usize>(
        bytes: &[u8; BYTES],
        ranges: super::Ranges<N>,
        inside: bool,
    ) -> Option<usize> {
        // SAFETY: this module is compiled only where SSE2 is enabled. The one access to memory is a
        // load, which needs no alignment, of the 16 bytes that `bytes` borrows. A prefetch
        // is only a hint, and may be given any address.
        let members = unsafe {
            // Each scan waits for the one before, so the processor does not read far ahead by itself.
            _mm_prefetch::<_MM_HINT_T0>(bytes.as_ptr().wrapping_add(PREFETCH).cast());
            let block = _mm_loadu_si128(bytes.as_ptr().cast());
            let mut members = _mm_setzero_si128();
            let mut index = 0;
            while index < N {
                let (low, high) = (ranges[index].0.cast_signed(), ranges[index].1.cast_signed());
                let in_range = if low == high {
                    _mm_cmpeq_epi8(block, _mm_set1_epi8(low))
                } else {
                    // The sum moves the range to the top of the signed bytes.
                    let moved = _mm_add_epi8(block, _mm_set1_epi8(i8::MAX - high));
                    _mm_cmpgt_epi8(moved, _mm_set1_epi8(i8::MAX - (high - low) - 1))
                };
                members = _mm_or_si128(members, in_range);
                index += 1;
            }
            _mm_movemask_epi8(members)
        };
        let found = if inside { members } else { members ^ 0xFFFF };
        if found == 0 { None } else { Some(found.trailing_zeros() as usize) }
    }
}

#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
mod word {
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
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_judge_every_byte_as_a_comparison_does() {
        let bounds = [0, 1, b'0', b'9', 0x7E, 0x7F];
        let ranges = bounds.iter().flat_map(|&low| bounds.map(|high| (low, high)));
        for (low, high) in ranges.filter(|(low, high)| low <= high) {
            for byte in 0..=u8::MAX {
                let inside = (low..=high).contains(&byte);
                let mut bytes = [if inside { 0xC3 } else { low }; 40];
                let at = usize::from(byte) % bytes.len();
                bytes[at] = byte;
                let skip = if inside { skip_until } else { skip_while };
                assert_eq!(skip(&bytes, 0, [(low, high)]), at);
                assert_eq!(skip(&bytes, at + 1, [(low, high)]), bytes.len());
                let eight = bytes[at / 8 * 8..].first_chunk().unwrap();
                assert_eq!(word::position(eight, [(low, high)], inside), Some(at % 8));
            }
        }
    }
}
