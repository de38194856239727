//! What a JSON text means.

use std::borrow::Cow;

/// A JSON value. Strings without escapes borrow from the text.
#[derive(Debug, PartialEq)]
pub enum Value<'input> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'input, str>),
    Array(Vec<Value<'input>>),
    Object(Vec<(Cow<'input, str>, Value<'input>)>),
}

/// The text that a `STRING` token stands for. The lexer has checked the form of each escape.
pub(super) fn unescape(quoted: &str) -> Result<Cow<'_, str>, String> {
    let mut rest = &quoted[1..quoted.len() - 1];
    if !rest.contains('\\') {
        return Ok(Cow::Borrowed(rest));
    }
    let mut text = String::with_capacity(rest.len());
    while let Some(backslash) = rest.find('\\') {
        text += &rest[..backslash];
        rest = &rest[backslash..];
        if rest.starts_with("\\u") {
            // These are UTF-16, where one character may take two escapes.
            for decoded in char::decode_utf16(std::iter::from_fn(|| take_code_unit(&mut rest))) {
                text.push(decoded.map_err(|error| {
                    format!("`\\u{:04X}` is half of a surrogate pair", error.unpaired_surrogate())
                })?);
            }
        } else {
            text.push(match rest.as_bytes()[1] {
                b'b' => '\u{8}',
                b'f' => '\u{C}',
                b'n' => '\n',
                b'r' => '\r',
                b't' => '\t',
                itself => char::from(itself),
            });
            rest = &rest[2..];
        }
    }
    Ok(Cow::Owned(text + rest))
}

/// Takes `\uXXXX` from the front of `rest`, if it is there.
fn take_code_unit(rest: &mut &str) -> Option<u16> {
    let (digits, after) = rest.strip_prefix("\\u")?.split_at(4);
    *rest = after;
    u16::from_str_radix(digits, 16).ok()
}
