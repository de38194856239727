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

    /// Where `part` lies in `text`, if it is a slice of it. The text of a token is such a slice, also in
    /// a generated AST. This compares addresses and does not search, so a copy of the text gives `None`.
    ///
    /// ```
    /// use foresee::Span;
    /// foresee::grammar! { pub pair -> (&str, &str) = r"[a-z]+" "=" r"[a-z]+"; }
    ///
    /// let text = "a=a";
    /// let (_, value) = parse_pair(text).unwrap();
    /// assert_eq!(Span::of_slice(value, text), Some(Span::from(2..3)));
    /// assert_eq!(Span::of_slice(&value.to_owned(), text), None);
    /// assert_eq!(Span::of_slice(text, &text[..2]), None);
    /// assert_eq!(Span::of_slice(text, &text[1..]), None);
    /// ```
    #[must_use]
    pub fn of_slice(
        part: &(impl AsRef<[u8]> + ?Sized),
        text: &(impl AsRef<[u8]> + ?Sized),
    ) -> Option<Self> {
        let (part, text) = (part.as_ref(), text.as_ref());
        let start = part.as_ptr().addr().checked_sub(text.as_ptr().addr())?;
        let end = start + part.len();
        (end <= text.len()).then_some(Self { start, end })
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
