//! Diagnostics as data. Every stage adds to one list; the macro, the build script and the command
//! only render it.

use crate::collect::CollectVec;
use proc_macro2::Span;

/// A place in a grammar.
#[derive(Clone, Copy, Debug)]
pub enum Location {
    /// From one Rust token to another. A stable macro cannot join spans, so both are kept.
    Tokens { first: Span, last: Span },
    /// Bytes of a file that is not made of Rust tokens. The files of a grammar stand one after
    /// another in one range of offsets, so these also tell the file.
    Bytes { start: usize, end: usize },
    /// The grammar as a whole.
    Whole,
}

impl Location {
    /// From the start of this place to the end of `other`.
    pub fn to(self, other: Self) -> Self {
        match (self, other) {
            (Self::Tokens { first, .. }, Self::Tokens { last, .. }) => Self::Tokens { first, last },
            (Self::Bytes { start, .. }, Self::Bytes { end, .. }) => Self::Bytes { start, end },
            _ => self,
        }
    }

    /// The span to give generated tokens that rustc should blame on this place.
    pub fn span(self) -> Span {
        match self {
            Self::Tokens { first, .. } => first,
            Self::Bytes { .. } | Self::Whole => Span::call_site(),
        }
    }
}

impl From<Span> for Location {
    fn from(span: Span) -> Self {
        Self::Tokens { first: span, last: span }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub location: Location,
    /// May be empty, to mark the place alone.
    pub text: String,
}

/// A line under the snippet, such as `help: …` or `input: …`. The text may have several lines.
#[derive(Clone, Debug)]
pub struct Note {
    pub heading: &'static str,
    pub text: String,
}

/// A change to the grammar's text that a tool can make without asking more.
#[derive(Clone, Debug)]
pub struct Fix {
    /// What it does, as a menu would say it.
    pub title: String,
    /// Their places do not overlap.
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug)]
pub struct Edit {
    /// [`Location::Whole`] is the empty place at the start of the grammar.
    pub location: Location,
    side: Side,
    pub text: String,
}

#[derive(Clone, Copy, Debug)]
enum Side {
    Before,
    Instead,
    After,
}

impl Edit {
    pub fn insert(before: impl Into<Location>, text: impl Into<String>) -> Self {
        Self { location: before.into(), side: Side::Before, text: text.into() }
    }

    pub fn replace(location: impl Into<Location>, text: impl Into<String>) -> Self {
        Self { side: Side::Instead, ..Self::insert(location, text) }
    }

    pub fn append(after: impl Into<Location>, text: impl Into<String>) -> Self {
        Self { side: Side::After, ..Self::insert(after, text) }
    }

    /// Takes the ends of its location, and gives those of what the text replaces.
    pub fn ends<T: Copy>(&self, [start, end]: [T; 2]) -> [T; 2] {
        match self.side {
            Side::Before => [start, start],
            Side::Instead => [start, end],
            Side::After => [end, end],
        }
    }
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    /// Never empty: the first is the primary place.
    pub labels: Vec<Label>,
    pub notes: Vec<Note>,
    /// Each is enough alone, and the best comes first.
    pub fixes: Vec<Fix>,
    /// The trees that the notes `tree 1` and `tree 2` outline, for a page that can draw them.
    pub trees: Box<[Drawing]>,
}

/// The label and the children of each node. The root comes first, and children after their parent.
pub type Drawing = Vec<(String, Vec<usize>)>;

impl Diagnostic {
    pub fn error(location: impl Into<Location>, message: impl Into<String>) -> Self {
        let primary = Label { location: location.into(), text: String::new() };
        Self {
            severity: Severity::Error,
            message: message.into(),
            labels: vec![primary],
            notes: Vec::new(),
            fixes: Vec::new(),
            trees: Box::default(),
        }
    }

    pub fn warning(location: impl Into<Location>, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(location, message) }
    }

    /// Sets the text beside the primary place.
    pub fn here(mut self, text: impl Into<String>) -> Self {
        self.labels[0].text = text.into();
        self
    }

    /// Marks one more place.
    pub fn also(mut self, location: impl Into<Location>, text: impl Into<String>) -> Self {
        self.labels.push(Label { location: location.into(), text: text.into() });
        self
    }

    pub fn footer(mut self, heading: &'static str, text: impl Into<String>) -> Self {
        self.notes.push(Note { heading, text: text.into() });
        self
    }

    pub fn note(self, text: impl Into<String>) -> Self {
        self.footer("note", text)
    }

    pub fn help(self, text: impl Into<String>) -> Self {
        self.footer("help", text)
    }

    pub fn fix(mut self, title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Self {
        self.fixes.push(Fix { title: title.into(), edits: edits.into_iter().collect_vec() });
        self
    }

    /// Asks whether `similar` was meant by the name that is the primary place, and offers to write it.
    pub fn respell(self, similar: &str) -> Self {
        let edit = Edit::replace(self.labels[0].location, similar);
        self.help(format!("did you mean `{similar}`?"))
            .fix(format!("Change to `{similar}`"), [edit])
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

pub fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(Diagnostic::is_error)
}

/// The text with its control and direction characters escaped, so that it stays on one line and in order,
/// and a terminal only shows it.
pub fn escape_controls(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        let is_unseen = matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{200E}' | '\u{200F}' | '\u{061C}' | '\u{FEFF}');
        if c.is_control() || is_unseen {
            shown += &c.escape_default().to_string()
        } else {
            shown.push(c)
        }
    }
    shown
}
