//! Overlapping tokens, and bytes.

use crate::call::{foresee, piped, scratch};

#[test]
fn check_shows_a_sentence_that_an_overlap_loses() {
    let cases = [
        (r##"pub line = "a" "=" "b" comment?; comment = "#" r"[^\n]"*;"##, "a=b# x bad", "a=b#•"),
        (
            r#"skip " "; pub e = #[left(1)] e "/" e | r"[a-z]" | r"/[^/]+/";"#,
            "a / b / c",
            "a •/ /0/",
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
    let grammar = scratch(
        "bytes.foresee",
        r#"#![bytes] #![contextual] pub s = b"\xFF\xFE" br"[^\n]+" "\n";"#,
    );
    let tree = piped(b"\xFF\xFEa\0\xE9\n", &format!("parse {grammar} - --json")).json();
    let token = &tree["tree"]["children"][1];
    assert_eq!((&token["text"], &token["end"]), (&"a\0\\xE9".into(), &5.into()));
    piped(b"\xFF\xFE\n\xE9", &format!("parse {grammar} -")).says(1, &["1:3", r"\xFF\xFE"]);
    piped("é", &format!("parse {grammar} - --trace")).says(1, &["#![bytes]"]);
}

#[test]
fn a_partial_rule_leaves_the_rest() {
    let grammar = r#"skip " "; token N = r"[a-z]+"; #[partial] pub s = N ++ ",";"#;
    let grammar = scratch("partial.foresee", grammar);
    let answer = piped("a, b c?", &format!("parse {grammar} - --json")).json();
    assert_eq!((&answer["tree"]["end"], &answer["rest"]), (&4.into(), &" c?".into()));
    piped("a, b c?", &format!("parse {grammar} - --trace")).says(0, &["byte 4 of 7"]);
    piped("a, ?", &format!("parse {grammar} -")).says(1, &["1:4", "expected N"]);
}

#[test]
fn an_imported_token_may_lose_only_if_no_rule_uses_it() {
    scratch("shadowed.foresee", r#"token NAME = r"\w+"; token NUMBER = r"[0-9]+";"#);
    for (token, status, words) in [("NAME", 0, &[][..]), ("NUMBER", 1, &["`NUMBER` can never win"])]
    {
        let grammar = format!(r#"import "shadowed.foresee"; pub s = {token};"#);
        foresee(&format!("check {}", scratch("shadows.foresee", grammar))).says(status, words);
    }
}
