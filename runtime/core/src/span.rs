use core::ops::Range;

/// A range of bytes in the text that was parsed.
///
/// ```
/// foresee::grammar! { skip " "; pub name -> foresee::Span = "let" span<r"[a-z]+">; }
///
/// assert_eq!(parse_name("let count").unwrap(), foresee::Span { start: 4, end: 9 });
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset just past the last byte.
    pub end: usize,
}

impl Span {
    /// The span as a range, to index the text with.
    ///
    /// ```
    /// let span = foresee::Span::from(4..9);
    /// assert_eq!(&"let count"[span.range()], "count");
    /// ```
    #[must_use]
    pub const fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// Whether the two overlap, or one ends where the other starts.
    pub(crate) fn touches(self, other: Self) -> bool {
        self.start <= other.end && other.start <= self.end
    }

    /// The span of a construct whose first token would start at `start`, where the last token read
    /// ended at `last_end`. A construct that read nothing sits at the end of the token before it.
    #[inline]
    #[doc(hidden)]
    pub fn of_match(start: usize, last_end: usize) -> Self {
        Self { start: start.min(last_end), end: last_end }
    }
}

impl From<Span> for Range<usize> {
    fn from(span: Span) -> Self {
        span.range()
    }
}

impl From<Range<usize>> for Span {
    fn from(Range { start, end }: Range<usize>) -> Self {
        Self { start, end }
    }
}
