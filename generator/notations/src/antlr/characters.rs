//! ANTLR's literals and sets of characters.

use crate::cursor::{Cursor, Read};
use crate::diagnostic::Diagnostic;
use crate::expr::{Expr, Kind, Set};
use crate::regex::cases;

#[derive(PartialEq)]
enum Item {
    Code(u32),
    /// A `-` that is not escaped.
    Dash,
    Property(String),
}

/// The code points of the `'…'` here.
pub fn literal(cursor: &mut Cursor) -> Read<Vec<u32>> {
    let (start, mut codes) = (cursor.at, Vec::new());
    for item in items(cursor, '\'')? {
        match (item, codes.last_mut()) {
            (Item::Code(low @ 0xDC00..=0xDFFF), Some(high @ 0xD800..=0xDBFF)) => {
                *high = 0x10000 + ((*high - 0xD800) << 10) + (low - 0xDC00);
            }
            (Item::Code(code), _) => codes.push(code),
            _ => codes.push('-'.into()),
        }
    }
    if codes.is_empty() {
        return Err(Diagnostic::error(cursor.since(start), "a literal cannot be empty"));
    }
    Ok(codes)
}

/// The `[…]` here.
pub fn set(cursor: &mut Cursor) -> Read<Set> {
    let (start, items, mut set) = (cursor.at, items(cursor, ']')?, Set::default());
    let error = |message: &str| Err(Diagnostic::error(cursor.since(start), message));
    let code = |item: &Item| if let Item::Code(code) = item { *code } else { '-'.into() };
    let mut rest = &items[..];
    while let [first, after @ ..] = rest {
        rest = match (first, after) {
            (Item::Property(_), [Item::Dash, _, ..]) | (_, [Item::Dash, Item::Property(_), ..]) => {
                return error("a Unicode property cannot be the end of a range");
            }
            (Item::Property(property), _) => {
                set.properties.push(property.clone());
                after
            }
            (_, [Item::Dash, last, ..]) if code(first) > code(last) => {
                return error("a range in this set runs backwards");
            }
            (_, [Item::Dash, last, after @ ..]) => {
                set.ranges.push((code(first), code(last)));
                after
            }
            _ => {
                set.ranges.push((code(first), code(first)));
                after
            }
        };
    }
    if items.is_empty() { error("a set cannot be empty") } else { Ok(set) }
}

/// What stands between the opening here and `close`.
fn items(cursor: &mut Cursor, close: char) -> Read<Vec<Item>> {
    let (text, mut at, mut items) = (cursor.rest(), 1, Vec::new());
    loop {
        let (item, length) = match text[at..].chars().next() {
            None | Some('\n') => {
                let message = format!("this `{}` is not closed on its line", &text[..1]);
                return Err(Diagnostic::error(cursor.ahead(1), message));
            }
            Some(c) if c == close => break,
            Some('-') => (Item::Dash, 1),
            Some('\\') => escape(&text[at..], close == ']').map_err(|message| {
                Diagnostic::error(cursor.place(cursor.at + at, cursor.at + at + 1), message)
            })?,
            Some(c) => (Item::Code(c.into()), c.len_utf8()),
        };
        items.push(item);
        at += length;
    }
    cursor.take(at + 1);
    Ok(items)
}

/// The escape at the start of the text, and its length.
fn escape(text: &str, is_in_set: bool) -> Result<(Item, usize), String> {
    let braced = || Some(text.get(2..)?.strip_prefix('{')?.split_once('}')?.0);
    let code = match text[1..].chars().next().unwrap_or('\n') {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'b' => '\x08',
        'f' => '\x0C',
        'u' => {
            let (digits, length) =
                braced().map_or((text.get(2..6), 6), |it| (Some(it), it.len() + 4));
            let code = digits.filter(|it| !it.starts_with('+'));
            let code = code.and_then(|it| u32::from_str_radix(it, 16).ok());
            let code = code.filter(|&code| code <= char::MAX.into());
            let fault = r"`\u` takes four hexadecimal digits, or a code point in braces";
            return Ok((Item::Code(code.ok_or(fault)?), length));
        }
        letter @ ('p' | 'P') if is_in_set => {
            let name = braced().ok_or("expected the name of a Unicode property in braces")?;
            let class = property(name)?;
            let class = if letter == 'P' { format!("[^{class}]") } else { class };
            return Ok((Item::Property(class), name.len() + 4));
        }
        c if c.is_ascii_punctuation() => c,
        c => return Err(format!("`\\{}` is no escape of ANTLR", c.escape_debug())),
    };
    Ok((Item::Code(code.into()), 2))
}

fn property(name: &str) -> Result<String, String> {
    let key = loosely(name);
    let class = match key.as_str() {
        "emojipresentation=emojidefault" => r"\p{Emoji_Presentation}",
        "emojipresentation=textdefault" => r"[\p{Emoji}--\p{Emoji_Presentation}]",
        "emojipresentation=text" => r"\P{Emoji}",
        "alnum" => r"\p{Alphabetic}\p{Nd}",
        "blank" => r"\p{Zs}\t",
        "xdigit" => r"\p{Nd}\p{Hex_Digit}",
        "graph" => r"[^\p{White_Space}\p{Cc}\p{Cn}]",
        "print" => r"[^\p{White_Space}\p{Cc}\p{Cn}]\p{Zs}",
        // ANTLR means all of the category Other, where Unicode and `cntrl` mean only `Cc`.
        "control" => r"\p{C}",
        "emojirk" => r"\p{Regional_Indicator}*\#0-9©®™〰〽",
        "emojinrk" => r"[\p{Emoji}--[\p{Regional_Indicator}*\#0-9©®™〰〽]]",
        "zzzz" | "unknown" | "sc=zzzz" | "script=zzzz" | "script=unknown" => r"\p{Cn}\p{Co}",
        "cs" | "surrogate" | "gc=cs" | "generalcategory=cs" | "generalcategory=surrogate" => {
            r"\P{Any}"
        }
        _ => &block(&key).unwrap_or_else(|| format!("\\p{{{name}}}")),
    };
    if regex_syntax::parse(&format!("[{class}]")).is_err() {
        let name = crate::syntax::shortened(name);
        return Err(format!("the Unicode property `{name}` is not known here; write its ranges"));
    }
    Ok(class.to_owned())
}

fn loosely(name: &str) -> String {
    name.to_ascii_lowercase().replace(['_', '-'], "")
}

/// The class for `InThai`, `Block=Thai` or `Blk=Thai`.
fn block(key: &str) -> Option<String> {
    let wanted = ["in", "block=", "blk="].iter().find_map(|prefix| key.strip_prefix(prefix))?;
    include_str!("blocks.txt").lines().skip(1).find_map(|line| {
        let mut words = line.split(' ');
        let (first, last) = (words.next()?, words.next()?);
        words.any(|name| loosely(name) == wanted).then(|| format!(r"[\u{{{first}}}-\u{{{last}}}]"))
    })
}

/// Adds the characters of an expression that is one character or a plain set, and tells whether it is.
pub fn add_to(set: &mut Set, part: &Expr) -> bool {
    match &part.kind {
        Kind::Text { text, .. } if text.chars().count() == 1 => {
            set.ranges.extend(text.chars().map(|c| (c.into(), c.into())));
        }
        Kind::Set(part) if !part.is_negated => {
            set.ranges.extend(&part.ranges);
            set.properties.extend_from_slice(&part.properties);
        }
        _ => return false,
    }
    true
}

/// A choice in which neighbours of one character are one set. Apart, each would be a class of the DFA.
pub fn choice(parts: Vec<Expr>) -> Kind {
    let is_single = |part: &Expr| add_to(&mut Set::default(), part);
    let joined = |run: &[Expr]| {
        let mut set = Set::default();
        let is_set = run.len() > 1 && run.iter().all(|part| add_to(&mut set, part));
        if is_set { Kind::Set(set).at(run[0].location) } else { run[0].clone() }
    };
    Kind::choice(
        parts.chunk_by(|one, other| is_single(one) && is_single(other)).map(joined).collect(),
    )
}

/// Applies `caseInsensitive`. A range gets its other case only if both its ends are of one case.
pub fn ignore_case(body: &mut Expr) {
    body.change(&mut |part| match &mut part.kind {
        Kind::Text { any_case, .. } => *any_case = true,
        Kind::Set(set) => {
            for written in set.ranges.clone() {
                let both =
                    |code: u32| char::from_u32(code).map_or([code; 2], |c| cases(c).map(u32::from));
                let (first, last) = (both(written.0), both(written.1));
                let is_mixed = (first[0] == written.0) != (last[0] == written.1);
                let ranges = [(first[0], last[0]), (first[1], last[1])];
                let [lower, upper] = ranges.map(|(first, last)| last.wrapping_sub(first));
                for range in ranges {
                    if !is_mixed && lower == upper && !set.ranges.contains(&range) {
                        set.ranges.push(range);
                    }
                }
            }
        }
        _ => {}
    });
}
