//! The values of Rust's literals, from their spelling. Rust's lexer has checked the spelling.

use crate::collect::CollectVec;
use crate::spelling::bytes;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Quotes {
    Double,
    Raw,
    Single,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Quoted {
    pub quotes: Quotes,
    /// Whether it starts with `b`. Its text is then as [`bytes::to_text`] gives it.
    pub is_bytes: bool,
    pub text: String,
    /// The word that touches the closing quote, as in `"("expr`.
    pub suffix: String,
}

/// `None` for numbers and C strings.
pub(super) fn quoted(spelling: &str) -> Option<Quoted> {
    let is_bytes = spelling.starts_with('b');
    let (quotes, mark) = match spelling.chars().nth(is_bytes.into())? {
        '"' => (Quotes::Double, '"'),
        'r' => (Quotes::Raw, '"'),
        '\'' => (Quotes::Single, '\''),
        _ => return None,
    };
    let (inside, after) = spelling.split_once(mark)?.1.rsplit_once(mark)?;
    let mut text = if quotes == Quotes::Raw { inside.to_owned() } else { unescape(inside)? };
    if is_bytes {
        text = bytes::to_text(&text.chars().map(|c| c as u8).collect_vec());
    }
    Some(Quoted { quotes, is_bytes, text, suffix: after.trim_start_matches('#').to_owned() })
}

fn unescape(mut rest: &str) -> Option<String> {
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        let (kind, after) = escape.split_at_checked(1)?;
        rest = after;
        text.push(match kind {
            "n" => '\n',
            "r" => '\r',
            "t" => '\t',
            "0" => '\0',
            "x" | "u" => {
                let (digits, after) = match rest.strip_prefix('{') {
                    Some(braced) => braced.split_once('}')?,
                    None => rest.split_at_checked(2)?,
                };
                rest = after;
                char::from_u32(u32::from_str_radix(&digits.replace('_', ""), 16).ok()?)?
            }
            "\n" | "\r" => {
                rest = rest.trim_start_matches([' ', '\t', '\n', '\r']);
                continue;
            }
            _ => kind.chars().next()?,
        });
    }
    Some(text + rest)
}

/// A whole number in any base, with or without `_` and a type suffix.
pub(super) fn integer(spelling: &str) -> Option<u64> {
    let digits = spelling.split(['u', 'i']).next()?.replace('_', "");
    let (radix, digits) = match digits.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, digits.as_str()),
    };
    u64::from_str_radix(digits, radix).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_mean_what_they_do_in_rust() {
        let text = |spelling| quoted(spelling).unwrap().text;
        assert_eq!(text(r#""a\n\t\\\"\x41\u{1_F600}\0""#), "a\n\t\\\"A\u{1F600}\0");
        assert_eq!(text("\"a\\\n   b\""), "ab");
        assert_eq!(text(r###"r##"a"#\n"##"###), r##"a"#\n"##);
        assert_eq!(text(r"'\''"), "'");
        assert_eq!(quoted(r#""("expr"#).unwrap().suffix, "expr");
        assert_eq!(quoted(r#"c"a""#), None);
        assert_eq!(text(r#"b"\xC3\xA9""#), "é");
    }

    #[test]
    fn integers_mean_what_they_do_in_rust() {
        let read = ["1_000", "0x10", "7usize", "1.5", "99999999999999999999"].map(integer);
        assert_eq!(read, [Some(1000), Some(16), Some(7), None, None]);
    }
}
