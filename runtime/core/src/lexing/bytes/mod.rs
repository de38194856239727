//! What generated scanners read bytes with.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[path = "sse2.rs"]
mod block;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[path = "neon.rs"]
mod block;
#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
)))]
use word as block;
#[allow(dead_code, reason = "it is tested on every processor, and used only on some")]
mod word;

/// Inclusive ranges of ASCII bytes.
type Ranges<const N: usize> = [(u8, u8); N];

/// The most spaces that are skipped four at a time.
const INDENTATION: usize = 40;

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
    bytes_at(text, at) == Some(bytes)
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
pub fn skip_while<const N: usize>(text: &[u8], mut at: usize, ranges: Ranges<N>) -> usize {
    // A branch can be predicted, where a scan has to be waited for. Many runs end at once.
    if !is_inside(peek(text, at), &ranges) {
        return at;
    }
    // Indentation that fills a block is mostly a multiple of four spaces.
    if is_inside(b' ', &ranges)
        && let Some(ahead) = bytes_at::<INDENTATION>(text, at)
        && follows(ahead, 0, &[b' '; 16])
    {
        let mut spaces = 16;
        while follows(ahead, spaces, b"    ") {
            spaces += 4;
        }
        at += spaces;
        if !is_inside(peek(text, at), &ranges) {
            return at;
        }
    }
    at += 1;
    // Most whole numbers are short.
    if ranges[..] == [(b'0', b'9')] && !peek(text, at).is_ascii_digit() {
        return at;
    }
    find::<N, false>(text, at, ranges)
}

/// The offset of the first byte from `at` that is in one of the ranges, or the end.
#[cfg_attr(not(debug_assertions), inline(always))]
#[must_use]
pub fn skip_until<const N: usize>(text: &[u8], at: usize, ranges: Ranges<N>) -> usize {
    find::<N, true>(text, at, ranges)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn find<const N: usize, const INSIDE: bool>(
    text: &[u8],
    mut at: usize,
    ranges: Ranges<N>,
) -> usize {
    // Most runs end in the first block, which is spared the setting up of a loop.
    if let Some(bytes) = bytes_at(text, at) {
        if let Some(offset) = block::position(bytes, ranges, INSIDE) {
            return at + offset;
        }
        at += block::BYTES;
    }
    while let Some(bytes) = bytes_at(text, at) {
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
fn bytes_at<const N: usize>(text: &[u8], at: usize) -> Option<&[u8; N]> {
    text.get(at..at.wrapping_add(N))?.first_chunk()
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn is_inside(byte: u8, ranges: &[(u8, u8)]) -> bool {
    ranges.iter().any(|&(low, high)| low <= byte && byte <= high)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_of_blanks_ends_at_the_first_other_byte() {
        let blanks = [(b'\t', b'\n'), (b' ', b' ')];
        for length in 0..2 * INDENTATION {
            for tab in 0..=length {
                for after in [0, 1, 2 * INDENTATION] {
                    let mut text = [b' '; 4 * INDENTATION + 1];
                    (text[tab + 1], text[length + 1]) = (b'\t', b'x');
                    let text = &text[..length + 1 + after];
                    assert_eq!(skip_while(text, 1, blanks), length + 1);
                    assert_eq!(skip_while(text, 1, [(b' ', b' ')]), tab + 1);
                    assert_eq!(skip_until(text, 1, [(b'\t', b'\t'), (b'a', b'z')]), tab + 1);
                }
            }
        }
    }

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
