//! Every kind of file, as people save it.

use crate::call::{foresee, piped, read_scratch, scratch};
use serde_json::json;

const LIST: &str = r#"
skip r"\s+";
token NUMBER = r"[0-9]+";
pub list = "[" item ** "," "]";
item = NUMBER | list;
"#;

fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    vec![
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into_bytes(),
        text.replace('\n', "\r").into(),
        text.replace(' ', "\t").replace('\n', "\n\n").trim_end().into(),
    ]
}

#[test]
fn marks_line_ends_and_blanks_change_nothing() {
    for (text, call) in [
        ("# pairs\nS -> a S b S\n  | ε\n", "sets -"),
        ("start q Z\naccept empty\nq, a, Z -> q, ε\n", "pda run - --text a"),
        ("a b\na b\n", "trace balanced.bnf -"),
    ] {
        let plain = piped(text, call).says(0, &[]);
        for bytes in as_saved(text) {
            assert_eq!(piped(bytes, call), plain);
        }
    }
}

#[test]
fn a_list_of_words_has_any_line_ends() {
    let call = "accepts balanced.bnf -";
    for end in ["\n", "\r\n", "\r"] {
        let verdicts = piped(["ab", "", "ba", ""].join(end), call).text();
        assert_eq!(verdicts, "accept  ab\naccept\nreject  ba\n");
    }
    piped("word\n\"a b\"\nab\nba", call).says(0, &["2 lines have a symbol", "line 1"]);
    assert_eq!(piped("ab\nba", call).stderr, "");
}

#[test]
fn invisible_marks_in_an_input_are_blanks_to_every_command() {
    for command in ["parse", "trace", "derive"] {
        piped("\u{202A}a\u{200B}b\u{200E}", &format!("{command} balanced.bnf -")).says(0, &[]);
    }
}

#[test]
fn typographic_characters_are_named() {
    for (name, text) in [
        ("curly.abnf", "s = “a”"),
        ("Curly.g4", "grammar Curly; s: ‘a’;"),
        ("curly.y", "%token N\n%%\ne : e ‘+’ N | N ;"),
        ("curly.ebnf", "s ::= ([a-z]+ – 'xml') #x20"),
    ] {
        foresee(&format!("check {}", scratch(name, text))).says(1, &["typographic character"]);
    }
    let dash = scratch("dash.ebnf", "s ::= [a–z]+ 'x'");
    foresee(&format!("check {dash}")).says(0, &["makes no range"]);
}

#[test]
fn the_text_tells_an_automaton_from_a_grammar() {
    let broken = "start q Z\naccept empty\nq, a -> q, ε\n";
    piped(broken, "accepts - --text a").says(1, &["three parts before its arrow"]);
    for grammar in ["start symbol S\nT -> b\nS -> a T", "start symbol S\nT: b\nS: a T"] {
        assert_eq!(piped(grammar, "accepts - --text ab").text(), "accept  ab\n");
        let answer = foresee_workbench::play::answer(&json!({"text": grammar, "input": "ab"}));
        assert!(answer["inputVerdict"].as_str().unwrap().contains("accepted"), "{answer}");
    }
}

#[test]
fn a_limit_of_the_parser_is_no_verdict() {
    let grammar = scratch("shallow.foresee", r#"#![max_depth(3)] pub s = "(" s ")" | "x";"#);
    foresee(&format!("accepts {grammar} --text ((((((x))))))")).says(2, &["line 1", "too deeply"]);
}

#[test]
fn play_refuses_what_the_other_commands_refuse() {
    let pest = scratch("played.pest", "item = { \"a\" | \"b\" }");
    foresee(&format!("play {pest} --no-open --port 0")).says(1, &["pest"]);
}

#[test]
fn an_input_may_have_one_mark_as_for_generated_code() {
    let call = format!("parse {} -", scratch("marks.foresee", LIST));
    piped("\u{FEFF}[1]", &call).says(0, &[]);
    piped("\u{FEFF}\u{FEFF}[1]", &call).says(1, &["invalid token"]);
}

#[test]
fn another_encoding_is_named() {
    piped(b"S -> caf\xE9 | b", "sets -").says(2, &["UTF-8"]);
}

#[test]
fn textbook_commands_read_a_foresee_grammar_with_its_own_lexer() {
    let grammar = scratch("list.foresee", LIST);
    let sets = foresee(&format!("sets {grammar} --json")).json();
    assert_eq!(sets["follow"]["item"], json!([[","], ["]"]]));
    foresee(&format!("trace {grammar} --text '[1, [23]]'")).says(0, &[]);
    foresee(&format!("derive {grammar} --text 7 --start item")).says(0, &[]);
    foresee(&format!("trace {grammar} --text '[x]'")).says(1, &["`x`"]);
    let plain = foresee(&format!("transform {grammar} --to no-useless")).text();
    piped(plain, "trace - --text '[NUMBER, []]'").says(0, &[]);
}

#[test]
fn a_soft_keyword_may_stand_for_a_name() {
    let text =
        r#"skip " "; token NAME = r"[a-z]+"; soft "let" as NAME; pub s = "let" NAME | NAME "=";"#;
    let grammar = scratch("soft.foresee", text);
    for input in ["let let", "let =", "x ="] {
        foresee(&format!("trace {grammar} -k 2 --text '{input}'")).says(0, &[]);
    }
}

#[test]
fn a_flag_picks_among_the_grammars_of_a_rust_file() {
    let one = format!("mod a {{ foresee::grammar! {{ {LIST} }} }}");
    foresee(&format!("check {}", scratch("one.rs", &one))).says(0, &[]);
    let two = scratch("two.rs", one + "\nfn f() { grammar! { pub letter = \"x\"; } }");
    foresee(&format!("check {two}")).says(2, &["--grammar"]);
    foresee(&format!("check {two} --grammar 3")).says(2, &["--grammar"]);
    for choice in ["2", "letter"] {
        assert_eq!(
            foresee(&format!("sample {two} --grammar {choice} --max-length 2")).text(),
            "x\n"
        );
    }
    foresee(&format!("check {}", scratch("none.rs", "fn main() {}"))).says(1, &["grammar!"]);
}

#[test]
fn emit_checks_a_file_without_writing_it() {
    let grammar = scratch("checked.foresee", "pub s -> u8 = \"a\" => { 1 };");
    let file = scratch("checked.rs", "old");
    let check = format!("emit {grammar} -o {file} --check");
    foresee(&check).says(1, &["checked.rs is not what the grammar gives", "line 1"]);
    assert_eq!(read_scratch(&file), "old");

    foresee(&format!("emit {grammar} -o {file}")).text();
    assert_eq!(foresee(&check).text(), "");
    let [grammar_path, path] = [&grammar, &file].map(|it| it.trim_matches('\''));
    foresee_generator::Builder::new().check_file(grammar_path, path).unwrap();
    foresee(&format!("{check} --backend table")).says(1, &["differs from line"]);

    scratch("checked.rs", read_scratch(&file).replace('\n', "\r\n"));
    foresee(&check).text();
    foresee(&format!("emit {grammar} -o never-written.rs --check")).says(1, &["is missing"]);
    foresee(&format!("emit {grammar} --check")).says(2, &["-o FILE"]);
}

#[test]
fn a_document_is_named_as_one() {
    for (bytes, kind) in [
        (&b"%PDF-1.4\n%\xE2\xE3"[..], "PDF"),
        (b"PK\x03\x04\x14\0", ".docx"),
        (br"{\rtf1\ansi S -> a}", "Rich Text"),
    ] {
        piped(bytes, "sets -").says(2, &[kind, "plain text"]);
    }
}

#[test]
fn what_sample_prints_is_an_input() {
    let grammar = scratch("quoted.bnf", "R -> a T | 'else if'\nT -> '|' R | ε");
    let sentences = foresee(&format!("sample {grammar} --max-length 3")).text();
    assert!(sentences.contains("a '|' 'else if'\n"), "{sentences}");
    assert!(!piped(&sentences, &format!("accepts {grammar} -")).text().contains("reject"));
    for sentence in sentences.lines() {
        piped(sentence, &format!("parse {grammar} -")).says(0, &[]);
    }
}

#[test]
fn check_prints_json_for_a_file_that_holds_no_grammar() {
    for (name, text, line) in
        [("cut.bnf", "S -> a\nT a b", 2), ("Cut.g4", "grammar Cut;\n\ns: (", 3)]
    {
        let answer = foresee(&format!("check {} --json", scratch(name, text))).says(1, &["error"]);
        let value: serde_json::Value = serde_json::from_str(&answer.stdout).unwrap();
        assert_eq!(
            (&value["taken"], &value["diagnostics"][0]["line"]),
            (&json!(false), &json!(line))
        );
    }
}
