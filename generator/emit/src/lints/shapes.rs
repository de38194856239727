//! Just enough reading of generated tokens to tell their shape.

use crate::syntax::extent;
use crate::template::quote;
use crate::tokens::is_punct;
use proc_macro2::{Delimiter, TokenTree};
use std::collections::BTreeSet;

pub fn text(tokens: &[TokenTree]) -> String {
    quote!(#(#tokens)*).to_string()
}

pub fn is_word(token: Option<&TokenTree>, word: &str) -> bool {
    matches!(token, Some(TokenTree::Ident(name)) if name == word)
}

/// Whether the token at `at` ends a `=>` or a `->`, by the mark that starts it.
pub fn is_arrow(tokens: &[TokenTree], at: usize, mark: char) -> bool {
    is_punct(tokens.get(at), '>') && is_punct(tokens.get(at.wrapping_sub(1)), mark)
}

pub fn starts_type(tokens: &[TokenTree], at: usize) -> bool {
    let is_colon = |at: usize| is_punct(tokens.get(at), ':');
    let is_alone =
        matches!(&tokens[at], TokenTree::Punct(it) if it.spacing() == proc_macro2::Spacing::Alone);
    is_arrow(tokens, at, '-') || (is_colon(at) && is_alone && !is_colon(at.wrapping_sub(1)))
}

/// Whether what follows an `if` reaches a `=>` before a block.
pub fn is_guard(rest: &[TokenTree]) -> bool {
    (0..rest.len()).take_while(|&at| braces(&rest[at]).is_none()).any(|at| is_arrow(rest, at, '='))
}

pub fn braces(token: &TokenTree) -> Option<Vec<TokenTree>> {
    match token {
        TokenTree::Group(it) if it.delimiter() == Delimiter::Brace => {
            Some(Vec::from_iter(it.stream()))
        }
        _ => None,
    }
}

/// The inside of the first block, and what follows it.
pub fn first_block(tokens: &[TokenTree]) -> (Vec<TokenTree>, &[TokenTree]) {
    let mut blocks =
        tokens.iter().enumerate().filter_map(|(at, it)| Some((braces(it)?, &tokens[at + 1..])));
    blocks.next().unwrap_or_default()
}

/// If the tokens are one `if`, whether it has an `else`.
pub fn only_if(tokens: &[TokenTree]) -> Option<bool> {
    let after = first_block(tokens).1;
    let has_else = is_word(after.first(), "else");
    let is_all = after.is_empty() || (has_else && first_block(after).1.is_empty());
    (is_word(tokens.first(), "if") && is_all).then_some(has_else)
}

pub fn attributes_length(item: &[TokenTree]) -> usize {
    2 * item.chunks(2).take_while(|pair| is_punct(pair.first(), '#')).count()
}

pub fn split_items(mut tokens: &[TokenTree]) -> Vec<&[TokenTree]> {
    let mut items = Vec::new();
    while !tokens.is_empty() {
        let ends = |&at: &usize| {
            is_punct(tokens.get(at), ';')
                || (braces(&tokens[at]).is_some() && !is_punct(tokens.get(at + 1), ';'))
        };
        let item;
        (item, tokens) =
            tokens.split_at((0..tokens.len()).find(ends).map_or(tokens.len(), |at| at + 1));
        items.push(item);
    }
    items
}

/// Splits at each comma outside `<…>`.
pub fn split_list(mut tokens: &[TokenTree]) -> Vec<&[TokenTree]> {
    let mut parts = Vec::new();
    while !tokens.is_empty() {
        let length = extent(tokens, &[',']);
        parts.push(&tokens[..length]);
        tokens = tokens.get(length + 1..).unwrap_or_default();
    }
    parts
}

/// Clippy's score: ten for each type, times how deep it stands.
pub fn complexity(ty: &[TokenTree], mut depth: usize) -> usize {
    let mut score = 0;
    for (at, token) in ty.iter().enumerate() {
        match token {
            TokenTree::Group(group) => {
                score += 10 * depth + complexity(&Vec::from_iter(group.stream()), depth + 1)
            }
            TokenTree::Ident(word) if word == "fn" || word == "dyn" => score += 50 * depth,
            TokenTree::Ident(_)
                if is_punct(ty.get(at + 1), ':') || is_punct(ty.get(at.wrapping_sub(1)), '\'') => {}
            TokenTree::Ident(_) => score += 10 * depth,
            TokenTree::Punct(punct) if punct.as_char() == '<' => depth += 1,
            TokenTree::Punct(punct) if punct.as_char() == '>' => depth = (depth - 1).max(1),
            _ => score += 1,
        }
    }
    score
}

pub fn bound_names(tokens: &[TokenTree], names: &mut BTreeSet<String>) {
    for (at, token) in tokens.iter().enumerate() {
        let before = tokens.get(at.wrapping_sub(1));
        match token {
            TokenTree::Group(group) => bound_names(&Vec::from_iter(group.stream()), names),
            TokenTree::Ident(name)
                if is_word(before, "let")
                    || is_word(before, "mut")
                    || (at + 1 < tokens.len()
                        && is_punct(tokens.get(at + 1), ':')
                        && starts_type(tokens, at + 1)) =>
            {
                names.insert(name.to_string());
            }
            _ => {}
        }
    }
}

/// The text with all variables that it declares alike. `input0` is how a table parser names a value.
pub fn without_bound_names(tokens: &[TokenTree]) -> String {
    let (mut names, whole) = (BTreeSet::new(), text(tokens));
    bound_names(tokens, &mut names);
    let is_mark = |c: char| !c.is_alphanumeric() && c != '_';
    let pieces = whole.split_inclusive(is_mark).map(|piece| {
        let word = piece.trim_end_matches(is_mark);
        if names.contains(word) || word.starts_with("input") { &piece[word.len()..] } else { piece }
    });
    pieces.collect()
}
