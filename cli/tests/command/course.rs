//! The classic examples, with answers worked out from the definitions.

use crate::call::{foresee, piped};
use serde_json::{Value, json};

/// The words of a JSON set, each with spaces between its symbols.
fn words(set: &Value) -> Vec<String> {
    let words: Vec<Vec<String>> = serde_json::from_value(set.clone()).unwrap();
    words.iter().map(|word| word.join(" ")).collect()
}

/// The last column of a table.
fn moves(table: &str) -> Vec<&str> {
    table.lines().skip(2).filter_map(|line| line.rsplit("│ ").next()).collect()
}

#[test]
fn least_lookaheads() {
    for (name, ll, strong, left_recursive) in [
        ("balanced", Some(1), Some(1), &[][..]),
        ("optional", Some(1), Some(1), &[]),
        ("expression-ll1", Some(1), Some(1), &[]),
        ("lookahead-pda", Some(1), Some(1), &[]),
        ("needs-two", Some(2), Some(2), &[]),
        ("backtracking", Some(2), Some(2), &[]),
        ("not-strong", Some(2), Some(3), &[]),
        ("expression", None, None, &["E", "T"]),
        ("indirect", None, None, &["A", "S"]),
        ("expression-ambiguous", None, None, &["E"]),
        ("dangling-else", None, None, &[]),
        ("symmetric", None, None, &["S"]),
        ("units", None, None, &["T", "Y"]),
        ("to-cnf", None, None, &[]),
    ] {
        let found = foresee(&format!("classify {name}.bnf -k 4 --json")).json();
        let found = json!([found["ll"], found["strong_ll"], found["left_recursive"]]);
        assert_eq!(found, json!([ll, strong, left_recursive]), "{name}");
    }
}

#[test]
fn first_and_follow() {
    for (name, set, rule, expected) in [
        ("balanced", "follow", "S", &["$", "b"][..]),
        ("optional", "follow", "A", &["b", "d"]),
        ("optional", "follow", "B", &["b"]),
        ("expression-ll1", "first", "E", &["(", "id"]),
        ("expression-ll1", "follow", "E", &["$", ")"]),
        ("expression-ll1", "follow", "T", &["$", ")", "+"]),
        ("expression-ll1", "follow", "F", &["$", ")", "*", "+"]),
        ("lookahead-pda", "first", "B", &["a", "b", "c"]),
        ("lookahead-pda", "follow", "C", &["a", "b"]),
    ] {
        assert_eq!(words(&foresee(&format!("sets {name}.bnf --json")).json()[set][rule]), expected);
    }
    let sets = foresee("sets balanced.bnf -k 2 --json").json();
    assert_eq!(
        (&sets["nullable"], &sets["first"]["S"]),
        (&json!(["S"]), &json!([[], ["a", "a"], ["a", "b"]]))
    );
}

#[test]
fn needs_two_collides_on_b_and_predicts_with_two() {
    let table = foresee("table needs-two.bnf --json").json();
    let collision = json!({"rule": "S", "lookahead": ["b"], "alternatives": [0, 1]});
    assert!(table["cells"].as_array().unwrap().contains(&collision));
    let sets = foresee("sets needs-two.bnf -k 2 --json").json();
    let predicted: Vec<_> = sets["lookahead"]["S"].as_array().unwrap().iter().map(words).collect();
    assert_eq!(predicted, [vec!["b a", "b b"], vec!["a c", "b c"], vec!["$", "a $", "a a"]]);
}

#[test]
fn traces() {
    foresee("trace balanced.bnf --text abab").says(0, &[]);
    foresee("trace balanced.bnf --text abb").says(1, &["expected `$`, found `b`"]);
    let optional = foresee("trace optional.bnf --text acdb").text();
    let expansions: Vec<_> =
        moves(&optional).iter().filter_map(|step| step.strip_prefix("expand ")).collect();
    assert_eq!(expansions, ["S -> a A B b", "A -> c", "B -> d"]);
    for sentence in ["abaa", "aaa", "bbba", "bba"] {
        foresee(&format!("trace not-strong.bnf -k 2 --text {sentence}")).says(0, &[]);
    }
    foresee("trace needs-two.bnf --text bb").says(1, &["not LL(1)", "--backtrack"]);
}

#[test]
fn backtracking() {
    let trace = foresee("trace backtracking.bnf --text acb --backtrack").text();
    let retreat = [
        "try A -> c d",
        "match c",
        "fail: expected `d`, found `b`",
        "back up to step 3",
        "try A -> c",
    ];
    assert_eq!(moves(&trace)[2..7], retreat);
    foresee("trace indirect.bnf --text b --backtrack").says(1, &["left recursive in S, A"]);
}

#[test]
fn ambiguous_sentences() {
    for (name, sentence) in [
        ("expression-ambiguous", "id * id + id"),
        ("dangling-else", "i b t i b t a e a"),
        ("symmetric", "( ) ( ) ( )"),
    ] {
        assert_eq!(
            foresee(&format!("derive {name}.bnf --json --text '{sentence}'")).json()["count"],
            2
        );
        let found = foresee(&format!("ambiguity {name}.bnf --json")).json();
        assert_eq!(found["sentence"].as_array().unwrap().len(), sentence.split(' ').count());
    }
    assert_eq!(foresee("ambiguity expression.bnf --json").json(), json!({"sentence": null}));
    assert_eq!(
        foresee("ambiguity dangling-else.bnf --max-length 8 --json").json()["sentence"],
        Value::Null
    );
    assert_eq!(foresee("derive units.bnf --text ac --json").json()["infinite"], true);
}

#[test]
fn transforms() {
    let to = |name: &str, form: &str| foresee(&format!("transform {name}.bnf --to {form}")).text();
    assert_eq!(to("expression", "no-left-recursion"), to("expression-ll1", "no-useless"));
    let factored = to("dangling-else", "factored");
    assert_eq!(factored, "S -> i C t S S' | a\nS' -> e S | ε\nC -> b\n");
    assert!(piped(factored, "ambiguity - --json").json()["sentence"].is_array());
    assert_eq!(to("symmetric", "left-branching"), "S -> S S1 | S1\nS1 -> ( S ) | ( )\n");
    assert_eq!(to("symmetric", "right-branching"), "S -> S1 S | S1\nS1 -> ( S ) | ( )\n");
    assert_eq!(
        to("units", "no-units"),
        "S -> X Y\nX -> a | b\nA -> a | b\nB -> b\nY -> c\nT -> c\n"
    );
    let solid = to("to-cnf", "no-epsilon");
    assert!(solid.starts_with("S -> a A C a | a A a | a C a | a a\n"));
    assert!(piped(solid, "transform - --to no-units").text().contains("\nA -> a | c | c C\n"));
}

#[test]
fn samples() {
    let all = foresee("sample balanced.bnf --max-length 4 --json").json();
    assert_eq!(words(&all["sentences"]), ["", "a b", "a a b b", "a b a b"]);
    let random = |seed| foresee(&format!("sample expression.bnf --random 5 --seed {seed}")).text();
    assert_eq!((random(1).lines().count(), random(1)), (5, random(1)));
    assert_ne!(random(1), random(2));
}

#[test]
fn automata() {
    for (name, accepted, rejected, deterministic) in [
        ("zeros-ones", &["0011"][..], &["011"][..], true),
        ("anbn", &["aabb"], &["aab"], true),
        ("mirror", &["abcba", "c"], &["abcab"], true),
        ("one-or-two", &["aabbb", ""], &["abbb", "aab"], false),
        ("equal", &["abbaab"], &["abb"], false),
    ] {
        let grammar = foresee(&format!("pda to-grammar {name}.pda")).text();
        for (inputs, status) in [(accepted, 0), (rejected, 1)] {
            for input in inputs {
                let run = foresee(&format!("pda run {name}.pda --json --text '{input}'"))
                    .says(status, &[]);
                assert!(
                    run.stdout.contains(&format!("\"deterministic\":{deterministic}")),
                    "{name}"
                );
                piped(&grammar, &format!("derive - --text '{input}'")).says(status, &[]);
            }
        }
    }
    assert_eq!(foresee("pda run zeros-ones.pda --text 0011 --json").json()["moves"], 5);
    foresee("pda run zeros-ones.pda --text 011").says(1, &["stuck in q1"]);
    let all = foresee("pda to-grammar anbn.pda --all").text();
    assert_eq!(all.lines().flat_map(|line| line.split('|')).count(), 13);
}

#[test]
fn the_lookahead_automaton_reads_into_its_state_and_never_has_two_moves() {
    let automaton = foresee("pda from lookahead-pda.bnf --lookahead").text();
    assert!(
        automaton.contains("\nq, c, ε -> q_c, ε\n")
            && automaton.contains("\nq_c, ε, C -> q_c, c C\n")
    );
    assert_eq!(piped(&automaton, "pda run - --text abcb --json").json()["deterministic"], true);
    foresee("pda from needs-two.bnf --lookahead").says(1, &["conflict"]);
}

#[test]
fn a_run_ends_where_the_stack_could_grow_for_ever() {
    let automaton = foresee("pda from expression.bnf").text();
    piped(&automaton, "pda run - --text id+id*id").says(0, &[]);
    piped(&automaton, "pda run - --text id+*id").says(1, &["`*` at position 3"]);
}

#[test]
fn marks_and_comments_after_a_move_are_not_pushed() {
    let moves = ["q, a, Z -> q, AZ", "q, b, A -> q, ε", "q, ε, Z -> q, ε"];
    for end in [";", ".", " ;", " % then go on", " ; next move"] {
        let text = format!("start q Z\naccept empty\n{}{end}\n", moves.join(&format!("{end}\n")));
        let answer = piped(&text, "pda run - --text ab").says(0, &[]);
        assert!(!answer.stderr.contains("warning"), "{text}{}", answer.stderr);
    }
    for comment in ["% L = {ab}", "% q, b, Z -> q, ε"] {
        let text = format!("{comment}\nstart q Z\naccept empty\n{}", moves.join(" % go on\n"));
        let answer = piped(&text, "pda run - --text ab").says(0, &[]);
        assert!(!answer.stderr.contains("warning"), "{text}{}", answer.stderr);
    }
    let symbols = "start q Z\naccept empty\nq, a, Z -> q, % ;\nq, b, % -> q, ε\nq, c, ; -> q, ε";
    piped(symbols, "pda run - --text abc").says(0, &[]);
    let slip = "start q0 Z\naccept empty\nq0, a, Z -> q1, Z\nQ1, b, Z -> q1, ε";
    piped(slip, "pda run - --text ab").says(1, &["no move enters `Q1`"]);
}
