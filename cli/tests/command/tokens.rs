//! Overlapping tokens, and bytes.

use crate::call::{foresee, piped, scratch};

#[test]
fn check_shows_a_sentence_that_an_overlap_loses() {
    let cases = [
        (r##"pub line = "a" "=" "b" comment?; comment = "#" r"[^\n]"*;"##, "a=b# x bad", "a=b#•"),
        (
            r#"skip " "; pub e = #[left(1)] e "/" e | r"[a-z]" | r"/[^/]+/";"#,
            "a / b / c",
            "a •/ a / a",
        ),
        (
            r#"token INT = r"[0-9]+"; token KEY = r"[a-z0-9]+"; pub pair = KEY "=" INT;"#,
            "12=12",
            "•0=0",
        ),
    ];
    for (grammar, text, shown) in cases {
        let plain = scratch("overlap.foresee", grammar);
        foresee(&format!("check {plain}")).says(0, &["overlap", shown, "#![contextual]"]);
        piped(text, &format!("parse {plain} -")).says(1, &["expected"]);
        let contextual = scratch("contextual.foresee", format!("#![contextual] {grammar}"));
        assert_eq!(foresee(&format!("check {contextual}")).says(0, &[]).stderr, "");
        piped(text, &format!("parse {contextual} - --trace")).says(0, &[]);
    }
}

#[test]
fn keywords_and_longer_operators_are_no_such_overlap() {
    let grammar = r#"skip " "; token N = r"[a-z]+"; pub s = "let" N "=" e | e; e = N (("==" | "<" | "<=") N)*;"#;
    let answer = foresee(&format!("check {}", scratch("keywords.foresee", grammar)));
    assert_eq!((answer.status, &*answer.stderr), (0, ""));
}

#[test]
fn a_grammar_over_bytes_gets_its_input_as_it_is() {
    let grammar = scratch("bytes.foresee", r#"#![bytes] pub s = b"\xFF\xFE" br"[^\n]+" "\n";"#);
    let tree = piped(b"\xFF\xFEa\0\xE9\n", &format!("parse {grammar} - --json")).json();
    let token = &tree["tree"]["children"][1];
    assert_eq!((&token["text"], &token["end"]), (&"a\0\\xE9".into(), &5.into()));
    piped(b"\xFF\xFE\n\xE9", &format!("parse {grammar} -")).says(1, &["1:3", r"\xFF\xFE"]);
    piped("é", &format!("parse {grammar} - --trace")).says(1, &["#![bytes]"]);
}
