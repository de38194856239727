//! The text of RFC 5234's notation in, its definitions out.
//!
//! A definition starts wherever a name stands before `=`, so indentation means nothing.

use crate::cursor::{Cursor, Read, too_many_rules};
use crate::diagnostic::{Diagnostic, Location};
use crate::expr::{Expr, Kind, Set};
use crate::limits::{MAX_COUNT, MAX_ELEMENTS, MAX_RULES};
use crate::syntax::Name;

/// A prose value is a name that starts with `<`.
pub struct Definition {
    pub name: Name,
    /// `=/`
    pub adds: bool,
    pub alternatives: Vec<Expr>,
}

pub fn parse(text: &str, base: usize) -> Read<(Vec<Definition>, Vec<Location>)> {
    let (mut cursor, mut definitions) = (Cursor::new(text, base, skip), Vec::new());
    while !cursor.rest().is_empty() {
        let name = name(&mut cursor).ok_or_else(|| cursor.expected("`/`, an element or a rule"))?;
        if definitions.len() == MAX_RULES {
            return Err(too_many_rules(name.location));
        }
        let adds = cursor.eat("=/");
        if !adds {
            cursor.expect("=").map_err(|error| error.help("a rule is `name = elements`"))?;
        }
        definitions.push(Definition { name, adds, alternatives: choice(&mut cursor)? });
    }
    Ok((definitions, cursor.comments))
}

fn skip(cursor: &mut Cursor) {
    loop {
        let blanks = cursor.run(char::is_whitespace);
        cursor.at += blanks.len();
        if cursor.sees(";") {
            cursor.comment(cursor.run(|c| c != '\n').len());
        } else if blanks.contains('\n') && is_page_break(cursor.run(|c| c != '\n')) {
            cursor.at += cursor.run(|c| c != '\n').len();
        } else {
            return;
        }
    }
}

/// Whether it is the last line of a page of an RFC, or the first.
fn is_page_break(line: &str) -> bool {
    let is_number = |word: &str| word.parse::<u32>().is_ok();
    match line.split_whitespace().collect::<Vec<_>>()[..] {
        [.., "[Page", page] => page.strip_suffix(']').is_some_and(is_number),
        ["RFC", number, .., year] => is_number(number) && is_number(year),
        _ => false,
    }
}

fn name(cursor: &mut Cursor) -> Option<Name> {
    let word = cursor.run(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_');
    word.starts_with(|c: char| c.is_ascii_alphabetic()).then(|| Name {
        location: cursor.ahead(word.len()),
        text: cursor.take(word.len()).to_owned(),
    })
}

fn at_definition(cursor: &Cursor) -> bool {
    let mut ahead = Cursor::new(cursor.rest(), 0, skip);
    name(&mut ahead).is_some() && ahead.sees("=")
}

fn choice(cursor: &mut Cursor) -> Read<Vec<Expr>> {
    let mut alternatives = Vec::new();
    while alternatives.is_empty() || cursor.eat("/") {
        let (start, mut parts) = (cursor.at, Vec::new());
        while !cursor.rest().starts_with(['/', ')', ']'])
            && !cursor.rest().is_empty()
            && !at_definition(cursor)
        {
            parts.push(repetition(cursor)?);
        }
        if parts.is_empty() {
            return Err(cursor.expected("an element"));
        }
        alternatives.push(Kind::sequence(parts).at(cursor.since(start)));
    }
    Ok(alternatives)
}

fn count(cursor: &mut Cursor) -> Read<Option<u32>> {
    let digits = cursor.run(|c| c.is_ascii_digit());
    let place = cursor.ahead(digits.len());
    let too_large = || Diagnostic::error(place, format!("a count is at most {MAX_COUNT}"));
    let number = || {
        cursor
            .take(digits.len())
            .parse()
            .ok()
            .filter(|&it| it <= MAX_COUNT as u32)
            .ok_or_else(too_large)
    };
    (!digits.is_empty()).then(number).transpose()
}

fn repetition(cursor: &mut Cursor) -> Read<Expr> {
    let (start, first) = (cursor.at, count(cursor)?);
    let is_list = cursor.eat("#");
    let (least, most) = match first {
        _ if is_list || cursor.eat("*") => (first.unwrap_or(0), count(cursor)?),
        _ => (first.unwrap_or(1), first.or(Some(1))),
    };
    if most.is_some_and(|most| most < least) {
        return Err(Diagnostic::error(cursor.since(start), "the least count is above the most"));
    }
    let item = element(cursor)?;
    let kind = match (least, most) {
        // The item is written twice, which would double with each list inside another.
        _ if is_list && item.size() > MAX_ELEMENTS => {
            let error = Diagnostic::error(item.location, "this item of a list is too large");
            return Err(error.help("move it to a rule of its own"));
        }
        _ if is_list => list(item, least, most),
        // RFC 3986 spells the empty text `0<pchar>`.
        (_, Some(0)) => Kind::Sequence(Vec::new()),
        (1, Some(1)) => item.kind,
        _ => Kind::repeat(item, least, most),
    };
    Ok(kind.at(cursor.since(start)))
}

/// `1#item`, as RFC 9110 section 5.6.1.2 asks a recipient to read it: commas with optional white space
/// part the items, and empty items are passed over and not counted.
fn list(item: Expr, least: u32, most: Option<u32>) -> Kind {
    let location = item.location;
    let repeat =
        |kind: Kind, least, most| Kind::repeat(kind.at(location), least, most).at(location);
    let any_of = |characters: &str| {
        let ranges = characters.chars().map(|c| (c.into(), c.into())).collect();
        repeat(Kind::Set(Set { ranges, ..Set::default() }), 0, None)
    };
    let comma = Kind::characters(&[','.into()]).at(location);
    let commas = Kind::Sequence(vec![any_of(" \t"), comma, any_of(" \t,")]);
    let padding = repeat(commas.clone(), 0, Some(1));
    if most == Some(0) {
        return padding.kind;
    }
    let mut items = vec![item.clone()];
    if most != Some(1) {
        let next = Kind::Sequence(vec![commas.at(location), item]);
        items.push(repeat(next, least.saturating_sub(1), most.map(|it| it - 1)));
    }
    items.push(padding.clone());
    let items = if least == 0 { vec![repeat(Kind::Sequence(items), 0, Some(1))] } else { items };
    Kind::Sequence([vec![padding], items].concat())
}

fn element(cursor: &mut Cursor) -> Read<Expr> {
    let start = cursor.at;
    let error = |cursor: &Cursor, message| Diagnostic::error(cursor.ahead(1), message);
    let kind = match cursor.rest().as_bytes() {
        [bracket @ (b'(' | b'['), ..] => {
            cursor.open()?;
            let inside = Kind::choice(choice(cursor)?);
            cursor.close(if *bracket == b'(' { ")" } else { "]" })?;
            if *bracket == b'(' {
                inside
            } else {
                Kind::repeat(inside.at(cursor.since(start)), 0, Some(1))
            }
        }
        [b'"', ..] => string(cursor, 1, true)?,
        [b'%', b'i' | b'I', b'"', ..] => string(cursor, 3, true)?,
        [b'%', b's' | b'S', b'"', ..] => string(cursor, 3, false)?,
        [b'%', ..] => number(cursor)?,
        [b'<', ..] => {
            let end =
                cursor.rest().find('>').ok_or_else(|| error(cursor, "this `<` is never closed"))?;
            Kind::Name(cursor.take(end + 1).to_owned())
        }
        [b'|', ..] => return Err(error(cursor, "ABNF separates alternatives with `/`")),
        _ => Kind::Name(name(cursor).ok_or_else(|| cursor.expected("an element"))?.text),
    };
    Ok(kind.at(cursor.since(start)))
}

fn string(cursor: &mut Cursor, opening: usize, any_case: bool) -> Read<Kind> {
    let rest = &cursor.rest()[opening..];
    let Some(end) = rest.find(['"', '\n']).filter(|&end| rest[end..].starts_with('"')) else {
        return Err(Diagnostic::error(
            cursor.ahead(opening),
            "this string is not closed on its line",
        ));
    };
    cursor.take(opening + end + 1);
    let text = rest[..end].to_owned();
    Ok(if text.is_empty() { Kind::Sequence(Vec::new()) } else { Kind::Text { text, any_case } })
}

fn number(cursor: &mut Cursor) -> Read<Kind> {
    let text = cursor.run(|c| c.is_ascii_alphanumeric() || "%.-".contains(c));
    let text = text[1..].find('%').map_or(text, |next| &text[..=next]);
    let error =
        Diagnostic::error(cursor.ahead(text.len()), "this is no character or range of them")
            .help("write it like `%x41`, `%d13.10` or `%x30-39`, up to `%x10FFFF`");
    cursor.take(text.len());
    let radix = match text.as_bytes().get(1).map(u8::to_ascii_lowercase) {
        Some(b'b') => 2,
        Some(b'd') => 10,
        Some(b'x') => 16,
        _ => return Err(error),
    };
    let code =
        |digits: &str| u32::from_str_radix(digits, radix).ok().filter(|&it| it <= char::MAX.into());
    let kind = match text[2..].split_once('-') {
        Some((first, last)) => {
            let range = code(first).zip(code(last)).filter(|(first, last)| first <= last);
            range.map(|(first, last)| Kind::Set(Set::range(first, last)))
        }
        None => text[2..]
            .split('.')
            .map(code)
            .collect::<Option<Vec<_>>>()
            .map(|it| Kind::characters(&it)),
    };
    kind.ok_or(error)
}
