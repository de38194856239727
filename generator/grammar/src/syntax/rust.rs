//! The user's Rust, which stays tokens: where a type ends, how deep it nests, what it mentions.

use super::Name;
use super::boundaries::at_item;
use super::cursor::{Cursor, Read};
use crate::collect::CollectVec;
use crate::diagnostic::{Diagnostic, Location};
use crate::limits::{MAX_BRACKETS, MAX_EXPRESSION};
use proc_macro2::{Delimiter, Punct, Spacing, TokenStream, TokenTree};

pub type Words = crate::hash::Set<String>;

/// Adds each identifier that could name something in scope: not a field or a method, but also a
/// word inside the braces of a format string.
pub fn collect_words(tokens: TokenStream, words: &mut Words) {
    let mut dots = 0;
    for token in tokens {
        match &token {
            TokenTree::Ident(name) if dots != 1 => {
                words.insert(name.to_string().trim_start_matches("r#").to_owned());
            }
            TokenTree::Group(group) => collect_words(group.stream(), words),
            TokenTree::Literal(literal) => {
                for placeholder in literal.to_string().split('{').skip(1) {
                    let inside = placeholder.split('}').next().unwrap_or_default();
                    let parts = inside.split(|c: char| !c.is_alphanumeric() && c != '_');
                    words.extend(parts.filter(|part| !part.is_empty()).map(str::to_owned));
                }
            }
            TokenTree::Ident(_) | TokenTree::Punct(_) => {}
        }
        dots = match &token {
            TokenTree::Punct(punct) if punct.as_char() == '.' => dots + 1,
            _ => 0,
        };
    }
}

/// How many tokens of a type come before one of these marks outside all `<…>`, or before a `>` that
/// closes nothing.
pub fn extent(tokens: &[TokenTree], ends: &[char]) -> usize {
    let (mut open, mut before) = (0, ' ');
    let is_end = |token: &TokenTree| {
        let mark = if let TokenTree::Punct(punct) = token { punct.as_char() } else { ' ' };
        match (std::mem::replace(&mut before, mark), mark) {
            ('-', '>') => {}
            (_, '<') => open += 1,
            (_, '>') if open > 0 => open -= 1,
            _ => return open == 0 && (mark == '>' || ends.contains(&mark)),
        }
        false
    };
    tokens.iter().position(is_end).unwrap_or(tokens.len())
}

/// Whether the word is a keyword in any edition.
pub fn is_keyword(word: &str) -> bool {
    const KEYWORDS: &[&str] = &[
        "Self", "abstract", "as", "async", "await", "become", "box", "break", "const", "continue",
        "crate", "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if",
        "impl", "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv",
        "pub", "ref", "return", "self", "static", "struct", "super", "trait", "true", "try",
        "type", "typeof", "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
    ];
    KEYWORDS.binary_search(&word).is_ok()
}

/// The name of something to generate.
pub(super) fn item_name(cursor: &mut Cursor) -> Read<Name> {
    let name = cursor.name("a name")?;
    if is_keyword(&name.text) || name.text == "_" {
        return Err(Diagnostic::error(
            name.location,
            format!("`{}` is a keyword of Rust", name.text),
        ));
    }
    Ok(name)
}

/// Checked first, and without recursion, so that every later walk over tokens may recurse. So may a
/// parser of Rust, which also nests for each operator.
pub(super) fn check_nesting(tokens: TokenStream) -> Read<()> {
    // Each level with, if it is Rust, the tokens of the open expressions around it and with its own.
    let mut open = vec![(tokens.into_iter(), None)];
    while let Some((level, lengths)) = open.last_mut() {
        let Some(token) = level.next() else {
            open.pop();
            continue;
        };
        if let Some((around, length)) = lengths {
            let ends_expression =
                matches!(&token, TokenTree::Punct(punct) if matches!(punct.as_char(), ';' | ','));
            *length = if ends_expression { *around } else { *length + 1 };
            if *length > MAX_EXPRESSION {
                return Err(too_long(token.span().into()));
            }
        }
        if let TokenTree::Group(group) = token {
            let is_rust = group.delimiter() != Delimiter::Parenthesis;
            let inside = lengths.map(|(_, length)| (length, length)).or(is_rust.then_some((0, 0)));
            if open.len() > MAX_BRACKETS {
                return Err(too_deep(group.span_open().into()));
            }
            open.push((group.stream().into_iter(), inside));
        }
    }
    Ok(())
}

fn too_long(location: Location) -> Diagnostic {
    Diagnostic::error(
        location,
        format!("this Rust has more than {MAX_EXPRESSION} tokens in one expression or type"),
    )
    .help("move it to a function or a type alias of its own")
}

fn too_deep(location: Location) -> Diagnostic {
    Diagnostic::error(location, format!("brackets are nested more than {MAX_BRACKETS} deep"))
        .help("move the inner part to a rule, a function or a type alias of its own")
}

/// A type. It ends before the first token that cannot be part of one, such as a `=` outside `<…>`.
pub(super) fn ty(cursor: &mut Cursor) -> Read<TokenStream> {
    let start = cursor.position();
    let mut open = 0;
    while let Some(token) = cursor.peek(0) {
        let length = match token {
            _ if cursor.at(";") || cursor.at("|") || cursor.at("::=") => break,
            _ if cursor.position() - start > MAX_EXPRESSION => return Err(too_long(cursor.here())),
            _ if open == 0 && is_whole(cursor.taken_since(start)) && at_item(cursor) => break,
            _ if cursor.at("->") || cursor.at("::") => 2,
            TokenTree::Punct(punct) => {
                match punct.as_char() {
                    '<' if open == MAX_BRACKETS => return Err(too_deep(cursor.here())),
                    '<' => open += 1,
                    '>' if open > 0 => open -= 1,
                    '&' | '\'' | '*' | '+' | '!' | '?' => {}
                    _ if open > 0 => {}
                    _ => break,
                }
                1
            }
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => 1,
            TokenTree::Group(_) if open == 0 && !follows(cursor, start, "!") => break,
            TokenTree::Literal(_) if open == 0 && !follows(cursor, start, "extern") => break,
            _ => 1,
        };
        cursor.advance(length);
    }
    if cursor.position() == start {
        return Err(cursor.expected("a Rust type"));
    }
    if open > 0 {
        return Err(Diagnostic::error(cursor.since(start), "a `<` in this type is never closed"));
    }
    Ok(detached(cursor.taken_since(start)))
}

/// Whether no word can go on with these tokens of a type.
fn is_whole(tokens: &[TokenTree]) -> bool {
    let is =
        |token: &TokenTree, mark| matches!(token, TokenTree::Punct(it) if it.as_char() == mark);
    match tokens {
        [.., before, _] if is(before, '\'') || is(before, '-') => false,
        [.., TokenTree::Ident(word)] => !is_keyword(&word.to_string()),
        [.., TokenTree::Ident(_), last] if is(last, '>') => {
            !tokens.iter().any(|it| matches!(it, TokenTree::Ident(word) if word == "for"))
        }
        _ => false,
    }
}

fn follows(cursor: &Cursor, start: usize, text: &str) -> bool {
    cursor.taken_since(start).last().is_some_and(|last| last.to_string() == text)
}

/// The tokens, with the last one kept from joining whatever is put after it.
pub(super) fn detached(tokens: &[TokenTree]) -> TokenStream {
    let mut tokens = tokens.to_vec();
    if let Some(TokenTree::Punct(last)) = tokens.last_mut() {
        let mut alone = Punct::new(last.as_char(), Spacing::Alone);
        alone.set_span(last.span());
        *last = alone;
    }
    tokens.iter().collect_tokens()
}

/// The same for tokens that differ only in their spacing.
pub fn spelling(tokens: &TokenStream) -> String {
    tokens.to_string().split_whitespace().collect_vec().concat()
}
