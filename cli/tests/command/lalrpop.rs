//! `convert` on lalrpop files. The parsers' tests compile and run two of the results.

use crate::call::{Answer, foresee, scratch, textbook};

fn convert(name: &str, text: &str) -> Answer {
    foresee(&format!("convert {}", scratch(&format!("{name}.lalrpop"), text)))
}

fn read(path: &str) -> String {
    std::fs::read_to_string(textbook().join("../../..").join(path)).unwrap().replace("\r\n", "\n")
}

#[test]
fn the_compiled_grammars_are_what_convert_prints() {
    for name in ["values", "tokens"] {
        let path = format!("tests/tests/parsers/lalrpop/{name}");
        let answer = convert(name, &read(&format!("{path}.lalrpop"))).says(0, &["parse_x_recover"]);
        assert_eq!(answer.stdout, read(&format!("{path}.foresee")));
    }
}

#[test]
fn the_page_shows_what_convert_prints() {
    let page = read("docs/coming-from.md");
    let block = |after: &str, before: &str| {
        page.split_once(after).unwrap().1.split_once(before).unwrap().0.to_owned()
    };
    let shown = block("foresee::grammar! {\n", "\n}\n");
    let shown = String::from_iter(shown.lines().flat_map(|it| [it.get(4..).unwrap_or(""), "\n"]));
    assert_eq!(convert("page", &block("```lalrpop\n", "```")).text(), shown);
}

#[test]
fn a_search_is_asked_for_only_where_it_is_needed() {
    let rules = r#"grammar; pub S: () = { A, B }; A: () = { "(" A ")", "x" }; B: () = { "(" B "]", "x" "!" };"#;
    let text = convert("search", rules).says(0, &["needs `#![lookahead(any)]`"]).text();
    assert!(text.starts_with("#![lookahead(any)]\n"), "{text}");
    let ambiguous = r#"grammar; pub S: () = { S S, "x" };"#;
    convert("ambiguous", ambiguous).says(0, &["the generator refuses"]);
}

#[test]
fn an_earlier_block_of_match_wins_a_tie() {
    let rules = r#"grammar; match { _ } else { r"[a-z]+" => WORD } pub S = r"[a-c]+" WORD;"#;
    let path = scratch("tiers.foresee", convert("tiers", rules).text());
    foresee(&format!("parse {path} --text 'abc xyz'")).says(0, &[]);
    foresee(&format!("parse {path} --text 'abc abc'")).says(1, &[]);
}

#[test]
fn a_function_called_span_is_still_found() {
    let rules = "grammar; pub S: u8 = <l:@L> \"a\" => { let span = span(l); span.span() };";
    let text = convert("span", rules).text();
    assert!(text.contains("let l = span.start; let span = self::span(l); span.span()"), "{text}");
}

#[test]
fn what_has_no_counterpart_is_a_located_error() {
    let deep = format!("grammar;\npub S = {}\"a\"{};", "(".repeat(99), ")".repeat(99));
    let chain = String::from_iter((0..600).map(|at| format!("R{at} = R{};\n", at + 1)));
    let chain = format!("grammar;\npub {chain}R600 = \"a\";");
    for (text, place, words) in [
        ("grammar;\npub S: u8 = <e:!> => e.dropped_tokens.len();", "2:16", "<start:@L> ! <end:@R>"),
        ("grammar<T>\nwhere T::Item: Eq;", "2:7", "put the bound on a parameter"),
        ("grammar;\npub S: u8 = =>? Ok(input.len() as u8);", "2:17", "no variable `input`"),
        ("grammar;\npub S: #A# = A;", "2:8", "write the symbol's type"),
        (
            "grammar;\npub S: u8 = =>? Err(ParseError::InvalidToken { location: 0 });",
            "2:17",
            "ParseError::User",
        ),
        (
            "grammar; match { r\"[a-z]+\" => W } else { _ }\npub S = W \"if\";",
            "2:11",
            "the first block",
        ),
        ("grammar; match { \"a\" }\npub S = \"b\";", "2:9", "not declared"),
        ("grammar;\npub S = r\"a\\b\";", "2:9", "anchor"),
        ("grammar;\npub S = r\"(\";", "2:9", "no regular expression"),
        ("grammar;\npub S = T;", "2:9", "no rule or token `T`"),
        ("grammar;\npub S = \"a\" => 1;", "2:5", "cannot be inferred"),
        ("grammar; M<T> = T;\npub S = M;", "2:9", "`M` takes 1"),
        ("grammar; M<T> = T if T == \"a\";\npub S = M<S>;", "2:11", "must be a string"),
        (
            "grammar; pub S = M<\"a\", S>;\nM<C, T>: () = M<C, (T T)> if C == \"a\";",
            "2:15",
            "ever larger",
        ),
        ("grammar;\npub S = \"a;", "2:9", "never closed"),
        (&deep, "2:42", "nested more than 32 deep"),
        (&chain, "2:5", "cannot be inferred"),
    ] {
        let answer = convert("wrong", text).says(1, &[&format!("wrong.lalrpop:{place}"), words]);
        assert_eq!(answer.stdout, "");
    }
}

#[test]
fn other_commands_say_to_convert() {
    let path = scratch("other.lalrpop", "use a::b;\ngrammar;\npub S = \"a\";\n");
    for command in ["check", "emit", "sets"] {
        foresee(&format!("{command} {path}")).says(1, &["other.lalrpop:2:1", "foresee convert"]);
    }
}
