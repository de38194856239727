//! Course files through the command. The reader's own tests hold each spelling.

use crate::call::piped;
use serde_json::json;

#[test]
fn one_line_says_how_a_file_was_read() {
    for call in ["sets -", "check -", "parse - --text id+id", "sample - --max-length 1"] {
        let answer =
            piped("E -> E+T | T\nT -> (E) | id", call).says(0, &["is read as compact BNF"]);
        assert_eq!(answer.stderr.lines().count(), 1);
        assert_eq!(piped("E -> E + T | T\nT -> ( E ) | id", call).stderr, "");
    }
}

#[test]
fn flags_overrule_what_is_detected() {
    let sentences = |text, flags| piped(text, &format!("sample - --max-length 3 {flags}")).text();
    assert_eq!(sentences("S -> a S | #", "--empty #"), "ε\na\na a\na a a\n");
    assert_eq!(sentences("S -> a [ b ]", "--notation ebnf"), "a\na b\n");
    assert_eq!(sentences("S -> aS | id", "--notation bnf"), "aS\nid\n");
    assert_eq!(sentences("S -> aS | id", "--notation compact"), "i d\na i d\n");
}

#[test]
fn a_written_end_marker_is_the_end_of_input() {
    let grammar = "Z -> S $\nS -> a S | ε";
    assert_eq!(piped(grammar, "sets - --json").json()["follow"]["S"], json!([["$"]]));
    for call in
        ["trace - --text aa", "trace - --text aa$", "parse - --text aa", "parse - --text aa$"]
    {
        piped(grammar, call).says(0, &[]);
    }
}

#[test]
fn the_advice_of_check_can_be_followed() {
    piped("S -> i S | i S e S | a", "check -").says(1, &["#[prefer]"]);
    piped("S -> i S | #[prefer] i S e S | a", "parse - --text iiaea").says(0, &[]);
    piped("%%\ns : i s | #[prefer] i s e s | a ;", "parse - --text iiaea").says(0, &[]);
}

#[test]
fn a_line_of_percent_signs_makes_yacc_only_of_rules_with_colons() {
    piped("%%\ns : a { b ;", "sets -").says(1, &["this `{` is never closed"]);
    piped("%start t\n%%\ns : a ;", "sets -").says(1, &["`t` heads no rule"]);
    piped("%%\nS -> a S | b", "sets -").says(0, &["`%%` skipped"]);
}

#[test]
fn yacc_precedence_shapes_the_tree() {
    let grammar = "%token n\n%nonassoc '<'\n%left '-'\n%right '^'\n%left NEG\n%%\n\
                   e : e '<' e | e '-' e | e '^' e | '-' e %prec NEG | n ;";
    let clean =
        "e -> #[nonassoc(1)] e < e | #[left(2)] e - e | #[right(3)] e ^ e | #[prefix(4)] - e | n";
    for input in ["n-n-n", "n^n^n", "-n^n-n<n"] {
        let call = format!("parse - --text {input}");
        assert_eq!(piped(grammar, &call).text(), piped(clean, &call).text());
    }
    piped(grammar, "parse - --text n<n<n").says(1, &[]);
}

#[test]
fn printed_grammars_read_back_whatever_their_terminals() {
    for grammar in [
        "S -> a S | 'eps'",
        "S -> a '(' b | c ')' d",
        "S -> 'aS' | 'S+S' S",
        "S -> a A ';'\nA -> ';'",
        "Z -> a '$'",
        "S -> a '//' some words | '/*' a '*/' | 0 | '...' | 9",
    ] {
        let printed = piped(grammar, "transform - --to no-useless").text();
        let call = "sample - --max-length 4 --json";
        assert_eq!(piped(printed, call).json(), piped(grammar, call).json());
    }
}

#[test]
fn automata_are_read_as_courses_write_them() {
    let jflap = |from, to, read, pop, push| {
        format!(
            "<transition><from>{from}</from><to>{to}</to><read>{read}</read><pop>{pop}</pop><push>{push}</push></transition>"
        )
    };
    let jflap = format!(
        "<?xml version=\"1.0\"?><structure><type>pda</type><automaton><state id=\"0\" name=\"q\"><initial/></state>\
         <state id=\"1\"/><state id=\"2\"><final/></state>{}{}{}{}</automaton></structure>",
        jflap(0, 0, "a", "", "X"),
        jflap(0, 1, "ab", "", ""),
        jflap(1, 1, "b", "X", ""),
        jflap(1, 2, "", "Z", "Z"),
    );
    let plain =
        "q, a, Z0 -> q, XZ0\nq, a, X -> q, XX\nq, b, X -> p, E\np, b, X -> p, E\np, E, Z0 -> p, E";
    let function = "δ(q, a, Z0) = {(q, XZ0), (r, ε)} // a dead end\nδ(q,a,X) = (q,XX)\nδ(q, b, X) = {(p, ε)}\n\
                    delta(p, b, X) = (p, eps)\n(p, ε, Z0) -> (p, ε)\nδ(p, a, X) = ∅";
    let whole = |moves: &str| format!("start q Z0\naccept empty\n{moves}");
    let sentences = |text: &str, flags: &str| {
        piped(piped(text, &format!("pda to-grammar - {flags}")).text(), "sample - --max-length 4")
            .text()
    };
    assert_eq!(sentences(&jflap, ""), "a b\na a b b\n");
    assert_eq!(sentences(&whole(&plain.replace('E', "ε")), ""), "a b\na a b b\n");
    assert_eq!(sentences(&whole(&plain.replace('E', "e")), "--empty e"), "a b\na a b b\n");
    assert_eq!(sentences(&whole(function), ""), "a\na b\na a b b\n");
    piped(whole(&plain.replace('E', "e")), "pda draw -").says(0, &["--empty"]);
    let refusal = piped(function, "pda draw -").says(1, &["no `start` line"]);
    assert_eq!(refusal.stderr.matches("error").count(), 1);
    piped(jflap, "sets -").says(1, &["pda to-grammar"]);
}

#[test]
fn an_automaton_may_have_a_title_numbers_and_comments() {
    for moves in [
        "1. δ(q, a, Z) = {(q, AZ),\n    (p, ε)}\n2. δ(q, b, A) = (p, ε)",
        "(1) q, a, Z -> p, ε  // Pop, then stop",
        "q, a, Z -> q, # Z # go\nq, ε, # -> p, ε",
    ] {
        let text = format!("Exercise 3\nStart: q Z\nAccept final {{p}}\n{moves}");
        let answer = piped(text, "pda run - --text a").says(0, &["as a title"]);
        assert!(!answer.stderr.contains("warning"), "{}", answer.stderr);
    }
}

#[test]
fn slips_in_an_automaton_are_questioned() {
    for (line, warning) in [
        ("q, a, Z0 -> q, ε", "`Z0` is never on the stack"),
        ("q, a, Z -> q, _", "--empty '_'"),
        ("q, a, Z -> q, ε;", "no move pops `ε;`"),
        ("q0, a, Z -> q0, ε", "no move leaves the start state `q`"),
    ] {
        piped(format!("start q Z\naccept empty\n{line}"), "pda draw -").says(0, &[warning]);
    }
}

#[test]
fn useless_rules_are_not_passed_over() {
    let verdict = piped("S -> if c then S | if c then S else S", "ambiguity -").text();
    assert!(verdict.starts_with("The language is empty"), "{verdict}");
    let sets = piped("S -> a | A\nA -> a A", "sets - --json").says(0, &["give FIRST(A) = {a}"]);
    assert_eq!(sets.json()["first"]["A"], json!([]));
}

#[test]
fn an_automaton_may_have_the_head_of_a_textbook() {
    let moves = "δ(p, a, Z) = {p, AZ}\nR2: δ(p, b, A) = {(q, ε)}\n(3) δ(q, ε, Z) = (q, ε)";
    for head in [
        "M = ({p, q}, {a, b}, {A, Z}, δ, p, Z, ∅)",
        "M = ({p, q}, {a, b}, {A, Z}, δ, p, Z)",
        "M = (Q, Σ, Γ, δ, p, Z, F), where\nQ = {p, q}, Σ = {a, b}, Γ = {A, Z}\nF = {q}\nδ:",
        "Q = {p, q}\nΣ = {a, b}\nF = {q}\nStart state: p",
        "Start state p\nInitial stack symbol: Z\nAccept by empty stack\nTransitions",
        "STATES=p,q\nSTART=p\nACCEPT=q",
        "start p Z\nFinal states: F = {q}",
    ] {
        let answer = piped(format!("{head}\n{moves}"), "pda to-grammar -");
        assert!(!answer.stderr.contains("warning"), "{head}\n{}", answer.stderr);
        assert_eq!(piped(answer.text(), "sample - --max-length 3").text(), "a b\n", "{head}");
    }
    let relation =
        "M = (K, Σ, Γ, Δ, s, {f})\nΔ = {((s,(,e),(s,()), ((s,e,e),(f,e)),\n((f,),(),(f,e))}";
    let grammar = piped(relation, "pda to-grammar -").says(0, &["final state and empty stack"]);
    assert_eq!(piped(grammar.text(), "sample - --max-length 4").text(), "ε\n( )\n( ( ) )\n");
}

#[test]
fn what_an_automaton_leaves_unexplained_is_named() {
    for (line, status, message) in [
        ("Q = {p}", 0, "uses `q`, which is not among these states"),
        ("L = {a}", 0, "`L` is no part of the automaton"),
        ("δ(q, b, Z) = {(q, ε)} then stop", 0, "this is no pair"),
        ("q, aa, Z -> q, ε", 0, "`aa` is read as one input symbol"),
        ("Start state: p", 1, "the `start` line says otherwise"),
        ("M = (Q, Σ, δ, q, F)", 1, "six or seven parts"),
        ("((q, a), (q, Z))", 1, "((state, input, popped), (state, pushed))"),
        ("q, a -> q, Z", 1, "this has 2 and 2"),
    ] {
        let text = format!("start q Z\naccept empty\nq, a, Z -> q, ε\n{line}");
        piped(text, "pda draw -").says(status, &[message]);
    }
}

#[test]
fn no_lookahead_is_ll_0() {
    let sets = piped("S -> a A\nA -> ε", "sets - -k 0 --json").json();
    assert_eq!((&sets["first"]["S"], &sets["follow"]["S"]), (&json!([[]]), &json!([[]])));
    assert_eq!(sets["nullable"], json!(["A"]));
    assert!(piped("S -> a A\nA -> b", "table - -k 0").text().contains("the grammar is LL(0)"));
    assert_eq!(piped("S -> a | b", "table - -k 0 --json").json()["conflicts"], 1);
}

#[test]
fn k_end_markers_and_a_slash_reach_the_commands() {
    let grammar = "S' -> S$$\nS -> aS/λ";
    let sets = piped(grammar, "sets - -k 2 --bar / --json").json();
    assert_eq!(sets["follow"]["S"], json!([["$"]]));
    piped(grammar, "trace - -k 2 --bar / --text aa$$").says(0, &[]);
    piped(grammar, "parse - --bar / --text aa$$").says(0, &[]);
}

#[test]
fn looking_ahead_adds_no_rules_to_the_sets() {
    let path =
        crate::call::scratch("ahead.foresee", r#"pub s = &("a" "b") x EOF; x = "a" !"c" "b";"#);
    let answer = crate::call::foresee(&format!("sets {path} --json"));
    assert_eq!(answer.stderr, "");
    assert_eq!(answer.json()["first"], json!({"s": [["a"]], "x": [["a"]]}));
}
