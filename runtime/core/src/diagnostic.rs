//! An error as plain data, for an editor or a renderer.

use crate::Span;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};

/// An error as plain data: its message, its place, related places, a help and a fix.
/// [`Error::diagnostic`](crate::Error::diagnostic) gives one for a parse error, and [`Diagnostic::new`] makes your own.
///
/// ```
/// use foresee::{Diagnostic, Fix, Span};
///
/// let diagnostic = Diagnostic {
///     message: "expected `)`, found `;`".into(),
///     span: Span::from(3..4),
///     labels: vec![(Span::from(1..2), "this `(` is never closed".into())],
///     help: Some("insert `)`".into()),
///     fix: Some(Fix { span: Span::from(3..3), text: ")".into() }),
/// };
/// assert_eq!(diagnostic.report("a.txt", "f(1;").to_string(), "\
/// error: expected `)`, found `;`
///  --> a.txt:1:4
///   |
/// 1 | f(1;
///   |  - ^ help: insert `)`
///   |  |
///   |  this `(` is never closed");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Diagnostic {
    /// What is wrong, without the place. For a parse error, it is [`Error::message`](crate::Error::message).
    pub message: String,
    /// Where a person should look. For a missing token, that may be before the error's own span.
    pub span: Span,
    /// Other places that explain the error, such as a bracket that is never closed.
    pub labels: Vec<(Span, String)>,
    /// What to do about it.
    pub help: Option<String>,
    /// An edit that corrects this error, for an editor to apply. A report shows only the `help`.
    pub fix: Option<Fix>,
}

impl Diagnostic {
    /// A diagnostic of your own, such as a type error or a lint, which prints like a parse error.
    /// It has no labels, help or fix until you set those fields.
    ///
    /// ```
    /// let error = foresee::Diagnostic::new("division by zero", (4..9).into());
    /// assert!(error.report("a.txt", "x = 1 / 0").contains("a.txt:1:5"));
    /// ```
    #[must_use]
    pub fn new(message: impl Into<String>, span: Span) -> Self {
        Self { message: message.into(), span, labels: Vec::new(), help: None, fix: None }
    }
}

/// An edit of the text that corrects an error: replace `span` with `text`.
///
/// ```
/// let fix = foresee::Fix { span: (3..3).into(), text: ")".into() };
/// let mut text = String::from("f(1;");
/// text.replace_range(fix.span.range(), &fix.text);
/// assert_eq!(text, "f(1);");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Fix {
    /// The bytes to replace. It is empty for an insertion.
    pub span: Span,
    /// What to put there. It is empty for a removal.
    pub text: String,
}

impl Diagnostic {
    /// The same, this many bytes further on. The sum wraps, so the distance may be backwards.
    pub(crate) fn moved(mut self, distance: usize) -> Self {
        let others = self.labels.iter_mut().map(|label| &mut label.0);
        for span in others.chain(self.fix.as_mut().map(|fix| &mut fix.span)).chain([&mut self.span])
        {
            *span = Span {
                start: span.start.wrapping_add(distance),
                end: span.end.wrapping_add(distance),
            };
        }
        self
    }
}

impl Display for Diagnostic {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl core::error::Error for Diagnostic {}

#[cfg(feature = "miette")]
impl miette::Diagnostic for Diagnostic {
    fn help(&self) -> Option<alloc::boxed::Box<dyn Display + '_>> {
        Some(alloc::boxed::Box::new(self.help.as_ref()?))
    }

    fn labels(&self) -> Option<alloc::boxed::Box<dyn Iterator<Item = miette::LabeledSpan> + '_>> {
        use miette::LabeledSpan;
        let primary = LabeledSpan::new_primary_with_span(None, self.span.range());
        let others = self.labels.iter().map(|(span, text)| LabeledSpan::at(span.range(), text));
        let far_fix = self.fix.as_ref().filter(|fix| !fix.span.touches(self.span));
        let far_fix = far_fix.map(|fix| LabeledSpan::at(fix.span.range(), "the fix goes here"));
        Some(alloc::boxed::Box::new([primary].into_iter().chain(others).chain(far_fix)))
    }
}
