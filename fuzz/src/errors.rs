//! What docs/errors.md promises of errors, diagnostics and fixes.

use crate::languages::Language;
use foresee::{Error, ErrorKind, Fix};
use std::fmt::Display;

/// The back ends and the tree agree on the first error, and its fix gets the parse past it.
pub fn check(language: &Language, text: &str) {
    let (tokens, errors) = (language.tree)(text);
    assert_eq!(String::from_iter(tokens.iter().map(|it| &text[it.1.range()])), text);
    check_places(&errors, text);
    let plain = language.parse.map(|parse| parse(text));
    // Descent also keeps to a budget of stack, so it may give up sooner.
    if plain.iter().flatten().any(is_limit) {
        return;
    }
    for error in &plain {
        assert_eq!(error.as_ref().map(facts), errors.first().map(facts), "the errors differ");
    }
    let [Some(error), _] = &plain else { return };
    check_places(std::slice::from_ref(error), text);
    let (diagnostic, of_tree) = (error.diagnostic(), errors[0].diagnostic());
    for fix in [&diagnostic.fix, &of_tree.fix].into_iter().flatten() {
        check_fix(language, text, error, fix);
    }
    assert_eq!(diagnostic, of_tree, "the diagnostics differ");
}

/// Every span is in the text and between characters, and each report can be rendered.
pub fn check_places<E: Display>(errors: &[Error<E>], text: &str) {
    assert!(errors.is_sorted_by_key(|it| it.span().start), "the errors are out of order");
    for error in errors {
        let diagnostic = error.diagnostic();
        assert_eq!(diagnostic.message, error.message());
        let others = diagnostic
            .labels
            .iter()
            .map(|it| it.0)
            .chain(diagnostic.fix.as_ref().map(|it| it.span));
        for span in others.chain([error.span(), diagnostic.span]) {
            assert!(text.get(span.range()).is_some(), "{span:?} is no part of the text");
        }
        for report in [error.report("input", text).to_string(), diagnostic.report("input", text)] {
            let is_hidden = |it: char| it.is_control() && !"\n\t".contains(it) || it == '\u{202e}';
            assert!(report.contains('^') && !report.contains(is_hidden), "{report:?}");
        }
    }
}

fn check_fix(language: &Language, text: &str, error: &Error, fix: &Fix) {
    let mut fixed = text.to_owned();
    fixed.replace_range(fix.span.range(), &fix.text);
    let Some(next) = (language.parse[1])(&fixed).filter(|it| !is_limit(it)) else { return };
    let closes_one = error.expected().contains(&&*format!("`{}`", fix.text.trim()));
    if closes_one && matches!(error.kind(), ErrorKind::UnexpectedEnd) {
        return;
    }
    let after_fix = next.span().start.checked_sub(fix.span.start + fix.text.len());
    let in_old_text =
        after_fix.map_or(next.span().start.min(fix.span.start), |it| fix.span.end + it);
    // A token with no text, such as a dedent, starts where the next one does.
    let passes_empty_token = error.span().range().is_empty()
        && next.span() != error.span()
        && !next.span().range().is_empty();
    let least = error.span().start + usize::from(!passes_empty_token);
    assert!(in_old_text >= least, "the fix does not get past `{error}`: {fixed:?} gives `{next}`");
}

pub fn is_limit(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::TooDeep | ErrorKind::TooAmbiguous)
}

fn facts(error: &Error) -> impl PartialEq + std::fmt::Debug {
    (error.span(), error.to_string(), error.expected(), error.is_incomplete())
}
