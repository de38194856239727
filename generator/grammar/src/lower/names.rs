//! Rust names for tokens and rules. docs/grammar.md promises the variants.

use crate::hash::{Map, Set};
use heck::{ToSnakeCase, ToUpperCamelCase};
use std::fmt::Write;
use unicode_ident::{is_xid_continue, is_xid_start};

/// Hands out each name once. A later one gets a number.
#[derive(Default)]
pub struct Unique {
    taken: Set<String>,
    last_number: Map<String, usize>,
}

impl Unique {
    pub fn has(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    pub fn reserve(&mut self, name: &str) {
        self.taken.insert(name.to_owned());
    }

    pub fn take(&mut self, stem: &str) -> String {
        let mut name = stem.to_owned();
        while !self.taken.insert(name.clone()) {
            let number = self.last_number.entry(stem.to_owned()).or_insert(1);
            *number += 1;
            name = format!("{stem}{number}");
        }
        name
    }
}

/// An identifier for any rule name: `E'` is `e_prime`.
pub fn snake_case(name: &str) -> String {
    identifier(&spell_primes(name).to_snake_case(), "rule")
}

/// The method of a view, or the field of an AST, for a label, a rule or a token.
pub fn member_name(written: &str) -> String {
    let is_plain =
        written.chars().all(|c| c == '_' || c.is_ascii_lowercase() || c.is_ascii_digit())
            && written.starts_with(|c: char| !c.is_ascii_digit());
    let name = if is_plain { written.to_owned() } else { snake_case(written) };
    if ["node", "cast", "self", "super", "crate", "_"].contains(&&*name) {
        name + "_"
    } else {
        name
    }
}

/// The variant for a named token or a rule.
pub fn variant(name: &str) -> String {
    match identifier(&spell_primes(name).to_upper_camel_case(), "Named").as_str() {
        "Self" => "Self_".to_owned(),
        other => other.to_owned(),
    }
}

fn spell_primes(name: &str) -> String {
    name.replace('\'', " prime ")
}

fn identifier(text: &str, prefix: &str) -> String {
    let text: String = text.chars().filter(|&c| is_xid_continue(c)).collect();
    if text.starts_with(is_xid_start) { text } else { format!("{prefix}{text}") }
}

/// `KwIf` for a word, and otherwise its characters by name: `EqEq`.
pub fn literal_variant(text: &str) -> String {
    let spelled = crate::spelling::bytes::spelling(text).map(|it| it.replace("\\x", ""));
    if let Some(spelled) = spelled {
        return identifier(&format!("Bytes{spelled}"), "");
    }
    let is_in_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    if text.chars().all(is_in_word)
        && text.trim_start_matches('_').starts_with(|c: char| c.is_ascii_alphabetic())
    {
        return format!("Kw{}", text.to_upper_camel_case());
    }
    let mut name = String::new();
    for piece in text.split_inclusive(|c: char| !c.is_ascii_alphanumeric()) {
        let word = piece.trim_end_matches(|c: char| !c.is_ascii_alphanumeric());
        name += &word.to_upper_camel_case();
        for c in piece[word.len()..].chars() {
            match character_name(c) {
                Some(spelled) => name += spelled,
                None => _ = write!(name, "U{:04X}", u32::from(c)),
            }
        }
    }
    identifier(&name, "Lit")
}

fn character_name(c: char) -> Option<&'static str> {
    Some(match c {
        '!' => "Bang",
        '"' => "Quote",
        '#' => "Hash",
        '$' => "Dollar",
        '%' => "Percent",
        '&' => "Amp",
        '\'' => "Apostrophe",
        '(' => "LParen",
        ')' => "RParen",
        '*' => "Star",
        '+' => "Plus",
        ',' => "Comma",
        '-' => "Minus",
        '.' => "Dot",
        '/' => "Slash",
        ':' => "Colon",
        ';' => "Semi",
        '<' => "Lt",
        '=' => "Eq",
        '>' => "Gt",
        '?' => "Question",
        '@' => "At",
        '[' => "LBracket",
        '\\' => "Backslash",
        ']' => "RBracket",
        '^' => "Caret",
        '_' => "Underscore",
        '`' => "Backtick",
        '{' => "LBrace",
        '|' => "Pipe",
        '}' => "RBrace",
        '~' => "Tilde",
        ' ' => "Space",
        '\t' => "Tab",
        '\n' => "Newline",
        '\r' => "Return",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_is_an_identifier() {
        let literals = ["if", "not_in", "==", "1.5", "_", "#if", "é"].map(literal_variant);
        assert_eq!(
            literals,
            ["KwIf", "KwNotIn", "EqEq", "Lit1Dot5", "Underscore", "HashIf", "U00E9"]
        );
        assert_eq!(
            ["E'", "<stmt>", "[q0,Z]", "+", "1"].map(snake_case),
            ["e_prime", "stmt", "q0_z", "rule", "rule1"]
        );
        assert_eq!(["LONG_STRING", "self", "_1"].map(variant), ["LongString", "Self_", "Named1"]);
    }
}
