//! Byte offsets to and from the protocol's positions.

use gen_lsp_types::Position;
use std::ops::Range;

const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// What the column of a position counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    fn width(self, c: char) -> usize {
        match self {
            Self::Utf8 => c.len_utf8(),
            Self::Utf16 => c.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

pub struct Text {
    pub string: String,
    /// What the file has, for the edits that add a line.
    pub line_end: &'static str,
    encoding: Encoding,
    line_starts: Vec<usize>,
    /// The columns that were dropped from the start of the first line.
    dropped: usize,
    /// For each character with more bytes than columns: its start, and that surplus summed up to it.
    surpluses: Vec<(usize, usize)>,
}

impl Text {
    pub fn exact(string: String, encoding: Encoding) -> Self {
        let ends =
            string.match_indices(['\n', '\r']).filter(|&(at, _)| !string[at..].starts_with("\r\n"));
        let wide = string.char_indices().filter(|&(_, c)| c.len_utf8() > encoding.width(c));
        let surpluses = wide.scan(0, |sum, (at, c)| {
            *sum += c.len_utf8() - encoding.width(c);
            Some((at, *sum))
        });
        Self {
            line_starts: [0].into_iter().chain(ends.map(|(at, _)| at + 1)).collect(),
            line_end: if string.contains("\r\n") { "\r\n" } else { "\n" },
            surpluses: surpluses.collect(),
            dropped: 0,
            encoding,
            string,
        }
    }

    /// The text as the generator reads a file: with no byte-order mark, and `\n` for each line end.
    /// Positions are still those of the original.
    pub fn plain(&self) -> Self {
        let rest = self.string.strip_prefix(BYTE_ORDER_MARK);
        let string = rest.unwrap_or(&self.string).replace("\r\n", "\n").replace('\r', "\n");
        let dropped = rest.map_or(0, |_| self.encoding.width(BYTE_ORDER_MARK));
        Self { dropped, line_end: self.line_end, ..Self::exact(string, self.encoding) }
    }

    /// A column past the end of its line is that end, and one inside a character is its start.
    pub fn offset(&self, Position { line, character }: Position) -> usize {
        let Some(&start) = self.line_starts.get(line as usize) else { return self.string.len() };
        let mut column = if line == 0 { self.dropped } else { 0 };
        let length = self.string[start..].find(|c| {
            column += self.encoding.width(c);
            c == '\n' || c == '\r' || column > character as usize
        });
        length.map_or(self.string.len(), |length| start + length)
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let columns_before = |offset: usize| {
            let count = self.surpluses.partition_point(|&(at, _)| at < offset);
            offset - self.surpluses[..count].last().map_or(0, |&(_, sum)| sum).min(offset)
        };
        let column = columns_before(offset).saturating_sub(columns_before(self.line_starts[line]));
        Position::new(line as u32, (column + if line == 0 { self.dropped } else { 0 }) as u32)
    }

    pub fn range(&self, bytes: &Range<usize>) -> gen_lsp_types::Range {
        gen_lsp_types::Range::new(self.position(bytes.start), self.position(bytes.end))
    }

    /// Each line with its end, and where it starts.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        let ends = self.line_starts.iter().skip(1).copied().chain([self.string.len()]);
        self.line_starts.iter().zip(ends).map(|(&start, end)| (start, &self.string[start..end]))
    }
}
