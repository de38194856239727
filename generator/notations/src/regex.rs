//! An expression over characters as a regular expression, in which a name is `(?&NAME)`.

use super::expr::{Expr, Kind, Set};

/// Nothing matches it.
pub const NOTHING: &str = r"\P{Any}";

pub fn write(expr: &Expr) -> String {
    match &expr.kind {
        Kind::Text { text, any_case: true } if text.chars().any(has_cases) => any_case(text),
        Kind::Text { text, .. } => text.chars().map(|c| character(c, OUTSIDE_CLASS)).collect(),
        Kind::Set(set) => class(set),
        Kind::Name(name) => format!("(?&{name})"),
        Kind::Sequence(parts) => {
            let part = |it: &Expr| grouped(it, matches!(it.kind, Kind::Choice(_)));
            parts.iter().map(part).collect()
        }
        Kind::Choice(parts) if parts.is_empty() => NOTHING.to_owned(),
        Kind::Choice(parts) => parts.iter().map(write).collect::<Vec<_>>().join("|"),
        Kind::Repeat { item, least, most, is_lazy } => {
            let is_one = match &item.kind {
                Kind::Text { text, .. } => text.chars().count() == 1,
                kind => matches!(kind, Kind::Set(_) | Kind::Name(_) | Kind::Any),
            };
            grouped(item, !is_one) + &suffix(*least, *most) + if *is_lazy { "?" } else { "" }
        }
        Kind::Any => "(?s:.)".to_owned(),
        Kind::End => r"\z".to_owned(),
        Kind::Labelled(..) | Kind::Other(_) | Kind::NotAhead(_) | Kind::Adjacent(_) => {
            unreachable!("only a parser rule has these")
        }
        Kind::Except(_) => unreachable!("subtractions are worked out first"),
    }
}

fn suffix(least: u32, most: Option<u32>) -> String {
    match (least, most) {
        (0, Some(1)) => "?".to_owned(),
        (0, None) => "*".to_owned(),
        (1, None) => "+".to_owned(),
        (least, None) => format!("{{{least},}}"),
        (least, Some(most)) if least == most => format!("{{{least}}}"),
        (least, Some(most)) => format!("{{{least},{most}}}"),
    }
}

/// The letter in lower and in upper case, where each is one character.
pub fn cases(c: char) -> [char; 2] {
    let only = |text: String| text.parse().unwrap_or(c);
    [only(c.to_lowercase().collect()), only(c.to_uppercase().collect())]
}

pub fn has_cases(c: char) -> bool {
    cases(c) != [c, c]
}

fn any_case(text: &str) -> String {
    let plain: String = text.chars().map(|c| character(c, OUTSIDE_CLASS)).collect();
    if text.is_ascii() && text.chars().filter(|&c| has_cases(c)).count() > 1 {
        // By Unicode's rules the Kelvin sign is a `k`, and the long s an `s`.
        let flags = if text.contains(['k', 'K', 's', 'S']) { "i-u" } else { "i" };
        return format!("(?{flags}:{plain})");
    }
    let one = |c: char| match cases(c) {
        [lower, upper] if lower != upper => format!("[{lower}{upper}]"),
        _ => character(c, OUTSIDE_CLASS),
    };
    text.chars().map(one).collect()
}

fn grouped(expr: &Expr, needs_group: bool) -> String {
    if needs_group { format!("({})", write(expr)) } else { write(expr) }
}

fn class(set: &Set) -> String {
    let mut inside = String::new();
    for &(first, last) in &set.ranges {
        let first = char::from_u32(first).unwrap_or('\u{E000}');
        let last = char::from_u32(last).unwrap_or('\u{D7FF}');
        if first <= last {
            inside += &character(first, INSIDE_CLASS);
        }
        if first < last {
            inside += "-";
            inside += &character(last, INSIDE_CLASS);
        }
    }
    inside.extend(set.properties.iter().map(String::as_str));
    match (inside.is_empty(), set.is_negated) {
        (true, false) => NOTHING.to_owned(),
        (true, true) => "(?s:.)".to_owned(),
        (false, false) => format!("[{inside}]"),
        (false, true) => format!("[^{inside}]"),
    }
}

const OUTSIDE_CLASS: &str = r"\.+*?()|[]{}^$";
const INSIDE_CLASS: &str = r"\[]^-&~";

fn character(c: char, special: &str) -> String {
    match c {
        '\t' | '\n' | '\r' => c.escape_default().to_string(),
        _ if special.contains(c) => format!("\\{c}"),
        ' '..='~' => c.to_string(),
        // The letters of Latin, Greek and Cyrillic.
        'À'..='я' if has_cases(c) => c.to_string(),
        '\0'..='\u{FF}' => format!("\\x{:02X}", u32::from(c)),
        _ => format!("\\u{{{:X}}}", u32::from(c)),
    }
}
