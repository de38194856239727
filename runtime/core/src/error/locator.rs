//! Lines and columns.

use crate::source::Source;

/// It moves from each offset to the next, so many that are nearly in order take one pass.
pub struct Locator<'a> {
    text: &'a [u8],
    is_bytes: bool,
    /// The length of the byte-order mark, which has no column.
    skipped: usize,
    at: usize,
    line: usize,
    column: usize,
}

impl<'a> Locator<'a> {
    pub fn new(source: Source<'a>) -> Self {
        let (skipped, is_bytes) = (source.mark_length(), matches!(source, Source::Bytes(..)));
        Self { text: &source.bytes()[skipped..], is_bytes, skipped, at: 0, line: 1, column: 1 }
    }

    /// The line and the column, from 1.
    pub fn place_of(&mut self, offset: usize) -> (usize, usize) {
        let to = offset.saturating_sub(self.skipped).min(self.text.len());
        let from = core::mem::replace(&mut self.at, to);
        let passed = &self.text[from.min(to)..from.max(to)];
        let lines = count(passed, 0xFF, b'\n');
        let characters =
            |text: &[u8]| text.len() - if self.is_bytes { 0 } else { count(text, 0xC0, 0x80) };
        let last_line = self.text[..to].rsplit(|&byte| byte == b'\n');
        self.line = if from < to { self.line + lines } else { self.line - lines };
        self.column = match (lines, from < to) {
            (0, true) => self.column + characters(passed),
            (0, false) => self.column - characters(passed),
            _ => 1 + last_line.take(1).map(characters).sum::<usize>(),
        };
        (self.line, self.column)
    }
}

/// The bytes whose bits under the mask are these. One copy serves lines and characters.
#[inline(never)]
fn count(text: &[u8], mask: u8, bits: u8) -> usize {
    text.iter().filter(|&&byte| byte & mask == bits).count()
}

#[cfg(test)]
mod tests {
    #[test]
    fn offsets_may_come_in_any_order() {
        let mut locator = super::Locator::new(super::Source::Characters("\u{FEFF}aé\nbc\nd"));
        let places = [6, 9, 8, 11, 4, 0].map(|offset| locator.place_of(offset));
        assert_eq!(places, [(1, 3), (2, 3), (2, 2), (3, 2), (1, 2), (1, 1)]);
    }
}
