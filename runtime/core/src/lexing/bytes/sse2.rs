//! Sixteen bytes at a time, on x86-64.

use core::arch::x86_64::{
    _MM_HINT_T0, _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmpgt_epi8, _mm_loadu_si128, _mm_movemask_epi8,
    _mm_or_si128, _mm_prefetch, _mm_set1_epi8, _mm_setzero_si128,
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
