//! What the user says about a file, and what the reader says back.

use super::spelling::Piece;
use crate::diagnostic::{Diagnostic, Location, escape_controls};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// Blanks part the symbols, and every mark but the bar is a terminal.
    Bnf,
    /// Each character is a symbol.
    Compact,
    /// Brackets and suffixes group and repeat.
    Ebnf,
    /// The EBNF of XML and of W3C's other specifications.
    W3c,
    /// ISO 14977, over characters.
    Iso,
}

impl Notation {
    pub const NAMES: [&str; 5] = ["bnf", "compact", "ebnf", "w3c", "iso"];

    pub fn named(name: &str) -> Option<Self> {
        let index = Self::NAMES.iter().position(|&each| each == name)?;
        Some([Self::Bnf, Self::Compact, Self::Ebnf, Self::W3c, Self::Iso][index])
    }
}

/// Each overrules what would be detected.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub notation: Option<Notation>,
    /// The symbol that stands for the empty string.
    pub empty: Option<String>,
    /// The symbol that parts alternatives.
    pub bar: Option<String>,
}

pub struct Reading<'a> {
    pub options: &'a Options,
    pub diagnostics: Vec<Diagnostic>,
    /// The kind of file, if it is not the plain one.
    pub kind: Option<&'static str>,
    pub comments: Vec<Location>,
    remarks: Vec<String>,
}

impl<'a> Reading<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self {
            options,
            diagnostics: Vec::new(),
            kind: None,
            comments: Vec::new(),
            remarks: Vec::new(),
        }
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    pub fn warn(&mut self, at: Location, message: impl Into<String>, help: impl Into<String>) {
        self.report(Diagnostic::warning(at, message).help(help));
    }

    pub fn warn_of_one_terminal(&mut self, word: Piece) {
        self.warn(
            word.location(),
            format!("`{}` is read as one terminal", word.text),
            "put spaces between symbols, or pass `--notation compact` to make each character one; \
             `--notation bnf` says that it is one",
        );
    }

    /// Adds a phrase to the note "FILE is read with …", such as "numbered rules".
    pub fn remark(&mut self, remark: impl Into<String>) {
        const MOST: usize = 24;
        let remark = remark.into();
        if self.remarks.len() <= MOST && !self.remarks.contains(&remark) {
            let is_full = self.remarks.len() == MOST;
            self.remarks.push(if is_full { "more".to_owned() } else { remark });
        }
    }

    /// `lines 4 to 6 and 9 skipped as prose`. The numbers are in order.
    pub fn remark_skipped(&mut self, lines: &[usize], what: &str) {
        let runs = lines.chunk_by(|last, next| last + 1 == *next).map(|run| match run {
            [first, .., last] => format!("{first} to {last}"),
            _ => run[0].to_string(),
        });
        let mut runs: Vec<_> = runs.take(13).collect();
        runs.iter_mut().skip(12).for_each(|it| "others".clone_into(it));
        if !lines.is_empty() {
            let plural = if lines.len() > 1 { "s" } else { "" };
            self.remark(format!("line{plural} {} skipped as {what}", listed(&runs)));
        }
    }

    pub fn remark_title(&mut self, line: &str) {
        self.remark(format!("`{}` as a title", line.chars().take(30).collect::<String>()));
    }

    /// `as EBNF, with …`, or `None` for a plain file.
    pub fn summary(&self) -> Option<String> {
        let with = (!self.remarks.is_empty()).then(|| format!("with {}", listed(&self.remarks)));
        let parts: Vec<_> =
            self.kind.map(|kind| format!("as {kind}")).into_iter().chain(with).collect();
        (!parts.is_empty()).then(|| escape_controls(&parts.join(", ")))
    }
}

/// `a, b and c`.
pub fn listed(items: &[String]) -> String {
    match items {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        _ => items.concat(),
    }
}
