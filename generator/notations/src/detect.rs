//! A file whose name does not tell its notation in, its grammar out.
//!
//! W3C and ISO EBNF have readers of their own, which say how sure they are that the file is theirs.
//! All else is read as a course writes it. A file that such a reader refuses may still open as a course
//! grammar, and then a warning says why.

use crate::bnf::{self, Notation, Options};
use crate::diagnostic::{Diagnostic, Severity, has_errors};
use crate::syntax::Grammar;
use crate::{iso, w3c};
use std::path::Path;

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
}

impl Attempt {
    fn finish(mut self, diagnostics: &mut Vec<Diagnostic>) -> Option<Grammar> {
        diagnostics.append(&mut self.diagnostics);
        self.grammar
    }
}

/// Gives `None` after an error. Places count from the start of the text.
pub fn read_detected(
    path: &Path,
    text: &str,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Grammar> {
    let mut found = Vec::new();
    let given = options.or_those_in(text, &mut found);
    let is_plain = given.empty.is_none() && given.bar.is_none();
    let (attempt, standard) = match given.notation {
        _ if has_errors(&found) => return bnf::read(text, options, diagnostics),
        Some(Notation::W3c) => return w3c::read(text, true).finish(diagnostics),
        Some(Notation::Iso) => return iso::read(text, true).finish(diagnostics),
        None | Some(Notation::Ebnf) if is_plain => {
            let (w3c, iso) = (w3c::read(text, false), iso::read(text, false));
            if w3c.evidence >= iso.evidence { (w3c, "W3C") } else { (iso, "ISO") }
        }
        _ => return bnf::read(text, options, diagnostics),
    };
    let has_extension = |name| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(name));
    let says_ebnf = has_extension("ebnf") && given.notation.is_none();
    let is_read = attempt.grammar.is_some();
    let is_meant = attempt.evidence >= if says_ebnf { Evidence::Weak } else { Evidence::Clear };
    if is_read && is_meant || attempt.evidence == Evidence::Certain && !has_extension("bnf") {
        return attempt.finish(diagnostics);
    }
    let fits = is_read && attempt.evidence > Evidence::Against;
    let notation = options.notation.or((fits && says_ebnf).then_some(Notation::Ebnf));
    found.clear();
    let course = bnf::read(text, &Options { notation, ..options.clone() }, &mut found);
    let is_likely = attempt.evidence >= Evidence::Strong;
    if course.is_none() && (fits || is_likely || says_ebnf && is_meant) {
        return attempt.finish(diagnostics);
    }
    if let Some(error) = attempt.diagnostics.into_iter().find(|it| it.is_error() && is_likely) {
        let note = format!("so the file is not read as {standard} EBNF, but as a course grammar");
        diagnostics.push(Diagnostic { severity: Severity::Warning, ..error }.note(note));
    }
    diagnostics.append(&mut found);
    course
}
