//! The head and the arrow with which a rule starts.

use super::spelling::{self, Piece, bracketed_length, is_bar, is_blank};

/// Arrows that are also common terminals, or stand in titles.
pub const WEAK_ARROWS: [&str; 9] = ["==>", "=>", "⇒", "⟹", ": :=", ":=", "=", "::", ":"];

/// The start of a rule.
#[derive(Clone, Copy)]
pub struct Opening<'a> {
    pub head: Piece<'a>,
    pub arrow: &'static str,
    pub body: Piece<'a>,
}

/// The head and the arrow, if the text starts with one symbol and an arrow. With `phrases`, the head
/// before `=` may have several words.
pub fn opening(text: Piece<'_>, phrases: bool) -> Option<Opening<'_>> {
    let cut = |at: usize, arrow: &'static str| {
        let mut body = text;
        let head = body.take(at).trim();
        body.take(arrow.len());
        let is_one = bracketed_length(head.text, at) == Some(head.text.len())
            || !head.text.contains(|c| is_blank(c) || is_bar(c))
            || phrases && arrow == "=" && spelling::is_phrase(head.text);
        (is_one && !head.text.is_empty()).then_some(Opening { head, arrow, body })
    };
    let strong = spelling::find_arrow(text.text)
        .and_then(|at| cut(at, spelling::arrow_at(&text.text[at..])?))
        .filter(|it| !it.head.text.ends_with('"') || it.head.text.starts_with('"'));
    strong.or_else(|| {
        let name = bracketed_length(text.text, text.text.len()).unwrap_or(0);
        let at = name + text.text[name..].find([':', '=', '⇒', '⟹'])?;
        let opening = cut(at, WEAK_ARROWS.into_iter().find(|it| text.text[at..].starts_with(it))?)?;
        opening
            .head
            .text
            .starts_with(|c: char| c.is_alphabetic() || "<⟨[_".contains(c))
            .then_some(opening)
    })
}
