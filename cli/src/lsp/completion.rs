//! What may be written at the cursor. The text there is unfinished, so only the brackets and marks
//! before it tell what is wanted.

use super::attributes;
use super::hover::docs;
use super::outline::{Kind, Spot, Symbol};
use super::reading::scopes;
use foresee_generator::notations::bnf::Notation;
use foresee_workbench::load::pieces::{Piece, PieceKind, pieces};
use gen_lsp_types::{
    CompletionItem, CompletionItemKind, CompletionItemTextEdit, Documentation, TextEdit,
};

/// The words that start an item.
pub const KEYWORDS: &[&str] = &[
    "pub", "token", "skip", "fragment", "mode", "soft", "reserved", "import", "override", "extend",
    "use",
];
pub const BUILT_IN: &[&str] = &["EOF", "ANY", "error", "text", "span", "spanned"];

const ELEMENTS: Wanted = Wanted {
    kinds: &[Kind::Rule, Kind::Token, Kind::Parameter],
    words: BUILT_IN,
    attributes: None,
};

#[derive(Default)]
struct Wanted {
    kinds: &'static [Kind],
    words: &'static [&'static str],
    /// How the attributes that fit start: `#[` or `#![`.
    attributes: Option<&'static str>,
}

impl Wanted {
    fn kinds(kinds: &'static [Kind]) -> Self {
        Self { kinds, ..Self::default() }
    }

    fn words(words: &'static [&'static str]) -> Self {
        Self { words, ..Self::default() }
    }
}

pub fn complete(&Spot { outline, file, offset }: &Spot) -> Vec<CompletionItem> {
    let text = &outline.files[file].text;
    let scopes = scopes(&outline.files[file]);
    let Some(number) = scopes.iter().rposition(|it| it.start <= offset && offset <= it.end) else {
        return Vec::new();
    };
    let is_in_name =
        |c: char| c.is_alphanumeric() || c == '_' || (!outline.is_own_notation && "<-".contains(c));
    let word = text.string[..offset].trim_end_matches(is_in_name).len();
    // A bracket that an earlier item has left open must not count.
    let heads =
        outline.mentions_in(file).filter(|it| it.definition.is_some() && it.place.bytes.end < word);
    let head = heads.rev().find(|it| outline.symbols[it.symbol].kind != Kind::Parameter);
    let start = head.map_or(0, |it| it.place.bytes.start).max(scopes[number].start).min(word);
    let wanted = match outline.is_own_notation {
        true => wanted(&text.string[start..scopes[number].end], word - start),
        false => wanted_in_other_notation(&text.string[..word]),
    };

    let range = text.range(&(word..offset));
    let item = |label: &str, kind| CompletionItem {
        label: label.to_owned(),
        kind: Some(kind),
        text_edit: Some(CompletionItemTextEdit::TextEdit(TextEdit::new(range, label.to_owned()))),
        ..CompletionItem::default()
    };
    let mut is_named = vec![false; outline.symbols.len()];
    outline.mentions.iter().for_each(|it| is_named[it.symbol] |= it.is_name);
    let fits = |symbol: &Symbol| {
        wanted.kinds.contains(&symbol.kind)
            && (symbol.grammar == number || file > 0)
            && (symbol.kind != Kind::Parameter || symbol.owner == head.map(|it| it.symbol))
            && !(wanted.words == BUILT_IN && symbol.head.starts_with("skip "))
    };
    let mut items = Vec::new();
    for (symbol, _) in
        outline.symbols.iter().zip(is_named).filter(|(it, is_named)| *is_named && fits(it))
    {
        let kind = match symbol.kind {
            Kind::Rule => CompletionItemKind::Function,
            Kind::Mode => CompletionItemKind::Module,
            Kind::Parameter => CompletionItemKind::TypeParameter,
            _ => CompletionItemKind::Constant,
        };
        let documentation =
            Some(docs(symbol)).filter(|it| !it.is_empty()).map(Documentation::String);
        items.push(CompletionItem {
            detail: Some(symbol.head.clone()),
            documentation,
            ..item(&symbol.name, kind)
        });
    }
    for word in wanted.words {
        if items.iter().all(|it| it.label != *word) {
            items.push(item(word, CompletionItemKind::Keyword));
        }
    }
    for attribute in wanted
        .attributes
        .into_iter()
        .flat_map(|it| attributes::all(it == "#![", outline.is_own_notation))
    {
        items.push(CompletionItem {
            detail: Some(attribute.example),
            documentation: Some(Documentation::String(attribute.docs)),
            ..item(attribute.name, CompletionItemKind::Property)
        });
    }
    items
}

fn wanted_in_other_notation(before: &str) -> Wanted {
    match ["#![", "#["].into_iter().find(|it| before.ends_with(it)) {
        Some(opening) => Wanted { attributes: Some(opening), ..Wanted::default() },
        None if before.ends_with("#![notation(") => Wanted::words(&Notation::NAMES),
        None if before.ends_with("#![lookahead(") => Wanted::words(&["any"]),
        None => Wanted::kinds(&[Kind::Rule, Kind::Token, Kind::Fragment]),
    }
}

/// `text` starts at a name that is being defined, or with the grammar. The word starts at `at`.
fn wanted(text: &str, at: usize) -> Wanted {
    let mut before: Vec<_> = pieces(text).into_iter().take_while(|it| it.start < at).collect();
    if let Some(last) = before.last().filter(|it| holds(it, at)) {
        let names_pattern = last.kind == PieceKind::Quoted && text[..at].ends_with("(?&");
        return Wanted::kinds(if names_pattern { &[Kind::Fragment, Kind::Token] } else { &[] });
    }
    before.retain(|it| it.kind != PieceKind::Comment);
    let before: Vec<_> = before.iter().map(|it| it.text).collect();
    // The open brackets, and where the item starts that they are in.
    let (mut open, mut item) = (Vec::new(), 0);
    for (index, &text) in before.iter().enumerate() {
        let is_rust = |open: &[usize]| open.iter().any(|&at| before[at] == "{");
        match text {
            // Other braces are those of a mode, or of a count.
            "{" if open.is_empty()
                && !matches!(before[..index], [.., "=", ">"] | [.., ">", "?"]) =>
            {
                item = if index - item <= 2 { index + 1 } else { item };
            }
            "(" | "[" | "{" => open.push(index),
            ")" | "]" | "}" => {
                let ends_attribute = open.pop().is_some() && open.is_empty() && before[item] == "#";
                item = if ends_attribute || index == item { index + 1 } else { item };
            }
            ";" if !is_rust(&open) => (open, item) = (Vec::new(), index + 1),
            _ => {}
        }
    }
    match open.iter().find(|&&at| before[at] != "(") {
        Some(&at) if before[at] == "[" => in_attribute(&before[..at], &before[at + 1..]),
        Some(_) => Wanted::default(),
        None => match before[item..] {
            [] | ["pub"] => Wanted::words(KEYWORDS),
            [.., "override" | "extend"] if before.len() - item <= 2 => Wanted::kinds(&[Kind::Rule]),
            ["soft", .., "as"] | ["reserved", ..] => Wanted::kinds(&[Kind::Token]),
            [.., "#" | "!"] if before[item] == "#" => Wanted::default(),
            ref all if all.contains(&"=") => ELEMENTS,
            _ => Wanted::default(),
        },
    }
}

/// Whether the place is inside a comment or a literal.
fn holds(piece: &Piece, at: usize) -> bool {
    let is_closed =
        piece.text.ends_with(['"', '\'', '#']) && piece.text.matches(['"', '\'']).count() > 1;
    match piece.kind {
        PieceKind::Comment => {
            at <= piece.range().end && (at < piece.range().end || piece.text.starts_with("//"))
        }
        PieceKind::Quoted => at < piece.range().end + usize::from(!is_closed),
        PieceKind::Word | PieceKind::Mark => false,
    }
}

fn in_attribute(before: &[&str], inside: &[&str]) -> Wanted {
    match (before, inside) {
        ([.., "#", "!"], []) => Wanted { attributes: Some("#!["), ..Wanted::default() },
        ([.., "#"], []) => Wanted { attributes: Some("#["), ..Wanted::default() },
        (_, ["push" | "switch", "("]) => {
            Wanted { words: &["main"], ..Wanted::kinds(&[Kind::Mode]) }
        }
        (_, ["copy_of", "("]) => Wanted::kinds(&[Kind::Rule]),
        (_, ["ast", "(", rest @ .., "," | "("]) => {
            match rest.iter().rfind(|it| ["derive", ")"].contains(it)) {
                Some(&"derive") => Wanted::words(&["Eq", "Hash"]),
                _ => Wanted::words(&["owned", "derive"]),
            }
        }
        (_, ["backend", "("]) => Wanted::words(&["descent", "table"]),
        (_, ["lookahead", "("]) => Wanted::words(&["any"]),
        (_, ["prefer", "("]) => Wanted::words(&["always"]),
        (_, ["allow" | "warn" | "deny" | "forbid" | "expect", "("]) => Wanted::words(&["unused"]),
        (_, ["line_ends", "(", _]) => Wanted::words(&["after"]),
        (_, ["line_ends" | "indentation", "(", ..]) => Wanted::kinds(&[Kind::Token]),
        _ => Wanted::default(),
    }
}
