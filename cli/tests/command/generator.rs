//! `check`, `emit` and the help.

use crate::call::{foresee, read_scratch, scratch};

#[test]
fn each_unambiguous_textbook_grammar_is_taken_at_its_k() {
    for (name, k) in [
        ("balanced", 1),
        ("optional", 1),
        ("expression-ll1", 1),
        ("lookahead-pda", 1),
        ("needs-two", 2),
        ("backtracking", 2),
        ("not-strong", 2),
        ("expression", 1),
        ("indirect", 1),
    ] {
        foresee(&format!("check {name}.bnf --lookahead {k}")).says(0, &[]);
    }
    foresee("check needs-two.bnf --lookahead 1").says(1, &[]);
}

#[test]
fn each_ambiguous_textbook_grammar_is_refused_with_a_witness() {
    for name in ["expression-ambiguous", "dangling-else", "symmetric", "to-cnf", "units"] {
        let refusal = foresee(&format!("check {name}.bnf")).says(1, &["input: "]).stderr;
        let witness =
            refusal.split("input: ").nth(1).unwrap().lines().next().unwrap().replace('•', "");
        let derived = foresee(&format!("derive {name}.bnf --json --text '{witness}'")).json();
        assert_eq!(
            derived["derivations"].as_array().map(|trees| trees.len() > 1),
            Some(true),
            "{name}"
        );
    }
}

#[test]
fn check_names_what_was_rewritten_and_what_looks_further() {
    let expression = foresee("check expression.bnf").text();
    assert!(expression.contains("E: left recursion") && expression.contains("T: left recursion"));
    assert!(foresee("check needs-two.bnf").text().contains("S: a decision needs 2 tokens"));
    assert_eq!(foresee("check balanced.bnf").text(), "balanced.bnf is LL(1) as written.\n");
    let not_strong = foresee("check not-strong.bnf").text();
    assert!(not_strong.contains("is LL(2) as written, and strong LL(3)."), "{not_strong}");
}

#[test]
fn a_students_parser_is_short_and_opens_with_its_rules() {
    let (file, rules) = (
        foresee("emit expression-ll1.bnf").text(),
        foresee("emit expression-ll1.bnf --rules").text(),
    );
    let first_rule = file.lines().position(|line| line.contains("fn e(")).unwrap();
    assert!(first_rule < 40 && file.lines().count() <= 260, "{file}");
    assert_eq!(file.matches("clippy::").count(), 1, "{file}");

    let names = rules.lines().filter_map(|line| line.strip_prefix("fn ")?.split('(').next());
    assert_eq!(names.collect::<Vec<_>>(), ["e", "e_prime", "t", "t_prime", "f"]);
    assert!(rules.starts_with("// E = T E'\n") && rules.lines().all(|line| file.contains(line)));
    foresee("emit expression-ll1.bnf --rules --backend table").says(2, &["descent"]);
}

#[test]
fn emit_prints_or_writes_either_back_end() {
    let descent = foresee("emit expression-ll1.bnf").text();
    assert!(descent.contains("pub fn parse_e(") && descent.contains("fn e_prime("));
    let file = scratch("emitted.rs", "old");
    foresee(&format!("emit dangling-else.bnf -o {file}")).says(1, &[]);
    assert_eq!(read_scratch(&file), "old");
    foresee(&format!("emit expression-ll1.bnf --backend table -o {file}")).says(0, &[]);
    assert!(
        read_scratch(&file).contains("pub fn parse_e(")
            && !read_scratch(&file).contains("fn e_prime(")
    );
}

#[test]
fn output_never_replaces_the_grammar() {
    let grammar = scratch("precious.bnf", "S -> a");
    foresee(&format!("emit {grammar} -o {grammar}")).says(2, &["overwrite"]);
    assert_eq!(read_scratch(&grammar), "S -> a");
}

#[test]
fn every_subcommand_has_an_example_and_a_completion() {
    let completions = foresee("completions bash").text();
    let mut calls = vec![String::new()];
    while let Some(call) = calls.pop() {
        let help = foresee(&format!("{call} --help")).text();
        assert!(
            help.split("Example")
                .nth(1)
                .is_some_and(|example| example.contains(&format!("foresee{call}"))),
            "{call}"
        );
        let listed = help.lines().skip_while(|&line| line != "Commands:").skip(1);
        for name in
            listed.map_while(|line| line.split_whitespace().next()).filter(|&name| name != "help")
        {
            assert!(completions.contains(name));
            calls.push(format!("{call} {name}"));
        }
    }
    assert_eq!(foresee("--version").text(), format!("foresee {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn a_profile_names_the_line_of_each_searched_decision() {
    // Only counting tells `a` from `b`, and no lookahead automaton counts this far.
    let rules = "#![ordered]\npub s = a | b;\na = \"<\" a \"y\" | \"x\";\nb = \"<\" b \"y\" \"y\" | \"x\";\n";
    let opening = "<".repeat(100) + "x";
    let grammar = scratch("profiled.foresee", rules);
    let profile =
        |text: &str| foresee(&format!("parse {grammar} --text '{text}' --profile --json"));
    let answer = profile(&format!("{opening}{}", "y".repeat(200)))
        .says(0, &["for 301 tokens", "tokens read again"]);
    let row = answer.stderr.lines().last().unwrap().to_owned();
    let cells: Vec<_> = row.split('│').map(str::trim).collect();
    assert_eq!(cells[..4], ["201", "1", "1", "s"]);
    assert!(cells[4].ends_with("profiled.foresee:2"), "{row}");
    let shallow = profile("<xyy").json();
    assert_eq!(shallow["errors"], serde_json::json!([]));
    profile(&opening).says(1, &["profiled.foresee:2"]);
    let inner = rules.replace("s = a | b;", "s = \"!\"\n    | \"?\"\n      (a | b);");
    let inner = scratch("profiled-group.foresee", &inner);
    foresee(&format!("parse {inner} --text '?{opening}' --profile --json"))
        .says(1, &["profiled-group.foresee:4"]);
    foresee("parse expression.bnf --text id --profile")
        .says(0, &["no decision was searched in 1 token"]);
}
