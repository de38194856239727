//! A file whose name does not tell its notation in, its grammar out.
//!
//! W3C and ISO EBNF have readers of their own, which say how sure they are that the file is theirs.
//! All else is read as a course writes it. A file that such a reader refuses may still open as a course
//! grammar, and then a warning says why. Where a file fits two notations, a warning or the note says
//! which flag gives the other meaning.

use crate::attempt::{Attempt, Evidence};
use crate::bnf::{self, Notation, Options};
use crate::diagnostic::{Diagnostic, Severity, has_errors};
use crate::syntax::{Grammar, Name};
use crate::{iso, w3c};
use std::path::Path;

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
    let (mut attempt, standard) = match given.notation {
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
    if says_ebnf && attempt.evidence == Evidence::Clear {
        attempt.bracketed_word = None;
    }
    let is_overruled = attempt.bracketed_word.is_some() && given.notation.is_some();
    let least = if says_ebnf { Evidence::Weak } else { Evidence::Clear };
    let is_meant = attempt.evidence >= least && !is_overruled;
    if is_read && is_meant || attempt.evidence == Evidence::Certain && !has_extension("bnf") {
        if given.notation.is_none() {
            attempt.diagnostics.extend(doubt_of_standard(&attempt));
        }
        return attempt.finish(diagnostics);
    }
    let fits = is_read && attempt.evidence > Evidence::Against;
    let notation = options.notation.or((fits && says_ebnf).then_some(Notation::Ebnf));
    found.clear();
    let mut course = bnf::read(text, &Options { notation, ..options.clone() }, &mut found);
    let is_likely = attempt.evidence >= Evidence::Strong;
    if course.is_none() && (fits || is_likely || says_ebnf && is_meant) {
        return attempt.finish(diagnostics);
    }
    let reading = course.as_mut().and_then(|it| it.reading.as_mut());
    if let Some(reading) =
        reading.filter(|it| it.starts_with("as EBNF") && given.notation.is_none())
    {
        tell_of_standard(text, &attempt, reading, diagnostics);
    }
    if let Some(error) = attempt.diagnostics.into_iter().find(|it| it.is_error() && is_likely) {
        let note = format!("so the file is not read as {standard} EBNF, but as a course grammar");
        diagnostics.push(Diagnostic { severity: Severity::Warning, ..error }.note(note));
    }
    diagnostics.append(&mut found);
    course
}

/// For a file that a standard's reader takes, a warning if it could well mean something else.
fn doubt_of_standard(attempt: &Attempt) -> Option<Diagnostic> {
    let grammar = attempt.grammar.as_ref()?;
    if let Some(Name { text, location }) = &attempt.bracketed_word {
        let message =
            format!("`{text}` is read as a class of characters, though it could be optional");
        return Some(Diagnostic::warning(*location, message).help(WORD_IN_BRACKETS));
    }
    grammar.is_textbook.then(|| iso::overlap::warning(grammar)).flatten()
}

const WORD_IN_BRACKETS: &str =
    "pass `--notation ebnf` if it is an optional part, or `--notation w3c` if it is a class";

/// For a file that is read as a course's EBNF, says what a standard would read otherwise.
fn tell_of_standard(
    text: &str,
    attempt: &Attempt,
    reading: &mut String,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let is_read = attempt.grammar.is_some();
    match &attempt.bracketed_word {
        Some(Name { text, location }) if is_read => {
            let message =
                format!("`{text}` is read as optional, though it could be a class of characters");
            diagnostics.push(Diagnostic::warning(*location, message).help(WORD_IN_BRACKETS));
        }
        // The word is a rule's name or repeats a letter, so a warning would nearly always be needless.
        Some(Name { text, .. }) => {
            *reading += &format!(" (--notation w3c makes `{text}` a class of characters)");
        }
        None if is_read && attempt.evidence == Evidence::Weak => {
            *reading += " (--notation w3c skips no white space between characters)";
        }
        None if text.contains(r#""\\""#) && iso::read(text, true).grammar.is_some() => {
            *reading += r#" (--notation iso makes `"\\"` two backslashes)"#;
        }
        None => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::Location;

    /// How the file is read, and its messages.
    fn reading(name: &str, text: &str) -> (Option<String>, Vec<String>) {
        let mut found = Vec::new();
        let grammar = read_detected(Path::new(name), text, &Options::default(), &mut found);
        assert_eq!(grammar.is_none(), has_errors(&found), "{text:?}");
        for label in found.iter().flat_map(|it| &it.labels) {
            if let Location::Bytes { start, end } = label.location {
                assert!(text.get(start..end).is_some(), "{text:?}");
            }
        }
        let reading = grammar.map(|it| it.reading.unwrap_or_default());
        (reading, found.into_iter().map(|it| it.message).collect())
    }

    #[test]
    fn each_file_goes_to_its_reader() {
        let (characters, tokens) = ("as W3C EBNF over characters", "as W3C EBNF over tokens");
        for (name, text, wanted) in [
            ("a.bnf", "x ::= 'a'+ [eE] 'b'?", characters),
            ("a.bnf", "x ::= 'a' ' ' 'b'", characters),
            ("a.bnf", "x ::= (Char - '!')*", "as W3C EBNF over characters, with XML's `Char`"),
            ("a.ebnf", "x ::= n ('+' n)*\nn ::= [0-9]+", characters),
            ("a.ebnf", "x ::= DIGIT+ ':' NUMBER\nDIGIT ::= [0-9]\nNUMBER ::= DIGIT+", characters),
            ("a.ebnf", "#![characters]\nx ::= NUM '+' NUM\nNUM ::= [0-9]+", characters),
            ("a.ebnf", "x ::= NUM '+' NUM\nNUM ::= [0-9]+", tokens),
            ("a.bnf", "x ::= n '+' n\n\nProductions for terminals:\n\nn ::= #x30+", tokens),
            ("a.bnf", "x ::= n ('+' n)*\nn ::= [0-9]+", "as EBNF"),
            ("a.ebnf", "x ::= 'a' ( y )\ny ::= 'b'", "as EBNF"),
            ("a.ebnf", "x ::= 'a' [y] [ 'c' ]\ny ::= [0-9]", "as EBNF"),
            ("a.ebnf", "x ::= 'if' NAME [0-9]+", "as EBNF"),
            ("a.ebnf", "E ::= T + E | T\nT ::= ( E ) | [0-9]", "as EBNF"),
            ("a.ebnf", "s = 'a' { 'b' } .", "as EBNF"),
            ("a.ebnf", "S = a S b; S = ;", "with `=` as the arrow"),
            ("a.ebnf", "s = 'a', { 'b' } ;", "as ISO EBNF, with white space skipped"),
            ("a.ebnf", "s = 'a', ' ', 'b' ;", "as ISO EBNF over characters"),
        ] {
            let (found, messages) = reading(name, text);
            assert!(found.as_ref().is_some_and(|it| it.starts_with(wanted)), "{text}: {found:?}");
            assert_eq!(messages, [""; 0], "{text}");
        }
    }

    #[test]
    fn the_user_decides_about_a_word_in_brackets_beside_quoted_white_space() {
        let rule = "s ::= 'a' [id] | ' '";
        let (found, messages) = reading("a.bnf", &format!("#![notation(ebnf)]\n{rule}"));
        assert!(found.is_some_and(|it| !it.contains("W3C")), "{messages:?}");
        let (found, messages) = reading("a.bnf", rule);
        assert!(found.is_some_and(|it| it.starts_with("as W3C")));
        assert!(messages.iter().any(|it| it.contains("could be optional")), "{messages:?}");
        assert_eq!(reading("a.ebnf", rule).1, [""; 0]);
    }

    #[test]
    fn a_word_in_brackets_may_be_of_any_language() {
        for word in ["id", "número", "число"] {
            let (found, messages) = reading("a.bnf", &format!("s ::= 'a' [{word}] 'b'"));
            assert!(found.is_some_and(|it| it.starts_with("as EBNF")), "{word}");
            assert!(messages.iter().any(|it| it.contains("is read as optional")), "{messages:?}");
        }
    }

    #[test]
    fn what_a_standard_forbids_is_named() {
        for (text, opens, message) in [
            ("x ::= ID [^a]", true, "no rule defines `ID`"),
            ("x ::= [^ \\t]", true, "is a backslash and a letter"),
            ("x ::= 'a' y [ VC: Known ]", false, "no rule defines `y`"),
            ("x ::= [#x39-#x30] [ VC: Known ]\n@terminals", false, "runs backwards"),
            ("x ::= #x41 [e] 'b'\ne ::= 'y'", true, "a class of characters or an optional part"),
            ("x ::= #x110000", true, "this is no character"),
            ("x ::= A\n<?TOKENS?>\nA ::= 'a'\nA ::= 'b'", false, "defined twice"),
            ("x ::= A\n<?TOKENS?>\nA ::= 'a' & 'b'", false, "found `&`"),
            ("x ::= A\n@terminals\nA ::= 'a' - [a-z]", false, "leaves nothing"),
            ("x ::= A\n@terminals\nA ::= B - 'b'\nB ::= 'a' B?", false, "calls itself"),
            (
                "x ::= A\n@terminals\nA ::= [http://example.org/#NT-A]",
                false,
                "another specification",
            ),
            ("s = (/ 'a' /) (* open (* shut *) ;", false, "never closed"),
        ] {
            let (found, messages) = reading("a.ebnf", text);
            assert_eq!(found.is_some(), opens, "{text}: {messages:?}");
            assert!(messages.iter().any(|it| it.contains(message)), "{text}: {messages:?}");
        }
    }

    #[test]
    fn any_mix_of_marks_is_read_or_refused_in_place() {
        let shared =
            ["x", "Y", "é", " ", " ", "\n", "\n\n", "|", "(", ")", "-", "'a'", "' '", "''", "'"];
        let w3c = "[a-c]~[^é]~[1] ~#x20~#x~*~+~?~$~[ VC: a]~/* ws: explicit */~\n@terminals\n~@pass ~\nY ::= ";
        let iso = ",~,~(/~/)~(:~:)~[~]~{~}~2 *~? a ?~(*~*)~/~#[prefer]~; Y = ";
        let (mut state, mut opened) = (1u64, 0);
        let mut below = |count: usize| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (state >> 33) as usize % count
        };
        for round in 0..1_500 {
            let (start, own, end) =
                [("x ::= #x41 ", w3c, ""), ("x = (/ 'a' /), ", iso, ";")][round % 2];
            let marks = Vec::from_iter(own.split('~').chain(shared));
            let middle: String = (0..below(9)).map(|_| marks[below(marks.len())]).collect();
            opened += usize::from(reading("a.ebnf", &[start, &middle, end].concat()).0.is_some());
        }
        assert!(opened > 200, "{opened}");
    }
}
