use super::grammar::parse;

fn shown(text: &str) -> String {
    parse(text).map_or_else(|error| error.to_string(), |table| format!("{table:?}"))
}

#[test]
fn the_same_text_is_a_key_or_a_value() {
    let expected = concat!(
        r#"{"1": Table({"5": Float(1.5)}), "2024-02-29": Datetime("2024-02-29"), "shelf": Tables([{"#,
        r#""jar": Table({"0": Table({"5": Float(0.5)}), "lid": String("tight")}), "#,
        r#""sizes": Array([Array([Integer(1), Integer(2)]), Array([Float(3.5)])])}]), "#,
        r#""true": Boolean(true)}"#,
    );
    assert_eq!(shown(include_str!("sample.toml")), expected);
}

#[test]
fn decodes_scalars() {
    assert_eq!(shown("a = 0xf_f"), r#"{"a": Integer(255)}"#);
    assert_eq!(shown("a = -1_0e-1"), r#"{"a": Float(-1.0)}"#);
    assert_eq!(shown(r#"a = "\u00e9\t\\""#), r#"{"a": String("é\t\\")}"#);
    assert_eq!(shown("a = '''\n'x'''''"), r#"{"a": String("'x''")}"#);
}

#[test]
fn says_where_and_what_is_wrong() {
    assert_eq!(shown("a 1.5"), "1:3: expected `=` or `.`, found `1.5`");
    assert_eq!(shown("a = 2023-02-29"), "1:5: there is no day 2023-02-29");
    assert_eq!(shown("[a]\nb.c = 1\n[a.b]"), r#"3:1: the key "b" is already defined"#);
    assert_eq!(shown("a = {}\na.b = 1"), r#"2:1: the key "a" is already defined"#);
}

#[test]
fn a_fix_closes_a_header_on_its_own_line() {
    for header in ["[t", "[[t"] {
        let mut text = format!("{header}\n\nx = 1\n");
        let fix = parse(&text).unwrap_err().diagnostic().fix.unwrap();
        text.replace_range(fix.span.range(), &fix.text);
        assert!(parse(&text).is_ok(), "{text}");
    }
}

#[test]
fn limits_nesting() {
    assert!(shown(&format!("a = {}", "[".repeat(100_000))).contains("nested too deeply"));
    assert!(shown(&format!("{}a = 1", "a.".repeat(100_000))).contains("at most 64 parts"));
}
