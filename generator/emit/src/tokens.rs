//! Small pieces of Rust: names, numbers and comments made from text, and questions about tokens.

use crate::collect::CollectVec;
use crate::diagnostic::escape_controls;
use crate::syntax::{Words, is_keyword};
use crate::template::quote;
use proc_macro2::{Group, Ident, Literal, Span, TokenStream, TokenTree};

/// An identifier, raw where the word is a keyword in any edition.
pub fn ident(name: &str) -> Ident {
    match name {
        "self" | "Self" | "super" | "crate" | "_" => {
            Ident::new(&format!("{name}_"), Span::call_site())
        }
        _ if is_keyword(name) => Ident::new_raw(name, Span::call_site()),
        _ => Ident::new(name, Span::call_site()),
    }
}

/// The first of `stem`, `stem2`, `stem3` and so on that is free, with `separator` before the number.
pub fn free_name(stem: &str, separator: &str, is_free: &mut dyn FnMut(&str) -> bool) -> String {
    let (mut name, mut number) = (stem.to_owned(), 1);
    while !is_free(&name) {
        number += 1;
        name = format!("{stem}{separator}{number}");
    }
    name
}

/// A number with no suffix, grouped where clippy would find it too long to read.
pub fn number(value: usize) -> Literal {
    let mut digits = value.to_string();
    if digits.len() > 5 {
        for at in (1..=digits.len() - 3).rev().step_by(3) {
            digits.insert(at, '_');
        }
    }
    digits.parse().unwrap_or_else(|_| Literal::usize_unsuffixed(value))
}

/// Rust that the generator has spelled itself, never the user's text. For long lists, a macro is much
/// faster this way than token by token.
pub fn parse(rust: &str) -> TokenStream {
    rust.parse().expect("generated text is made of tokens")
}

/// A doc comment. Control characters and those that reorder text are escaped, as rustc refuses them.
pub fn doc(text: &str) -> TokenStream {
    doc_lines("", text)
}

/// What starts a doc comment that the formatter is to print as a plain comment. Tokens hold no others.
/// It is a noncharacter, which no text of the user's has a reason to hold.
pub const PLAIN_COMMENT: &str = "\u{FDD0}";

pub fn plain_comment(text: &str) -> TokenStream {
    doc_lines(PLAIN_COMMENT, text)
}

fn doc_lines(mark: &str, text: &str) -> TokenStream {
    let lines = text.split('\n').map(|line| {
        format!("{mark}{}{}", if line.is_empty() { "" } else { " " }, escape_controls(line))
    });
    quote!(#(#[doc = #lines])*)
}

/// Markdown that shows the text as it is.
pub fn code_span(text: &str) -> String {
    let text = text.replace('\n', "\\n");
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run + 1);
    let pad = if longest_run == 0 { "" } else { " " };
    format!("{fence}{pad}{text}{pad}{fence}")
}

/// The tokens, shown by rustc at another place.
pub fn located(tokens: TokenStream, place: Span) -> TokenStream {
    let relocate = |mut token: TokenTree| {
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), located(group.stream(), place)).into();
        }
        token.set_span(token.span().located_at(place));
        token
    };
    tokens.into_iter().map(relocate).collect_tokens()
}

/// The expression in a block of its own, in which each pattern is bound to its value.
pub fn with_bindings(
    patterns: &[TokenStream],
    values: &[TokenStream],
    expression: TokenStream,
) -> TokenStream {
    match (patterns, values) {
        ([], _) => expression,
        ([pattern], [value]) => quote!({ let #pattern = #value; #expression }),
        _ => quote!({ let (#(#patterns),*) = (#(#values),*); #expression }),
    }
}

/// A field in a struct expression, in its short form where it has one.
pub fn field(name: &str, value: TokenStream) -> TokenStream {
    let name = ident(name);
    if name == value.to_string() { value } else { quote!(#name: #value) }
}

pub fn is_punct(token: Option<&TokenTree>, mark: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == mark)
}

/// Whether any token, however deep, passes the test together with the one before it.
pub fn any(tokens: TokenStream, test: &dyn Fn(Option<&TokenTree>, &TokenTree) -> bool) -> bool {
    let mut before = None;
    tokens.into_iter().any(|token| {
        let passes = test(before.as_ref(), &token)
            || matches!(&token, TokenTree::Group(group) if any(group.stream(), test));
        before = Some(token);
        passes
    })
}

pub fn mentions_input(tokens: TokenStream) -> bool {
    any(tokens, &|before, token| {
        is_punct(before, '\'') && matches!(token, TokenTree::Ident(name) if name == "input")
    })
}

/// An identifier without its `r#`.
pub fn text_of(name: &Ident) -> String {
    name.to_string().trim_start_matches("r#").to_owned()
}

/// All identifiers, however deep, but those of lifetimes.
pub fn names(tokens: TokenStream) -> Words {
    let (mut names, mut open) = (Words::default(), vec![tokens]);
    while let Some(tokens) = open.pop() {
        let mut is_lifetime = false;
        for token in tokens {
            match &token {
                TokenTree::Ident(name) if !is_lifetime => _ = names.insert(text_of(name)),
                TokenTree::Group(group) => open.push(group.stream()),
                _ => {}
            }
            is_lifetime = is_punct(Some(&token), '\'');
        }
    }
    names
}
