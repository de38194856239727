use crate::call::{command, foresee, piped};
use serde_json::json;

#[test]
fn a_malformed_file_is_rejected_at_its_line() {
    piped("S -> a\n\nb c\n", "sets -").says(1, &["<stdin>:3:1", "no arrow"]);
    for (automaton, message) in [
        ("start q\naccept empty\nq, a -> q, X", "three parts"),
        ("start q\naccept empty\nq, a b, X -> q, X", "one input symbol"),
        ("start q\naccept empty\nstart p", "second `start`"),
        ("start q\n\naccept final", "no kind of acceptance"),
        ("start q\naccept empty\nhello", "neither"),
    ] {
        piped(automaton, "pda run - --text a").says(1, &["<stdin>:3:1", message]);
    }
    piped("start q", "pda to-grammar -").says(1, &["no `accept` line"]);
}

#[test]
fn symbols_that_run_together_are_cut() {
    piped("S -> aSbS | ε", "trace - --text abab").says(0, &["compact BNF"]);
    piped("S -> aSbS | ε", "trace - --compact --text abab").says(0, &[]);
    let automaton = "start q Z\naccept empty\nq, a, Z -> q, XZ\nq, b, X -> q, ε";
    piped(automaton, "pda run - --text ab").says(1, &["`XZ` as `X Z`"]);
}

#[test]
fn an_unknown_input_symbol_is_named() {
    foresee("trace expression-ll1.bnf --text 'id + num'").says(1, &["`num`", "<text>:1:6"]);
    foresee("pda run anbn.pda --text a?").says(1, &["`?`"]);
}

#[test]
fn wrong_calls_and_unreadable_files_have_status_two() {
    foresee("sets missing.bnf").says(2, &["missing.bnf"]);
    foresee("trace balanced.bnf --text ab -k 0").says(2, &["1 or more"]);
    foresee("sets balanced.bnf --start X").says(2, &["`X`"]);
    foresee("sets anbn.pda").says(2, &["foresee pda"]);
    foresee("trace balanced.bnf").says(2, &["--text"]);
    foresee("trace balanced.bnf abab").says(2, &["--text"]);
    foresee("sample balanced.bnf").says(2, &["--max-length"]);
    piped("S -> a", "trace - -").says(2, &["only one"]);
}

#[test]
fn work_that_explodes_names_its_limit_and_prints_nothing() {
    let names: Vec<_> = (0..40).map(|number| format!("A{number}")).collect();
    let rules: String = names.iter().map(|name| format!("{name} -> a | ε\n")).collect();
    let optional = format!("S -> {}\n{rules}", names.join(" "));
    for call in [
        "sets expression.bnf -k 30",
        "table expression.bnf -k 30",
        "sample expression.bnf --max-length 100",
        "sample expression.bnf --random 1000000000",
        "ambiguity expression.bnf --max-length 100",
        "derive units.bnf --text ac --max-trees 1000000000",
        "pda from balanced.bnf --lookahead -k 30",
        "transform - --to no-epsilon",
        "trace - --backtrack --text aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa",
    ] {
        let answer = piped(&optional, &format!("{call} --max-work 1"))
            .says(2, &["1 million steps", "--max-work"]);
        assert_eq!(answer.stdout, "", "{call}");
    }
    piped(&optional, "transform - --to cnf").says(0, &[]);
}

#[test]
fn cyclic_grammars_and_empty_languages_have_answers() {
    assert_eq!(piped("S -> S | a", "sample - --max-length 1000000000").text(), "a\n");
    assert_eq!(piped("S -> S S | ε", "ambiguity - --json").json()["sentence"], json!([]));
    assert!(piped("S -> S | a", "derive - --text a").text().contains("infinitely many"));
    assert_eq!(piped("S -> S a", "sample - --random 3").text(), "");
    assert_eq!(piped("S -> S a", "ambiguity - --json").json(), json!({"sentence": null}));
    assert_eq!(piped("S -> S", "transform - --to no-units").text(), "S -> a S\n");
    piped("S -> S a", "derive - --text a").says(1, &["no sentence"]);
    piped("S -> S a", "trace - --text a").says(1, &["rejected"]);
}

#[test]
fn awkward_terminals_stay_themselves() {
    let grammar = "S -> '|' 'S' 'ε' '->' , $ \"'\" '\"' # <a> | '(<a>)'\n<a> -> [q,Z,p] 'a b'\n";
    let sentences = piped(grammar, "sample - --max-length 12 --json").json();
    let automaton = piped(grammar, "pda from - --lookahead").text();
    for copy in
        [piped(grammar, "transform - --to cnf").text(), piped(automaton, "pda to-grammar -").text()]
    {
        assert_eq!(piped(copy, "sample - --max-length 12 --json").json(), sentences);
    }
    assert_eq!(
        piped("S -> A $ | A\nA -> a", "sets - --json").json()["follow"]["A"],
        json!([["$"], ["'$'"]])
    );
    let dot = piped(r#"S -> '"' \ &lt;"#, r#"derive - --dot --text "\&lt;"#).text();
    assert!(
        dot.contains(r#"label="'\"'""#)
            && dot.contains(r#"label="\\""#)
            && dot.contains("&amp;lt;"),
        "{dot}"
    );
}

#[test]
fn a_closed_pipe_is_no_error() {
    let mut child = command("sample balanced.bnf --max-length 18").spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}
