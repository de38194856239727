//! Text as HTML. All that a grammar or an input says passes through [`escape`].

use crate::textbook::grammar::{Grammar, Production, Symbol, Word};

pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// A sentence in which backticks mark code.
pub fn prose(text: &str) -> String {
    let parts = text.split('`').enumerate().map(|(index, part)| match index % 2 {
        0 => escape(part),
        _ => format!("<code>{}</code>", escape(part)),
    });
    parts.collect()
}

pub fn symbol(grammar: &Grammar, symbol: Symbol) -> String {
    match symbol {
        Symbol::Rule(_) => format!("<var>{}</var>", escape(grammar.name(symbol))),
        Symbol::Terminal(terminal) => {
            format!("<kbd>{}</kbd>", escape(grammar.name_ahead(terminal)))
        }
    }
}

pub fn body(grammar: &Grammar, body: &[Symbol]) -> String {
    let symbols: Vec<_> = body.iter().map(|&each| symbol(grammar, each)).collect();
    if symbols.is_empty() { "ε".to_owned() } else { symbols.join(" ") }
}

pub fn production(grammar: &Grammar, production: Production) -> String {
    format!(
        "{} → {}",
        symbol(grammar, Symbol::of_rule(production.rule)),
        body(grammar, grammar.body(production))
    )
}

/// Words of one terminal, and then ε if it is among them.
pub fn set<'a>(grammar: &Grammar, words: impl IntoIterator<Item = &'a Word>) -> String {
    let mut words: Vec<_> = words.into_iter().collect();
    words.sort_by_key(|word| word.is_empty());
    let word = |word: &Word| {
        body(grammar, &word.iter().copied().map(Symbol::Terminal).collect::<Vec<_>>())
    };
    let members: Vec<_> = words.into_iter().map(word).collect();
    if members.is_empty() { "∅".to_owned() } else { members.join(" ") }
}

/// Formatted Rust, with its comments and keywords marked.
pub fn rust(code: &str) -> String {
    const KEYWORDS: &[&str] = &[
        "fn", "let", "mut", "match", "if", "else", "while", "loop", "return", "break", "continue",
        "self",
    ];
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mark = |piece: &str| {
        let word = piece.trim_end_matches(|c| !is_word(c));
        if KEYWORDS.contains(&word) {
            format!("<b>{word}</b>{}", escape(&piece[word.len()..]))
        } else {
            escape(piece)
        }
    };
    let lines = code.lines().map(|line| match line.trim_start().starts_with("//") {
        true => format!("<i>{}</i>\n", escape(line)),
        false => line.split_inclusive(|c| !is_word(c)).map(mark).collect::<String>() + "\n",
    });
    lines.collect()
}
