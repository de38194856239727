//! Text to Rust tokens, and the grammars among them.

use crate::diagnostic::{Diagnostic, Location};
use crate::syntax::single_quotes;
use proc_macro2::{TokenStream, TokenTree};

/// The text must have no byte-order mark.
pub fn tokens(text: &str) -> Result<TokenStream, Diagnostic> {
    tokens_at(text, 0)
}

/// `base` is the place of the first byte.
pub fn tokens_at(text: &str, base: usize) -> Result<TokenStream, Diagnostic> {
    text.parse().map_err(|error: proc_macro2::LexError| {
        let start = error.span().byte_range().start.min(text.len());
        let rest = text.get(start..).unwrap_or_default();
        let place =
            |length: usize| Location::Bytes { start: base + start, end: base + start + length };
        let first = rest.chars().next().unwrap_or(' ');
        let error =
            |message: &str| Diagnostic::error(place(first.len_utf8().min(rest.len())), message);
        let line = rest.lines().next().unwrap_or_default();
        match first {
            '\'' => match line[1..].split_once('\'') {
                Some((inside, _)) => single_quotes(place(inside.len() + 2), inside),
                None => error("this quote is never closed").help("a literal takes double quotes"),
            },
            '"' => error("this literal is never closed, or has an escape that Rust lacks")
                .help(r#"a regular expression is a raw string: `r"\d+"`"#),
            'r' | 'b' | 'c' => error("this raw string is never closed")
                .help(r##"a pattern that holds `"` is written `r#"…"#`"##),
            '(' | '[' | '{' => error(&format!("this `{first}` is never closed")),
            ')' | ']' | '}' => error(&format!("this `{first}` closes nothing that is open")),
            '/' => error("this comment is never closed"),
            '“' | '”' | '‘' | '’' => {
                error("a literal takes straight double quotes").help("write `\"…\"`")
            }
            '→' | '⟶' => error("expected `=`, found an arrow")
                .help("write `name = …;`, or call the file NAME.bnf if it is textbook BNF"),
            _ => error(&format!(
                "`{}` cannot stand in a grammar outside a literal",
                first.escape_debug()
            )),
        }
    })
}

/// The inside of each `grammar!` in a Rust file, in order.
pub fn grammars_in_rust(file: TokenStream) -> Vec<TokenStream> {
    let (mut found, mut open) = (Vec::new(), vec![file.into_iter()]);
    // How much of `grammar !` the last tokens were.
    let mut seen = 0;
    while let Some(level) = open.last_mut() {
        seen = match level.next() {
            Some(TokenTree::Ident(name)) if name == "grammar" => 1,
            Some(TokenTree::Punct(mark)) if seen == 1 && mark.as_char() == '!' => 2,
            Some(TokenTree::Group(group)) => {
                if seen == 2 {
                    found.push(group.stream())
                } else {
                    open.push(group.stream().into_iter())
                }
                0
            }
            Some(_) => 0,
            None => {
                open.pop();
                0
            }
        };
    }
    found
}
