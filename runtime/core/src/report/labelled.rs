//! A diagnostic with the lines that it speaks of, laid out as rustc does.
//!
//! Its fields are public, so any span may come with any text. One that leaves the text is not shown.

use super::{CONTEXT, push};
use crate::error::push_visible;
use crate::source::{BYTE_ORDER_MARK, escaped};
use crate::{Diagnostic, Span};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{Display, Write};

impl Diagnostic {
    /// Formats it for a terminal, as rustc does: the message, the place, and the lines of `source` that it
    /// points at. `source` is the text that was parsed. The result has no colours and no final line break.
    ///
    /// ```
    /// let mut diagnostic = foresee::Diagnostic::new("unknown variable", (4..5).into());
    /// diagnostic.help = Some("declare it first".into());
    /// let report = diagnostic.report("a.txt", "1 + x");
    /// assert!(report.starts_with("error: unknown variable\n --> a.txt:1:5"));
    /// assert!(report.ends_with("help: declare it first"));
    /// ```
    #[must_use]
    pub fn report(&self, file_name: impl Display, source: &str) -> String {
        self.report_as("error", file_name, source)
    }

    /// [`Diagnostic::report`] with another word in place of `error`, as a linter needs.
    ///
    /// ```
    /// let finding = foresee::Diagnostic::new("unused variable", (4..5).into());
    /// assert_eq!(finding.report_as("warning", "a.txt", "let x"), "\
    /// warning: unused variable
    ///  --> a.txt:1:5
    ///   |
    /// 1 | let x
    ///   |     ^");
    /// ```
    #[must_use]
    pub fn report_as(&self, severity: &str, file_name: impl Display, source: &str) -> String {
        self.render(severity, &file_name.to_string(), source.as_bytes(), false)
    }

    /// [`Diagnostic::report`] for a grammar with `#![bytes]`. A byte that is not UTF-8 is shown as `\xFF`.
    ///
    /// ```
    /// let diagnostic = foresee::Diagnostic::new("unknown version", (2..3).into());
    /// assert!(diagnostic.report_bytes("a.zip", b"PK\xFF").contains(r"1 | PK\xFF"));
    /// ```
    #[must_use]
    pub fn report_bytes(&self, file_name: impl Display, source: &[u8]) -> String {
        self.render("error", &file_name.to_string(), source, true)
    }

    fn render(&self, severity: &str, file_name: &str, source: &[u8], is_bytes: bool) -> String {
        let (marks, footer) = self.marks(source);
        let digits = marks.last().map_or(1, |last| line_of(source, last.span.start));
        let margin = " ".repeat(digits.to_string().len());
        let mut out = format!("{}: {}\n{margin}--> ", visible(severity), visible(&self.message));
        out += &visible(file_name);
        if let Some(before) = source.get(..self.span.start) {
            let start = line_start(source, before.len()).min(before.len());
            let counts = |byte: &&u8| is_bytes || !is_continuation(**byte);
            let column = 1 + before[start..].iter().filter(counts).count();
            _ = write!(out, ":{}:{column}", line_of(source, before.len()));
        }
        let (mut rest, mut last_line) = (&marks[..], 0);
        while let [first, ..] = rest {
            let (line, end) =
                (line_of(source, first.span.start), line_end(source, first.span.start));
            let is_near = |mark: &&Mark| mark.span.start <= end.min(first.span.start + 2 * CONTEXT);
            let near;
            (near, rest) = rest.split_at(rest.iter().take_while(is_near).count().max(1));
            if last_line == 0 {
                _ = write!(out, "\n{margin} |");
            } else if line != last_line + 1 {
                out += "\n...";
            }
            last_line = line;
            let (text, rows) = excerpt(source, near);
            out += format!("\n{line:width$} | {text}", width = margin.len()).trim_end();
            rows.iter().for_each(|row| _ = write!(out, "\n{margin} | {row}"));
        }
        for line in footer.iter().flat_map(|it| it.lines()) {
            _ = write!(out, "\n{margin} = {}", visible(line));
        }
        out
    }

    /// What to underline, in the order of the text, and what has no place there.
    fn marks(&self, source: &[u8]) -> (Vec<Mark>, Vec<String>) {
        let mark = |span, sign, text: &str| Mark { span, sign, text: text.into() };
        let mut marks = Vec::from([mark(self.span, '^', "")]);
        for (span, text) in &self.labels {
            if *span == self.span && marks[0].text.is_empty() {
                marks[0].text.clone_from(text);
            } else {
                marks.push(mark(*span, '-', text));
            }
        }
        let mut help = self.help.as_ref().map(|help| format!("help: {help}"));
        if let Some(fix) = &self.fix
            && let Some(help) = help.take_if(|help| !help.as_bytes().contains(&b'\n'))
        {
            let gap = source.get(fix.span.end..self.span.start);
            let is_here = fix.span.touches(self.span)
                || gap.is_some_and(|gap| gap.iter().all(|&byte| byte == b' '));
            if is_here && marks[0].text.is_empty() {
                marks[0].text = help;
            } else {
                marks.push(mark(fix.span, '-', &help));
            }
        }
        // A span of several lines shows its last one too.
        let covered = source.get(self.span.range()).unwrap_or_default().trim_ascii_end();
        if let Some(at) = covered.iter().rposition(|&byte| byte == b'\n') {
            let end = self.span.start + covered.len();
            marks.push(mark((end - covered[at..].trim_ascii_start().len()..end).into(), '^', ""));
        }
        let (mut shown, mut footer) = (Vec::<Mark>::new(), Vec::new());
        for mark in marks {
            if source.get(mark.span.range()).is_some() {
                shown.insert(shown.partition_point(|it| it.span.start <= mark.span.start), mark);
            } else {
                footer.push(mark.text);
            }
        }
        footer.extend(help);
        (shown, footer)
    }
}

struct Mark {
    span: Span,
    sign: char,
    text: String,
}

/// The part of a line around these marks, and the rows to print under it.
fn excerpt(source: &[u8], marks: &[Mark]) -> (String, Vec<String>) {
    let (first, last) = (marks[0].span.start, marks[marks.len() - 1].span.start);
    let (start, end) = (line_start(source, first).min(first), line_end(source, first));
    let boundary = |at: usize| (at..end).find(|&at| !is_continuation(source[at])).unwrap_or(end);
    let from = boundary(first.saturating_sub(CONTEXT).max(start)).min(first);
    let to = boundary((last + CONTEXT).min(end));
    let up_to = |at: usize| {
        let mut text = String::from(if from > start { "…" } else { "" });
        let part = &source[from..at.clamp(from, to.max(from))];
        let width = push(&mut text, &escaped(part.strip_suffix(b"\r").unwrap_or(part)));
        (text, width)
    };
    let (mut signs, mut labels) = (Vec::new(), Vec::new());
    for mark in marks {
        let column = up_to(mark.span.start).1;
        let after = up_to(mark.span.end).1.max(column + 1);
        signs.resize(signs.len().max(after), ' ');
        signs[column..after].iter_mut().filter(|it| **it != '^').for_each(|it| *it = mark.sign);
        labels.extend((!mark.text.is_empty()).then(|| (column, after, visible(&mark.text))));
    }
    let mut rows = Vec::from([String::from_iter(&signs)]);
    if let Some((.., text)) = labels.pop_if(|&mut (_, after, _)| after == signs.len()) {
        _ = write!(rows[0], " {text}");
    }
    let bars = |labels: &[(usize, usize, String)], width: usize| -> String {
        (0..width).map(|at| if labels.iter().any(|it| it.0 == at) { '|' } else { ' ' }).collect()
    };
    rows.extend(labels.last().map(|last| bars(&labels, last.0 + 1)));
    while let Some((column, _, text)) = labels.pop() {
        rows.push(bars(&labels, column) + &text);
    }
    (up_to(to).0 + if to < end { "…" } else { "" }, rows)
}

fn visible(text: &str) -> String {
    let mut shown = String::new();
    text.chars().for_each(|c| push_visible(&mut shown, c));
    shown
}

fn is_continuation(byte: u8) -> bool {
    matches!(byte, 0x80..0xC0)
}

fn line_of(source: &[u8], at: usize) -> usize {
    1 + source[..at].iter().filter(|&&byte| byte == b'\n').count()
}

/// The first line starts after the byte-order mark.
fn line_start(source: &[u8], at: usize) -> usize {
    let mark = BYTE_ORDER_MARK.as_bytes();
    let first = if source.starts_with(mark) { mark.len() } else { 0 };
    source[..at].iter().rposition(|&byte| byte == b'\n').map_or(first, |at| at + 1)
}

fn line_end(source: &[u8], at: usize) -> usize {
    source[at..].iter().position(|&byte| byte == b'\n').map_or(source.len(), |length| at + length)
}
