//! Parse errors.

pub mod cause;
mod evidence;
mod locator;
mod message;

pub use evidence::{Evidence, Fault, LongLists, OpenToken};
pub use message::LONGEST_LIST;
pub(crate) use message::{Found, Message, joined, one_of, push_visible, quoted};

use crate::source::Source;
use crate::{Diagnostic, Span};
use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use cause::Cause;
use core::fmt::{self, Debug, Display, Formatter};
use locator::Locator;

/// The error of a `=>?` action, in a grammar without `#![error]`.
pub type ActionError = Box<dyn core::error::Error + Send + Sync>;

/// Why a text was not parsed, and where. `E` is the error type of the grammar's `=>?` actions.
///
/// It prints as one line, and does not borrow the text. [`Error::diagnostic`] adds related places, a help
/// and a fix.
///
/// ```
/// foresee::grammar! { skip r"\s+"; pub list = "[" r"[0-9]+" ** "," "]"; }
///
/// let error = parse_list("[1 2]").unwrap_err();
/// assert_eq!(error.to_string(), "1:4: expected `,` or `]`, found `2`");
/// ```
#[derive(Clone)]
pub struct Error<E = ActionError>(Body<E>);

#[derive(Clone)]
enum Body<E> {
    Own(Box<Inner<E>>),
    /// An unexpected token that says the same as an earlier one. A broken text may have millions.
    Again {
        wording: Wording,
        start: u32,
        line: u32,
        column: u32,
    },
}

#[cfg(target_has_atomic = "ptr")]
type Shared<T> = alloc::sync::Arc<T>;
#[cfg(not(target_has_atomic = "ptr"))]
type Shared<T> = Box<T>;

#[derive(Clone)]
pub struct Wording(Shared<Facts>);

impl Wording {
    /// The same error at this offset.
    pub fn at(&self, start: usize) -> Option<Error<()>> {
        // Its line and column then fit too.
        let start = u32::try_from(start).ok().filter(|&start| start < u32::MAX)?;
        Some(Error(Body::Again { wording: self.clone(), start, line: 1, column: 1 }))
    }
}

#[derive(Clone)]
struct Inner<E> {
    kind: ErrorKind<E>,
    cause: Cause<E>,
    facts: Facts,
}

#[derive(Clone)]
struct Facts {
    span: Span,
    line: usize,
    column: usize,
    expected: Vec<&'static str>,
    message: Message,
    is_incomplete: bool,
    detail: Detail,
}

/// What there is to say beyond the place and the list of expected tokens.
#[derive(Clone)]
pub enum Detail {
    None,
    /// Recovery has a repair at hand, so it works all out at once.
    Advice(Box<Diagnostic>),
    Evidence(Box<Evidence<'static>>),
}

impl Facts {
    fn text(&self) -> String {
        let reworded = match &self.detail {
            Detail::None => None,
            Detail::Advice(advice) => Some(advice.message.clone()),
            Detail::Evidence(evidence) => {
                LongLists::of(evidence.tables).and_then(|code| (code.reword)(evidence))
            }
        };
        reworded.unwrap_or_else(|| self.message.text(&self.expected))
    }
}

/// What went wrong.
///
/// ```
/// use foresee::ErrorKind;
/// foresee::grammar! { pub pair = "(" ")"; }
///
/// let kind = |text| parse_pair(text).unwrap_err().into_kind();
/// assert!(matches!(kind("(("), ErrorKind::UnexpectedToken));
/// assert!(matches!(kind("("), ErrorKind::UnexpectedEnd));
/// assert!(matches!(kind("(?"), ErrorKind::InvalidToken));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind<E = ActionError> {
    /// A token that the grammar does not allow at this place.
    UnexpectedToken,
    /// The text ends too soon.
    UnexpectedEnd,
    /// Text that matches no token, or an unfinished token such as a string without its closing quote.
    InvalidToken,
    /// The input nests more deeply than `#![max_depth]` or `#![max_stack]` allows.
    TooDeep,
    /// The text is too long for a tree: 4 GiB or more.
    TooLarge,
    /// Trying alternatives against the input, or repairing its errors, exceeded the limit on work.
    TooAmbiguous,
    /// A `=>?` action gave this error.
    Action(E),
}

impl<E> Error<E> {
    /// What went wrong.
    ///
    /// ```
    /// foresee::grammar! { skip r"\s+"; pub pair = "(" ")"; }
    ///
    /// assert!(matches!(parse_pair("(").unwrap_err().kind(), foresee::ErrorKind::UnexpectedEnd));
    /// ```
    #[must_use]
    pub fn kind(&self) -> &ErrorKind<E> {
        match &self.0 {
            Body::Own(inner) => &inner.kind,
            Body::Again { .. } => &ErrorKind::UnexpectedToken,
        }
    }

    /// What went wrong, by value, so that you can take an action's error out.
    ///
    /// ```
    /// foresee::grammar! {
    ///     #![error(std::num::ParseIntError)]
    ///     pub byte -> u8 = digits:r"[0-9]+" =>? { digits.parse() };
    /// }
    /// let foresee::ErrorKind::Action(cause) = parse_byte("256").unwrap_err().into_kind() else { panic!() };
    /// assert_eq!(*cause.kind(), std::num::IntErrorKind::PosOverflow);
    /// ```
    #[must_use]
    pub fn into_kind(self) -> ErrorKind<E> {
        match self.0 {
            Body::Own(inner) => inner.kind,
            Body::Again { .. } => ErrorKind::UnexpectedToken,
        }
    }

    /// The token that does not fit, or all that the alternative of a failed action matched.
    ///
    /// ```
    /// foresee::grammar! { skip r"\s+"; pub pair = "(" ")"; }
    ///
    /// assert_eq!(parse_pair("( (").unwrap_err().span().range(), 2..3);
    /// ```
    #[must_use]
    pub fn span(&self) -> Span {
        let span = self.facts().span;
        let Body::Again { start, .. } = self.0 else { return span };
        Span { start: start as usize, end: start as usize + span.range().len() }
    }

    /// The line on which the span starts, from 1.
    ///
    /// ```
    /// foresee::grammar! { skip r"\s+"; pub pair = "(" ")"; }
    ///
    /// assert_eq!(parse_pair("(\n  (").unwrap_err().line(), 2);
    /// ```
    #[must_use]
    pub fn line(&self) -> usize {
        if let Body::Again { line, .. } = self.0 { line as usize } else { self.facts().line }
    }

    /// The column at which the span starts, from 1, in characters, or with `#![bytes]` in bytes.
    ///
    /// ```
    /// foresee::grammar! { skip r"\s+"; pub pair = "(" ")"; }
    ///
    /// assert_eq!(parse_pair("(\n  (").unwrap_err().column(), 3);
    /// ```
    #[must_use]
    pub fn column(&self) -> usize {
        if let Body::Again { column, .. } = self.0 { column as usize } else { self.facts().column }
    }

    /// The tokens that the grammar allows at the error's place, spelt as in a message. The list is
    /// complete even if the message is shorter. It is empty unless this is a syntax error.
    ///
    /// ```
    /// foresee::grammar! { skip r"\s+"; pub list = "[" r"[0-9]+" ** "," "]"; }
    ///
    /// assert_eq!(parse_list("[1 2]").unwrap_err().expected(), ["`,`", "`]`"]);
    /// ```
    #[must_use]
    pub fn expected(&self) -> &[&'static str] {
        &self.facts().expected
    }

    /// What the error says, without its position.
    ///
    /// ```
    /// foresee::grammar! { skip r"\s+"; pub pair = "(" ")"; }
    ///
    /// assert_eq!(parse_pair("((").unwrap_err().message(), "expected `)`, found `(`");
    /// ```
    #[must_use]
    pub fn message(&self) -> String
    where
        E: Display,
    {
        match self.kind() {
            ErrorKind::Action(error) => error.to_string(),
            _ => self.facts().text(),
        }
    }

    /// Whether more input could make the text valid: it ends too soon, or inside a token or a comment.
    /// A REPL then reads another line.
    ///
    /// ```
    /// foresee::grammar! { skip r"\s+"; pub pair = "(" ")"; }
    ///
    /// assert!(parse_pair("(").unwrap_err().is_incomplete());
    /// assert!(!parse_pair(")").unwrap_err().is_incomplete());
    /// ```
    #[must_use]
    pub fn is_incomplete(&self) -> bool {
        self.facts().is_incomplete
    }

    /// The message with every expected token.
    #[doc(hidden)]
    #[must_use]
    pub fn listing(&self) -> String {
        self.facts().message.text(self.expected())
    }

    /// With how far this error is from the one that the detail was made for.
    pub(crate) fn detail(&self) -> (&Detail, usize) {
        (&self.facts().detail, self.span().start.wrapping_sub(self.facts().span.start))
    }

    #[inline(never)]
    fn new(kind: ErrorKind<E>, span: Span, expected: Vec<&'static str>, message: Message) -> Self {
        Self::own(
            kind,
            Facts {
                span,
                line: 1,
                column: 1,
                expected,
                message,
                is_incomplete: false,
                detail: Detail::None,
            },
        )
    }

    fn own(kind: ErrorKind<E>, facts: Facts) -> Self {
        Self(Body::Own(Box::new(Inner { kind, cause: |_| None, facts })))
    }

    fn facts(&self) -> &Facts {
        match &self.0 {
            Body::Own(inner) => &inner.facts,
            Body::Again { wording, .. } => &wording.0,
        }
    }

    fn plain(kind: ErrorKind<E>, span: Span, message: &'static str) -> Self {
        Self::new(kind, span, Vec::new(), Message::Plain(Cow::Borrowed(message)))
    }

    #[inline(never)]
    pub(crate) fn located(mut self, source: Source) -> Self {
        locate(core::slice::from_mut(&mut self), source);
        self
    }

    #[inline(never)]
    pub(crate) fn too_deep(source: Source, span: Span) -> Self {
        Self::unlocated_too_deep(span).located(source)
    }

    #[doc(hidden)]
    pub fn unlocated_too_deep(span: Span) -> Self {
        Self::plain(ErrorKind::TooDeep, span, "nested too deeply")
    }

    #[doc(hidden)]
    pub fn unlocated_too_ambiguous(span: Span) -> Self {
        Self::plain(ErrorKind::TooAmbiguous, span, "the text up to here has too many readings")
    }

    #[doc(hidden)]
    pub fn too_large() -> Self {
        Self::plain(ErrorKind::TooLarge, Span::default(), "the text is too large for a tree")
    }

    #[doc(hidden)]
    pub fn unrepeatable() -> Self {
        Self::plain(
            ErrorKind::InvalidToken,
            Span::default(),
            "a token function gave two answers for one place",
        )
    }

    pub(crate) fn action(source: Source, span: Span, error: E) -> Self {
        Self::plain(ErrorKind::Action(error), span, "").located(source)
    }

    #[doc(hidden)]
    pub fn with_cause(mut self, cause: Cause<E>) -> Self {
        if let Body::Own(inner) = &mut self.0 {
            inner.cause = cause;
        }
        self
    }
}

/// Errors as the table machine makes them: without the user's type, and located all at once.
impl Error<()> {
    #[doc(hidden)]
    pub fn unlocated_action(span: Span) -> Self {
        Self::plain(ErrorKind::Action(()), span, "")
    }

    pub(crate) fn unlocated_syntax(
        source: Source,
        names: &[&'static str],
        expected: &[u16],
        found: Found,
        is_incomplete: bool,
    ) -> (Self, Message) {
        let (span, mut named) = (found.token.span(), Vec::with_capacity(expected.len()));
        for name in expected.iter().map(|&kind| names[usize::from(kind)]) {
            // Tokens may share a `#[name]`.
            if !named.contains(&name) {
                named.push(name);
            }
        }
        let (kind, message) = found.describe(source, names, expected);
        let mut error = Self::new(kind, span, named, message.clone());
        if let Body::Own(inner) = &mut error.0 {
            inner.facts.is_incomplete = is_incomplete;
        }
        (error, message)
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_detail(mut self, detail: Detail) -> Self {
        if let Body::Own(inner) = &mut self.0 {
            inner.facts.detail = detail;
        }
        self
    }

    #[doc(hidden)]
    pub fn wording(&self) -> Option<Wording> {
        (*self.kind() == ErrorKind::UnexpectedToken)
            .then(|| Wording(Shared::new(self.facts().clone())))
    }

    #[doc(hidden)]
    #[inline]
    pub fn with_action<E>(self, action: impl FnOnce() -> Option<E>) -> Option<Error<E>> {
        let inner = match self.0 {
            Body::Own(inner) => inner,
            Body::Again { wording, start, line, column } => {
                return Some(Error(Body::Again { wording, start, line, column }));
            }
        };
        let kind = match inner.kind {
            ErrorKind::UnexpectedToken => ErrorKind::UnexpectedToken,
            ErrorKind::UnexpectedEnd => ErrorKind::UnexpectedEnd,
            ErrorKind::InvalidToken => ErrorKind::InvalidToken,
            ErrorKind::TooDeep => ErrorKind::TooDeep,
            ErrorKind::TooAmbiguous => ErrorKind::TooAmbiguous,
            ErrorKind::TooLarge => ErrorKind::TooLarge,
            ErrorKind::Action(()) => ErrorKind::Action(action()?),
        };
        Some(Error::own(kind, inner.facts))
    }
}

/// Gives each error its line and column, in one pass over the text.
pub fn locate<E>(errors: &mut [Error<E>], source: Source) {
    let mut locator = Locator::new(source);
    for error in errors {
        let place = locator.place_of(error.span().start);
        match &mut error.0 {
            Body::Own(inner) => (inner.facts.line, inner.facts.column) = place,
            Body::Again { line, column, .. } => (*line, *column) = (place.0 as u32, place.1 as u32),
        }
    }
}

impl<E: PartialEq> PartialEq for Error<E> {
    fn eq(&self, other: &Self) -> bool {
        let place = |error: &Self| (error.span(), error.line(), error.column());
        (self.kind(), place(self), self.expected(), &self.facts().message)
            == (other.kind(), place(other), other.expected(), &other.facts().message)
    }
}

impl<E: Eq> Eq for Error<E> {}

impl<E: Display> Display for Error<E> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}:{}: ", self.line(), self.column())?;
        match self.kind() {
            ErrorKind::Action(error) => write!(f, "{error}"),
            _ => f.write_str(&self.facts().text()),
        }
    }
}

impl<E: Debug> Debug for Error<E> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "Error({}:{}: ", self.line(), self.column())?;
        match self.kind() {
            ErrorKind::Action(error) => Debug::fmt(error, f)?,
            _ => f.write_str(&self.facts().text())?,
        }
        f.write_str(")")
    }
}

impl<E: Debug + Display> core::error::Error for Error<E> {
    /// The error of an action, if its type is an error too.
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        let Body::Own(inner) = &self.0 else { return None };
        if let ErrorKind::Action(error) = &inner.kind { (inner.cause)(error) } else { None }
    }
}
