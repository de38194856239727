//! What the reader of a standard says about a file that may not be meant for it.

use crate::diagnostic::Diagnostic;
use crate::syntax::{Grammar, Name};

/// How much in a file speaks for a standard.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// The file is not meant so.
    Against,
    /// Nothing that a course would not write.
    #[default]
    None,
    /// Small classes of characters, which a course grammar can have too.
    Weak,
    /// What a course grammar cannot say, such as white space in a terminal.
    Clear,
    /// A mark of that standard, such as `#x20` or `(/`.
    Strong,
    /// What only a specification has, such as `[ WFC: … ]`.
    Certain,
}

/// What a standard's reader made of a file.
pub struct Attempt {
    /// `None` after an error.
    pub grammar: Option<Grammar>,
    pub diagnostics: Vec<Diagnostic>,
    pub evidence: Evidence,
    /// A word in square brackets, where no mark of the standard tells a class of characters from an optional part.
    pub bracketed_word: Option<Name>,
}

impl Attempt {
    pub fn finish(mut self, diagnostics: &mut Vec<Diagnostic>) -> Option<Grammar> {
        diagnostics.append(&mut self.diagnostics);
        self.grammar
    }
}
