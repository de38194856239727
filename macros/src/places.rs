//! Finds the tokens of an imported file in its text. rustc gives them all one span.

use foresee_grammar::diagnostic::Location;
use foresee_grammar::limits::MAX_BRACKETS;
use foresee_grammar::syntax::TokenLocation;
use proc_macro2::{TokenStream, TokenTree};
use std::rc::Rc;

/// `None` if brackets are nested too deep.
pub fn places(tokens: TokenStream, text: &str, base: usize) -> Option<Rc<[TokenLocation]>> {
    Scan { rest: text, end: base + text.len() }.level(tokens, 0).map(Rc::from)
}

struct Scan<'a> {
    rest: &'a str,
    /// The offset of the end of the text.
    end: usize,
}

impl Scan<'_> {
    fn level(&mut self, tokens: TokenStream, depth: usize) -> Option<Vec<TokenLocation>> {
        let (mut places, mut tokens) = (Vec::new(), tokens.into_iter());
        while let Some(token) = tokens.next().filter(|_| depth <= MAX_BRACKETS) {
            self.skip_blanks();
            if let Some(length) = comment(self.rest) {
                // A doc comment, which is `#`, perhaps `!`, and a group.
                let marks = tokens.by_ref().take_while(|it| !matches!(it, TokenTree::Group(_)));
                places.extend(std::iter::repeat_n(self.take(length), 2 + marks.count()));
            } else if let TokenTree::Group(group) = token {
                let (open, mut inside) = (self.take(1), self.level(group.stream(), depth + 1)?);
                self.skip_blanks();
                let close = self.take(1);
                let location = open.location.to(close.location);
                inside.push(close);
                places.push(TokenLocation { location, inside: inside.into() });
            } else {
                places.push(self.take(token.to_string().len()));
            }
        }
        (depth <= MAX_BRACKETS).then_some(places)
    }

    fn take(&mut self, length: usize) -> TokenLocation {
        let start = self.end - self.rest.len();
        self.rest = self.rest.get(length..).unwrap_or_default();
        let location = Location::Bytes { start, end: self.end - self.rest.len() };
        TokenLocation { location, inside: Rc::default() }
    }

    /// Stops at a token or a doc comment.
    fn skip_blanks(&mut self) {
        loop {
            self.rest = self.rest.trim_start();
            let starts = |marks: &[&str]| marks.iter().any(|it| self.rest.starts_with(it));
            let is_doc =
                starts(&["///", "//!", "/**", "/*!"]) && !starts(&["////", "/***", "/**/"]);
            match comment(self.rest) {
                Some(length) if !is_doc => self.rest = &self.rest[length..],
                _ => return,
            }
        }
    }
}

/// The length of the comment that the text starts with.
fn comment(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    let (mut at, mut open) = (2, usize::from(text.starts_with("/*")));
    (open > 0).then_some(())?;
    while open > 0 {
        (at, open) = match text.as_bytes().get(at..at + 2)? {
            b"/*" => (at + 2, open + 1),
            b"*/" => (at + 2, open - 1),
            _ => (at + 1, open),
        };
    }
    Some(at)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_token_is_found_past_comments() {
        let text = "//! é\n/* a /* b */ */ x // y\n/// z\n( r#\"/*\"# /**/ 'a' ) =>";
        let shown = |place: &TokenLocation| match place.location {
            Location::Bytes { start, end } => &text[start - 7..end - 7],
            _ => "",
        };
        let found = places(text.parse().unwrap(), text, 7).unwrap();
        let group = "( r#\"/*\"# /**/ 'a' )";
        let all = ["//! é", "//! é", "//! é", "x", "/// z", "/// z", group, "=", ">"];
        assert_eq!(found.iter().map(shown).collect::<Vec<_>>(), all);
        assert_eq!(
            found[6].inside.iter().map(shown).collect::<Vec<_>>(),
            ["r#\"/*\"#", "'a'", ")"]
        );
    }
}
