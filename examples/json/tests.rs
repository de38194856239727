use super::grammar::parse_value;
use super::value::Value::{self, Array, Bool, Null, Number, Object};
use std::borrow::Cow;

fn error(text: &str) -> String {
    parse_value(text).unwrap_err().to_string()
}

#[test]
fn builds_typed_values() {
    let expected = Object(vec![
        ("dish".into(), Value::String("crème brûlée".into())),
        ("serves".into(), Number(4.0)),
        ("litres".into(), Array(vec![Number(0.5), Number(0.025)])),
        ("vegan".into(), Bool(false)),
        ("notes".into(), Null),
    ]);
    assert_eq!(parse_value(include_str!("sample.json")).unwrap(), expected);
}

#[test]
fn decodes_escapes() {
    let value = parse_value(r#""\"\\\/\b\f\n\r\t \\u0041 \ud83e\udd80\u0041é""#).unwrap();
    assert_eq!(value, Value::String("\"\\/\u{8}\u{C}\n\r\t \\u0041 🦀Aé".into()));
}

#[test]
fn borrows_a_string_without_escapes() {
    assert!(matches!(parse_value(r#""plain""#), Ok(Value::String(Cow::Borrowed("plain")))));
}

#[test]
fn says_where_and_what_is_wrong() {
    assert_eq!(error("[1,\n 2}"), "2:3: expected `,` or `]`, found `}`");
    assert_eq!(error(r#"["\ud83e!"]"#), r"1:2: `\uD83E` is half of a surrogate pair");
}

#[test]
fn rejects_what_only_looks_like_json() {
    for text in ["", "[1,]", "01", "1.", "+1", "'a'", "\"\t\"", r#""\x41""#, "{a: 1}", "1 2"] {
        assert!(parse_value(text).is_err(), "{text}");
    }
}

#[test]
fn limits_nesting() {
    assert!(parse_value(&("[".repeat(500) + &"]".repeat(500))).is_ok());
    assert!(error(&"[".repeat(1_000_000)).contains("nested too deeply"));
}
