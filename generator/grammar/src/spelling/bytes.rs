//! The literals of a grammar with `#![bytes]`, kept as strings like any others.
//!
//! A byte that is part of no character stands as one of 128 characters for private use.

use crate::collect::CollectVec;

const FIRST: u32 = 0x10_F000;

fn escape(bytes: &[u8], text: &mut String) {
    for &byte in bytes {
        text.push(char::from_u32(FIRST + u32::from(byte)).unwrap_or_default());
    }
}

fn escaped(c: char) -> Option<u8> {
    u8::try_from(u32::from(c).checked_sub(FIRST)?).ok().filter(|byte| !byte.is_ascii())
}

pub fn to_text(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            match escaped(c) {
                Some(_) => escape(c.to_string().as_bytes(), &mut text),
                None => text.push(c),
            }
        }
        escape(chunk.invalid(), &mut text);
    }
    text
}

pub fn of_text(text: &str) -> Vec<u8> {
    text.chars()
        .concat_map(|c| escaped(c).map_or_else(|| c.to_string().into(), |it| vec![it]))
        .collect_vec()
}

/// What stands between the quotes of `b"…"`, if the text is not UTF-8.
pub fn spelling(text: &str) -> Option<String> {
    let spell = |byte: u8| {
        if byte.is_ascii() { byte.escape_ascii().to_string() } else { format!("\\x{byte:02X}") }
    };
    text.contains(|c| escaped(c).is_some())
        .then(|| of_text(text).into_iter().map(spell).collect_vec().concat())
}
