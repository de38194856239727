//! Lines and columns.

use crate::token::BYTE_ORDER_MARK;

/// It moves from each offset to the next, so many that are nearly in order take one pass.
pub struct Locator<'a> {
    text: &'a [u8],
    /// The length of the byte-order mark, which has no column.
    skipped: usize,
    at: usize,
    line: usize,
    column: usize,
}

impl<'a> Locator<'a> {
    pub fn new(source: &'a [u8]) -> Self {
        let text = source.strip_prefix(BYTE_ORDER_MARK.as_bytes()).unwrap_or(source);
        Self { text, skipped: source.len() - text.len(), at: 0, line: 1, column: 1 }
    }

    /// The line and the column, from 1.
    pub fn place_of(&mut self, offset: usize) -> (usize, usize) {
        let to = offset.saturating_sub(self.skipped).min(self.text.len());
        let from = core::mem::replace(&mut self.at, to);
        let passed = &self.text[from.min(to)..from.max(to)];
        let lines = count(passed, |byte| byte == b'\n');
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

fn characters(text: &[u8]) -> usize {
    count(text, |byte| !matches!(byte, 0x80..0xC0))
}

fn count(text: &[u8], is_counted: impl Fn(u8) -> bool) -> usize {
    text.iter().filter(|&&byte| is_counted(byte)).count()
}

#[cfg(test)]
mod tests {
    #[test]
    fn offsets_may_come_in_any_order() {
        let mut locator = super::Locator::new("\u{FEFF}aé\nbc\nd".as_bytes());
        let places = [6, 9, 8, 11, 4, 0].map(|offset| locator.place_of(offset));
        assert_eq!(places, [(1, 3), (2, 3), (2, 2), (3, 2), (1, 2), (1, 1)]);
    }
}
