//! Sixteen bytes at a time, on 64-bit Arm.

use core::arch::aarch64::{
    vcleq_u8, vdupq_n_u8, vget_lane_u64, vld1q_u8, vorrq_u8, vreinterpret_u64_u8,
    vreinterpretq_u16_u8, vshrn_n_u16, vsubq_u8,
};

pub const BYTES: usize = 16;

/// The index of the first byte that is inside the ranges, or else outside them.
#[inline(always)]
pub fn position<const N: usize>(
    bytes: &[u8; BYTES],
    ranges: super::Ranges<N>,
    inside: bool,
) -> Option<usize> {
    // SAFETY: this module is compiled only where NEON is enabled. The one access to memory is a load,
    // which needs no alignment, of the 16 bytes that `bytes` borrows.
    let members = unsafe {
        let block = vld1q_u8(bytes.as_ptr());
        let mut members = vdupq_n_u8(0);
        for (low, high) in ranges {
            let in_range = vcleq_u8(vsubq_u8(block, vdupq_n_u8(low)), vdupq_n_u8(high - low));
            members = vorrq_u8(members, in_range);
        }
        // Narrowing leaves four bits for each byte.
        vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(members))))
    };
    let found = if inside { members } else { !members };
    if found == 0 { None } else { Some(found.trailing_zeros() as usize / 4) }
}
