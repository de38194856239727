//! Byte offsets to and from the lines and columns of editors.

use alloc::vec::Vec;

/// Converts between byte offsets and the positions of the Language Server Protocol: a line and a column of
/// UTF-16 units, both counted from 0. A line ends with `\n`, `\r\n` or `\r`. It does not keep the text.
///
/// ```
/// let lines = foresee::LineIndex::new("one\r\n😀 two");
/// assert_eq!(lines.position(10), (1, 3));
/// assert_eq!(lines.offset(1, 3), 10);
/// assert_eq!(lines.offset(0, 99), 3);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineIndex {
    /// Where each line starts, and where it ends before its line break.
    lines: Vec<(usize, usize)>,
    /// For each character that is not ASCII: where it starts, and where it ends, in bytes and in units.
    wide: Vec<(usize, usize, usize)>,
}

impl LineIndex {
    /// Reads the text once. Each conversion is then a binary search.
    ///
    /// [`LineIndex`] has an example.
    #[must_use]
    pub fn new(text: &str) -> Self {
        let (mut lines, mut wide, mut start, mut units) = (Vec::new(), Vec::new(), 0, 0);
        for (at, c) in text.char_indices() {
            units += c.len_utf16();
            if !c.is_ascii() {
                wide.push((at, at + c.len_utf8(), units));
            } else if c == '\n' && text[..at].ends_with('\r') {
                start = at + 1;
            } else if c == '\n' || c == '\r' {
                lines.push((core::mem::replace(&mut start, at + 1), at));
            }
        }
        lines.push((start, text.len()));
        Self { lines, wide }
    }

    /// The line and the column of a byte offset. An offset inside a character or a line break counts as
    /// the start of that, and an offset past the end of the text counts as the end.
    ///
    /// ```
    /// assert_eq!(foresee::LineIndex::new("one\ntwo").position(5), (1, 1));
    /// ```
    #[must_use]
    pub fn position(&self, offset: usize) -> (u32, u32) {
        let line = self.lines.partition_point(|&(start, _)| start <= offset) - 1;
        let (start, end) = self.lines[line];
        let column = self.units_before(offset.min(end)) - self.units_before(start);
        (line.try_into().unwrap_or(u32::MAX), column.try_into().unwrap_or(u32::MAX))
    }

    /// The offset of a position. A column past its line counts as the line's end, and a line past the text
    /// as the text's end.
    ///
    /// ```
    /// assert_eq!(foresee::LineIndex::new("one\ntwo").offset(1, 1), 5);
    /// ```
    #[must_use]
    pub fn offset(&self, line: u32, column: u32) -> usize {
        let Some(&(start, end)) = self.lines.get(line as usize) else {
            return self.lines[self.lines.len() - 1].1;
        };
        let units = self.units_before(start).saturating_add(column as usize);
        let (before, after) = self.wide.split_at(self.wide.partition_point(|it| it.2 <= units));
        let offset = before.last().map_or(units, |&(_, end, at)| end.saturating_add(units - at));
        after.first().map_or(offset, |next| offset.min(next.0)).min(end)
    }

    fn units_before(&self, offset: usize) -> usize {
        let (before, after) = self.wide.split_at(self.wide.partition_point(|it| it.1 <= offset));
        let offset = after.first().map_or(offset, |next| offset.min(next.0));
        before.last().map_or(offset, |&(_, end, units)| units + (offset - end))
    }
}

#[cfg(test)]
mod tests {
    use super::LineIndex;

    #[test]
    fn every_offset_has_the_position_that_counting_gives() {
        let text = "aé\r\n\n😀b€\r😀😀\nend";
        let lines = LineIndex::new(text);
        for offset in 0..text.len() + 2 {
            let mut floor = (0..=offset).rfind(|&at| text.is_char_boundary(at)).unwrap();
            floor -= usize::from(text[..floor].ends_with('\r') && text[floor..].starts_with('\n'));
            let before = text[..floor].replace("\r\n", "\n").replace('\r', "\n");
            let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
            let (line, column) = (before.matches('\n').count() as u32, column as u32);
            assert_eq!(lines.position(offset), (line, column), "{offset}");
            assert_eq!(lines.offset(line, column), floor, "{offset}");
        }
        let inside_a_pair = lines.offset(2, 1);
        assert_eq!((inside_a_pair, lines.offset(0, u32::MAX), lines.offset(9, 0)), (6, 3, 27));
    }
}
