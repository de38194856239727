//! The braces of `x{4}`, `x{1,3}` and `x{2,}`.

use super::cursor::{Cursor, Read};
use super::{Count, literal};
use crate::diagnostic::Diagnostic;
use crate::limits::MAX_COUNT;
use proc_macro2::{Delimiter, TokenTree};

/// Braces that start with anything but a number or a comma are left for others to explain.
pub(super) fn read(cursor: &mut Cursor) -> Read<Option<Count>> {
    let Some(group) = cursor.group(0, Delimiter::Brace) else { return Ok(None) };
    let (mut inside, location) = (Cursor::inside(group), cursor.here());
    if digits(&inside).is_none() && !inside.at(",") {
        return Ok(None);
    }
    cursor.advance(1);
    let least = number(&mut inside)?;
    let most = if inside.eat(",") { number(&mut inside)? } else { least };
    inside.end().map_err(|error| {
        error.help("write a count as `x{4}`, `x{1,3}` or `x{2,}`, and an action as `=> { value }`")
    })?;
    let least = least.unwrap_or(0);
    match most {
        Some(most) if most < least => {
            let message = format!("nothing is repeated at least {least} and at most {most} times");
            Err(Diagnostic::error(location, message).help(format!("write `{{{most},{least}}}`")))
        }
        _ => Ok(Some(Count { least, most })),
    }
}

fn digits(cursor: &Cursor) -> Option<String> {
    let TokenTree::Literal(token) = cursor.peek(0)? else { return None };
    Some(token.to_string()).filter(|text| text.starts_with(|c: char| c.is_ascii_digit()))
}

fn number(cursor: &mut Cursor) -> Read<Option<usize>> {
    let Some(digits) = digits(cursor) else { return Ok(None) };
    let Some(number) = literal::integer(&digits).filter(|&it| it <= MAX_COUNT as u64) else {
        return Err(cursor
            .expected(&format!("a count from 0 to {MAX_COUNT}"))
            .help("repeat with `+` or `*`, and check the length in a `=>?` action"));
    };
    cursor.advance(1);
    Ok(Some(number as usize))
}
