//! An error with its line of the text, and a caret under it.

mod labelled;
mod width;

use crate::Span;
use crate::error::{Error, push_visible};
use crate::source::{BYTE_ORDER_MARK, escaped};
use alloc::string::{String, ToString};
use core::fmt::{self, Display, Formatter};
use width::width;

/// The most characters that are shown before the error, and from it on.
const CONTEXT: usize = 60;

impl<E> Error<E> {
    /// Formats the message, the place, and that line of `source` with a caret. For a fuller report, with
    /// related places and a help, call [`Error::diagnostic`] and then its `report`.
    ///
    /// ```
    /// foresee::grammar! { skip r"\s+"; pub pair = "(" ")"; }
    ///
    /// let text = "( (";
    /// assert_eq!(parse_pair(text).unwrap_err().report("a.txt", text).to_string(), "\
    /// error: expected `)`, found `(`
    ///  --> a.txt:1:3
    ///   |
    /// 1 | ( (
    ///   |   ^");
    /// ```
    #[must_use]
    pub fn report<'a>(&'a self, file_name: impl Display + 'a, source: &'a str) -> impl Display + 'a
    where
        E: Display,
    {
        Report { error: self, file_name, source, span: self.span() }
    }

    /// [`Error::report`] for a grammar with `#![bytes]`. A byte that is not UTF-8 is shown as `\xFF`.
    ///
    /// ```
    /// foresee::grammar! { #![bytes] pub magic = b"PK"; }
    ///
    /// let input = b"PK\xFF";
    /// let report = parse_magic(input).unwrap_err().report_bytes("a.zip", input).to_string();
    /// assert!(report.contains(r"1 | PK\xFF"));
    /// ```
    #[must_use]
    pub fn report_bytes<'a>(
        &'a self,
        file_name: impl Display + 'a,
        source: &[u8],
    ) -> impl Display + 'a
    where
        E: Display,
    {
        // Enough on each side to fill the context with the widest characters.
        let (Span { start, end }, margin) = (self.span(), 4 * (CONTEXT + 2));
        let parts =
            [start.saturating_sub(margin)..start, start..end, end..source.len().min(end + margin)];
        let parts = parts.map(|part| escaped(source.get(part).unwrap_or_default()));
        let span = Span { start: parts[0].len(), end: parts[0].len() + parts[1].len() };
        Report { error: self, file_name, source: parts.concat(), span }
    }
}

struct Report<'a, E, N, S> {
    error: &'a Error<E>,
    file_name: N,
    source: S,
    /// The error's, in `source`.
    span: Span,
}

impl<E: Display, N: Display, S: AsRef<str>> Display for Report<'_, E, N, S> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let Self { error, file_name, source, span } = self;
        write!(f, "error: {}", error.message())?;
        let (line, span, source) = (error.line(), *span, source.as_ref());
        let covered = source.get(span.range()).unwrap_or_default().trim_end();
        let breaks = covered.bytes().filter(|&byte| byte == b'\n').count();
        let digits = (line + breaks).to_string().len();
        let margin = " ".repeat(digits);
        write!(f, "\n{margin}--> {file_name}:{line}:{}", error.column())?;
        // With another text than the one that was parsed, there may be nothing to show.
        let Some((text, carets)) = excerpt(source, span) else { return Ok(()) };
        write!(f, "\n{margin} |\n{line:digits$} | {text}\n{margin} | {carets}")?;

        // A span of several lines shows its last one too.
        let Some((_, last)) = covered.rsplit_once('\n') else { return Ok(()) };
        let end = span.start + covered.len();
        let last = Span { start: end - last.trim_start().len(), end };
        let Some((text, carets)) = excerpt(source, last) else { return Ok(()) };
        let gap = if breaks > 1 { "\n..." } else { "" };
        write!(f, "{gap}\n{} | {text}\n{margin} | {carets}", line + breaks)
    }
}

/// The line around the span, and what to print under it.
fn excerpt(source: &str, span: Span) -> Option<(String, String)> {
    let (before, after) = source.split_at_checked(span.start)?;
    let before = before.strip_prefix(BYTE_ORDER_MARK).unwrap_or(before);
    let from = before
        .char_indices()
        .rev()
        .take(CONTEXT)
        .take_while(|&(_, c)| c != '\n')
        .last()
        .map_or(before.len(), |(at, _)| at);
    let ends_line = |at: usize| {
        ["\n", "\r\n"].iter().any(|end| after[at..].starts_with(end)) || at == after.len()
    };
    let to = after
        .char_indices()
        .take(CONTEXT)
        .take_while(|&(at, _)| !ends_line(at))
        .last()
        .map_or(0, |(at, c)| at + c.len_utf8());

    let mut text =
        String::from(if from == 0 || before[..from].ends_with('\n') { "" } else { "…" });
    let indent = push(&mut text, &before[from..]);
    let (marked, rest) = after[..to].split_at_checked((span.end - span.start).min(to))?;
    let length = push(&mut text, marked) - indent;
    push(&mut text, rest);
    text += if ends_line(to) { "" } else { "…" };
    Some((text, " ".repeat(indent) + &"^".repeat(length.max(1))))
}

/// Gives the columns that the line then takes. A tab becomes spaces, which every terminal agrees on.
fn push(line: &mut String, text: &str) -> usize {
    for c in text.chars() {
        if c == '\t' { line.push_str("    ") } else { push_visible(line, c) }
    }
    line.chars().map(width).sum()
}
