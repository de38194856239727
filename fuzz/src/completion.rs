//! Completion against what the parser accepts.

use crate::errors::is_limit;
use crate::languages::Language;
use foresee::ErrorKind;

/// Completes at the end of the text, or at its first NUL.
pub fn check(language: &Language, text: &str) {
    let offset = text.find('\0').unwrap_or(text.len());
    let offer = (language.complete)(text, offset);
    assert!(offer.span.end == offset && text.get(offer.span.range()).is_some(), "{offer:?}");
    assert_eq!(offer, (language.complete)(&text[..offset], usize::MAX), "later text matters");
    assert!(offer.rules == 0 || !offer.tokens.is_empty(), "a rule starts with no token");

    // Only after a blank is each word a token of its own, and only in valid text is the answer exact.
    let before = &text[..offer.span.start];
    if !(before.is_empty() || before.ends_with([' ', '\n'])) {
        return;
    }
    for word in language.words() {
        let longer = format!("{before}{word} ");
        let error = (language.parse[1])(&longer);
        let error_at = error.as_ref().filter(|it| !matches!(it.kind(), ErrorKind::UnexpectedEnd));
        let error_at = error_at.map_or(usize::MAX, |it| it.span().start);
        if error_at < before.len() || error.as_ref().is_some_and(is_limit) {
            return;
        }
        let literal = offer.tokens.iter().any(|it| it.1 == Some(word));
        if error_at == before.len() {
            // Wrong indentation is an error at the word, but not in it.
            let is_in_word = error.is_some_and(|it| it.span().range().len() == word.len());
            assert!(!(literal && is_in_word), "`{word}` is offered, but refused");
        } else if !literal {
            let (tokens, _) = (language.tree)(&longer);
            let token = tokens.iter().find(|it| it.1.range() == (before.len()..longer.len() - 1));
            // Otherwise it is in a comment or a string. A soft keyword may be offered only as a name.
            let Some((kind, _)) = token else { continue };
            let is_name = word.chars().all(char::is_alphabetic);
            let is_offered =
                offer.tokens.iter().any(|it| it.0 == *kind || is_name && it.0 == "Name");
            assert!(is_offered, "`{word}` is accepted, but not offered: {offer:?}");
        }
    }
}
