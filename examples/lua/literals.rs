//! The parts of Lua's lexical conventions that a regular expression cannot express.

use super::ast::Exp;
use std::borrow::Cow;

/// The code in a file. As Lua does, this leaves out a first line that starts with `#`. Its line
/// break stays, so that errors have the right line.
pub fn without_shebang(file: &str) -> &str {
    if file.strip_prefix('\u{FEFF}').unwrap_or(file).starts_with('#') {
        &file[file.find('\n').unwrap_or(file.len())..]
    } else {
        file
    }
}

/// How many bytes of `rest` belong to the long bracket that `opening` starts: `[==[` runs to `]==]`.
pub(super) fn close_long_bracket(opening: &str, rest: &str) -> Result<usize, String> {
    let closing = format!("]{}]", "=".repeat(opening.matches('=').count()));
    match rest.find(&closing) {
        Some(offset) => Ok(offset + closing.len()),
        None => Err(format!("this long bracket has no closing `{closing}`")),
    }
}

/// The value of a `NUMERAL` token. A decimal integer that overflows is a float, and a hexadecimal
/// one wraps around.
pub(super) fn numeral(text: &str) -> Result<Exp<'static>, String> {
    let value = match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
        Some(hex) if hex.contains(['.', 'p', 'P']) => hex_float(hex).map(Exp::Float),
        Some(hex) => hex_integer(hex).map(Exp::Integer),
        None => text.parse().map(Exp::Integer).or_else(|_| text.parse().map(Exp::Float)).ok(),
    };
    value.ok_or_else(|| format!("malformed number `{text}`"))
}

fn hex_integer(digits: &str) -> Option<i64> {
    let append = |value: i64, digit: char| Some(value << 4 | i64::from(digit.to_digit(16)?));
    digits.chars().try_fold(0, append).filter(|_| !digits.is_empty())
}

fn hex_float(text: &str) -> Option<f64> {
    let (digits, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let decimal = exponent.trim_start_matches(['+', '-']).bytes().all(|byte| byte.is_ascii_digit());
    if !decimal || whole.len() + fraction.len() == 0 {
        return None;
    }
    let mut exponent = exponent.parse::<f64>().ok()? - 4.0 * fraction.len() as f64;
    let mut mantissa = 0_u64;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u64::from(digit.to_digit(16)?);
        if mantissa >> 60 == 0 {
            mantissa = mantissa << 4 | digit;
        } else {
            // A digit beyond a float's precision can still decide the rounding.
            mantissa |= digit.min(1);
            exponent += 4.0;
        }
    }
    // In two steps, since the power of two may be out of range where the product is not.
    let exponent = exponent.clamp(-2000.0, 2000.0) as i32;
    Some(mantissa as f64 * 2_f64.powi(exponent / 2) * 2_f64.powi(exponent - exponent / 2))
}

/// The bytes of a `LONG_STRING` token, without a line break at the start and with `\n` for others.
pub(super) fn long_string(token: &str) -> Cow<'_, [u8]> {
    let bracket = token[1..].bytes().take_while(|&byte| byte == b'=').count() + 2;
    let inside = &token.as_bytes()[bracket..token.len() - bracket];
    let mut rest = after_line_break(inside).unwrap_or(inside);
    if !rest.contains(&b'\r') {
        return Cow::Borrowed(rest);
    }
    let mut bytes = Vec::with_capacity(rest.len());
    while let [first, tail @ ..] = rest {
        let (byte, after) = after_line_break(rest).map_or((*first, tail), |after| (b'\n', after));
        bytes.push(byte);
        rest = after;
    }
    Cow::Owned(bytes)
}

fn after_line_break(bytes: &[u8]) -> Option<&[u8]> {
    match bytes {
        [b'\r', b'\n', rest @ ..] | [b'\n', b'\r', rest @ ..] | [b'\r' | b'\n', rest @ ..] => {
            Some(rest)
        }
        _ => None,
    }
}

/// The bytes of a `SHORT_STRING` token, with its escapes decoded.
pub(super) fn short_string(token: &str) -> Result<Cow<'_, [u8]>, String> {
    let mut rest = &token[1..token.len() - 1];
    if !rest.contains('\\') {
        return Ok(Cow::Borrowed(rest.as_bytes()));
    }
    let mut bytes = Vec::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        bytes.extend(plain.bytes());
        rest = unescape(escape, &mut bytes).ok_or_else(|| {
            let start: String = escape.chars().take(1).flat_map(char::escape_debug).collect();
            format!("invalid escape sequence, starting `\\{start}`")
        })?;
    }
    bytes.extend(rest.bytes());
    Ok(Cow::Owned(bytes))
}

/// Appends what the escape at the start of `text` stands for, and returns the text after it.
fn unescape<'a>(text: &'a str, bytes: &mut Vec<u8>) -> Option<&'a str> {
    let (first, rest) = text.split_at_checked(1)?;
    let (byte, rest) = match first.as_bytes()[0] {
        b'a' => (0x07, rest),
        b'b' => (0x08, rest),
        b'f' => (0x0C, rest),
        b'n' => (b'\n', rest),
        b'r' => (b'\r', rest),
        b't' => (b'\t', rest),
        b'v' => (0x0B, rest),
        itself @ (b'\\' | b'"' | b'\'') => (itself, rest),
        b'\r' | b'\n' => (b'\n', &text[text.len() - after_line_break(text.as_bytes())?.len()..]),
        b'0'..=b'9' => {
            let length = text.bytes().take(3).take_while(u8::is_ascii_digit).count();
            (text[..length].parse().ok()?, &text[length..])
        }
        b'x' => {
            let (digits, rest) = rest.split_at_checked(2)?;
            (u8::try_from(hex_integer(digits)?).ok()?, rest)
        }
        b'u' => {
            let (digits, rest) = rest.strip_prefix('{')?.split_once('}')?;
            let code = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
            return push_utf8(code, bytes).map(|()| rest);
        }
        b'z' => return Some(rest.trim_start_matches([' ', '\t', '\n', '\x0B', '\x0C', '\r'])),
        _ => return None,
    };
    bytes.push(byte);
    Some(rest)
}

/// Lua keeps to the first definition of UTF-8, which takes any number below 2^31.
fn push_utf8(code: u32, bytes: &mut Vec<u8>) -> Option<()> {
    if code < 0x80 {
        bytes.push(code as u8);
        return Some(());
    }
    let continuations = (1..=5).find(|count| code >> (5 * count + 6) == 0)?;
    bytes.push(!(0x7F >> continuations) | (code >> (6 * continuations)) as u8);
    bytes.extend((0..continuations).rev().map(|index| 0x80 | (code >> (6 * index)) as u8 & 0x3F));
    Some(())
}
