//! The values of tokens, whose form the grammar has checked.

use std::borrow::Cow;
use std::num::ParseIntError;

pub fn integer(text: &str) -> Result<i64, ParseIntError> {
    let text = text.replace('_', "");
    match text.split_at_checked(2) {
        Some(("0x", digits)) => i64::from_str_radix(digits, 16),
        Some(("0o", digits)) => i64::from_str_radix(digits, 8),
        Some(("0b", digits)) => i64::from_str_radix(digits, 2),
        _ => text.parse(),
    }
}

/// The text, unless it has a day that its month lacks.
pub fn datetime(text: &str) -> Result<&str, String> {
    let date = text.get(..10).unwrap_or_default();
    let numbers: Vec<u32> = date.split('-').map_while(|part| part.parse().ok()).collect();
    let [year, month, day] = numbers[..] else { return Ok(text) };
    let days = match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    if day <= days { Ok(text) } else { Err(format!("there is no day {date}")) }
}

pub fn trim_first_break(text: &str) -> &str {
    text.strip_prefix('\n').or_else(|| text.strip_prefix("\r\n")).unwrap_or(text)
}

pub fn unescape(mut rest: &str) -> Result<Cow<'_, str>, String> {
    if !rest.contains('\\') {
        return Ok(rest.into());
    }
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        text += plain;
        let (kind, digits);
        (kind, rest) = escape.split_at(1);
        text.push(match kind {
            "b" => '\u{8}',
            "t" => '\t',
            "n" => '\n',
            "f" => '\u{C}',
            "r" => '\r',
            "\"" => '"',
            "\\" => '\\',
            "u" | "U" => {
                (digits, rest) = rest.split_at(if kind == "u" { 4 } else { 8 });
                let code = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
                code.ok_or_else(|| format!("`\\{kind}{digits}` is no character"))?
            }
            // A backslash at the end of a line takes all white space after it.
            _ => {
                rest = rest.trim_ascii_start();
                continue;
            }
        });
    }
    Ok((text + rest).into())
}
