//! What a program calls the rules and the terminals. No two get the same name.

use crate::textbook::grammar::Grammar;
use foresee_generator::diagnostic::escape_controls;
use std::collections::HashSet;

/// A function for each rule: `E`, `E_prime` for `E'`, and `if_` for `<if>`.
pub fn functions(grammar: &Grammar, is_reserved: fn(&str) -> bool) -> Vec<String> {
    let given: Vec<_> = grammar.rules.iter().map(|rule| rule.name.clone()).collect();
    distinct(&given, identifier, is_reserved)
}

/// The word that stands for each terminal in the input, where blanks part the tokens.
pub fn words(grammar: &Grammar) -> Vec<String> {
    let word = |name: &str| match escape_controls(name).replace(char::is_whitespace, "_") {
        word if word.is_empty() => "_".to_owned(),
        word => word,
    };
    distinct(&grammar.terminals, word, |_| false)
}

/// The name of each row. Rules and terminals share a stack, so it is none of the words.
pub fn rows(grammar: &Grammar, words: &[String]) -> Vec<String> {
    let given: Vec<_> = grammar.rules.iter().map(|rule| rule.name.clone()).collect();
    let words: HashSet<_> = words.iter().map(String::as_str).collect();
    distinct(&given, escape_controls, |name| words.contains(name))
}

/// A name that needs no change keeps it. Any other gains underscores until it is free.
fn distinct(
    given: &[String],
    adapt: impl Fn(&str) -> String,
    is_reserved: impl Fn(&str) -> bool,
) -> Vec<String> {
    let is_kept = |name: &String| adapt(name) == *name && !is_reserved(name);
    let mut taken: HashSet<_> = given.iter().filter(|name| is_kept(name)).cloned().collect();
    let names = given.iter().map(|name| {
        let mut adapted = adapt(name);
        while !is_kept(name) && (is_reserved(&adapted) || !taken.insert(adapted.clone())) {
            adapted.push('_');
        }
        adapted
    });
    names.collect()
}

fn identifier(name: &str) -> String {
    let mut text = String::new();
    for c in name.chars() {
        match c {
            '\'' => text += "_prime",
            '₀'..='₉' => text.extend(char::from_digit(c as u32 - '₀' as u32, 10)),
            _ if c == '_' || is_letter_or_digit(c) => text.push(c),
            _ if text.ends_with('_') => {}
            _ => text.push('_'),
        }
    }
    // C and Python keep the names that start with an underscore for themselves.
    let text = text.trim_start_matches('_');
    let text = if name.ends_with('_') { text } else { text.trim_end_matches('_') };
    match text.chars().next() {
        None => "rule".to_owned(),
        Some('0'..='9') => format!("rule_{text}"),
        Some(_) => text.to_owned(),
    }
}

/// All four languages allow these in a name, and none of them normalises two into one.
fn is_letter_or_digit(c: char) -> bool {
    let is_listed = matches!(c,
        '0'..='z' | 'À'..='ı' | 'Ĵ'..='ľ' | 'Ł'..='ň' | 'Ŋ'..='ž' | 'Ά'..='ώ' | 'Ѐ'..='џ'
        | 'ぁ'..='ゖ' | 'ァ'..='ヺ' | '一'..='龥' | '가'..='힣');
    is_listed && c.is_alphanumeric()
}

/// Whether a list with blanks between its words has this one.
pub fn is_among(name: &str, list: &str) -> bool {
    list.split_ascii_whitespace().any(|word| word == name)
}
