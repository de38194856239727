//! Text as HTML. All that a grammar or an input says passes through [`escape`].

use crate::textbook::grammar::{Grammar, Production, Symbol, Terminal, Word};

pub const MOST_DIAGNOSTICS: usize = 100;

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

/// A lookahead, which a line does not break.
pub fn word(grammar: &Grammar, word: &[Terminal]) -> String {
    let symbols = body(grammar, &word.iter().copied().map(Symbol::Terminal).collect::<Vec<_>>());
    if word.len() > 1 { format!("<span class=\"word\">{symbols}</span>") } else { symbols }
}

/// The words, with ε last. Commas part them if one has several terminals.
pub fn set<'a>(grammar: &Grammar, words: impl IntoIterator<Item = &'a Word>) -> String {
    let mut words: Vec<_> = words.into_iter().collect();
    words.sort_by_key(|word| word.is_empty());
    let between = if words.iter().any(|word| word.len() > 1) { ", " } else { " " };
    let members: Vec<_> = words.into_iter().map(|it| word(grammar, it)).collect();
    if members.is_empty() { "∅".to_owned() } else { members.join(between) }
}

/// `FIRST`, or `FIRST_2` with its index set low.
pub fn indexed(name: &str, k: usize) -> String {
    if k == 1 { name.to_owned() } else { format!("{name}<sub>{k}</sub>") }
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

pub fn tag(class: &str, text: &str) -> String {
    format!("<span class=\"tag {class}\">{}</span>", escape(text))
}

/// JSON for a script to read. It holds no `<`, so it cannot end its element.
pub fn data(id: &str, value: &serde_json::Value) -> String {
    let json = value.to_string().replace('<', "\\u003c");
    format!("<script type=\"application/json\" id=\"{id}\">{json}</script>")
}

/// A line for each rule, as BNF has it.
pub fn rules(grammar: &Grammar) -> String {
    let rules = (0..grammar.rules.len()).filter(|&it| !grammar.rules[it].alternatives.is_empty());
    let rows = rules.map(|rule| {
        let bodies: Vec<_> = grammar.alternatives(rule).map(|(_, it)| body(grammar, it)).collect();
        format!(
            "<tr><th>{}<td>→<td>{}\n",
            symbol(grammar, Symbol::of_rule(rule)),
            bodies.join(" <b>|</b> ")
        )
    });
    format!(
        "<article class=\"scroll\"><table class=\"bnf\">{}</table></article>",
        rows.collect::<String>()
    )
}

/// A table of plain text. With `mark`, a stepper can mark its rows by number.
pub fn grid<const N: usize>(
    heading: [&str; N],
    rows: &[[String; N]],
    mark: Option<&str>,
) -> String {
    let rows = rows.iter().enumerate().map(|(index, row)| {
        let cells: String = row.iter().map(|it| format!("<td>{}", escape(it))).collect();
        format!(
            "<tr{}>{cells}\n",
            mark.map(|it| format!(" data-mark=\"{it}-{index}\"")).unwrap_or_default()
        )
    });
    format!(
        "<div class=\"scroll\" tabindex=\"0\"><table class=\"sets plain\"><thead><tr><th>{}<tbody>{}</table></div>",
        heading.join("<th>"),
        rows.collect::<String>()
    )
}
