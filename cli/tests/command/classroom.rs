//! `compare`, `accepts`, `--format` and `emit --standalone`. CI also compiles what the last two print.

use crate::call::{foresee, piped, scratch};
use serde_json::json;

const SYMBOLS: &str = r#"S -> '=1' S | '@a' | '|' '"' | '<b>&' '_' | '+' ',' | '-' '\' | '*/'"#;

#[test]
fn compare_takes_grammars_and_automata_on_either_side() {
    let answer = piped("S -> a S b | ε", "compare - anbn.pda --json").says(1, &[]);
    assert_eq!(answer.stdout, "{\"sentence\":[],\"in\":\"first\"}\n");
    let answer = piped("S -> a S b | ε", "compare anbn.pda - --json").says(1, &[]);
    assert_eq!(answer.stdout, "{\"sentence\":[],\"in\":\"second\"}\n");
    assert_eq!(
        piped("S -> aSb | ab", "compare - anbn.pda --json").json(),
        json!({"sentence": null})
    );
    let automaton = foresee("pda from balanced.bnf --lookahead").text();
    assert!(piped(automaton, "compare balanced.bnf -").text().starts_with("Both have the same"));
    piped("E -> num", "compare expression.bnf -")
        .says(1, &["terminals: num", "terminals: + * ( ) id"]);
}

#[test]
fn compare_stops_at_its_length_and_not_before() {
    let model = scratch("compare-model.bnf", "S -> a S | ε");
    let answer = "S -> A A A\nA -> a | a a | ε";
    piped(answer, &format!("compare {model} - --max-length 6")).text();
    let found = piped(answer, &format!("compare {model} - --max-length 7")).says(1, &[]);
    assert!(found.stdout.ends_with("\n    a a a a a a a\n"), "{}", found.stdout);
}

#[test]
fn compare_does_not_list_the_sentences_of_a_large_alphabet() {
    let atoms = Vec::from_iter((0..40).map(|index| format!("x{index}"))).join(" | ");
    let model = scratch("compare-large.bnf", format!("E -> E + F | F\nF -> ( E ) | {atoms}"));
    let answer = format!("E -> F + E | F\nF -> ( E ) | {atoms}");
    piped(answer, &format!("compare {model} - --max-length 25 --max-work 2")).text();
}

#[test]
fn compare_has_no_verdict_on_a_broken_file() {
    piped("S -> 'a", "compare balanced.bnf -").says(2, &["never closed", "nothing was compared"]);
    foresee("compare balanced.bnf absent.bnf").says(2, &["cannot read absent.bnf"]);
}

#[test]
fn accepts_judges_every_line() {
    let lines = "a b\r\n\nε\naabb $\nb a\na x\n";
    let judged = "accept  a b\naccept\naccept  ε\naccept  aabb $\nreject  b a\nreject  a x\n";
    assert_eq!(piped(lines, "accepts balanced.bnf -").text(), judged);
    assert_eq!(piped("", "accepts balanced.bnf -").text(), "");
    assert_eq!(foresee("accepts balanced.bnf --text ''").text(), "accept\n");
    assert_eq!(
        piped("abcba\nabcab\nz", "accepts mirror.pda -").text(),
        "accept  abcba\nreject  abcab\nreject  z\n"
    );
    assert_eq!(
        piped("()()()\n(", "accepts symmetric.bnf - --json").json(),
        json!({"lines": [{"input": "()()()", "accepted": true}, {"input": "(", "accepted": false}]})
    );
}

#[test]
fn accepts_obeys_what_productions_cannot_say() {
    let grammar =
        scratch("accepts.foresee", r#"skip " "; token N = r"[a-z]+"; pub s = N !"+" "+"? | "+";"#);
    assert_eq!(
        piped("abc\nabc +\n?", &format!("accepts {grammar} -")).text(),
        "accept  abc\nreject  abc +\nreject  ?\n"
    );
    let grammar = scratch("accepts.bnf", "E -> #[nonassoc(1)] E < E | n");
    assert_eq!(
        piped("n < n\nn < n < n", &format!("accepts {grammar} -")).text(),
        "accept  n < n\nreject  n < n < n\n"
    );
    let grammar = scratch("accepts-ambiguous.foresee", r#"skip " "; pub s = s s | r"[a-z]";"#);
    assert_eq!(
        piped("a b c\n1", &format!("accepts {grammar} -")).text(),
        "accept  a b c\nreject  1\n"
    );
}

#[test]
fn symbols_stay_text_in_each_format() {
    let heading = |format| {
        let table = piped(SYMBOLS, &format!("table - --format {format}")).text();
        table.lines().nth(usize::from(format == "latex")).unwrap().to_owned()
    };
    assert_eq!(heading("csv"), ",'=1,'@a,'|',<b>&,'+,'-,*/");
    assert_eq!(heading("markdown"), r"|  | =1 | @a | '\|' | \<b>\& | + | - | \*/ |");
    let quote = r"{\ttfamily\char13}";
    assert_eq!(
        heading("latex"),
        format!(r" & =1 & @a & {quote}$|${quote} & $<$b$>$\& & + & - & {{*}}/ \\")
    );
    let csv = piped(SYMBOLS, "table - --format csv").text();
    assert!(csv.contains(r#","S -> '|' '""'","#) && csv.contains(r#","S -> + ,","#), "{csv}");
    let svg = piped(SYMBOLS, "derive - --text <b>&_ --format svg").text();
    assert!(svg.starts_with("<svg xmlns=") && svg.contains(">&lt;b&gt;&amp;</text>"), "{svg}");
}

#[test]
fn each_table_and_tree_is_alone_on_standard_output() {
    for (call, tables) in [
        ("sets balanced.bnf --steps", 4),
        ("table dangling-else.bnf", 1),
        ("trace balanced.bnf --text ab", 1),
        ("trace backtracking.bnf --text acb --backtrack", 1),
        ("pda run anbn.pda --text ab", 1),
        ("parse balanced.bnf --text ab --trace", 1),
        ("accepts balanced.bnf --text ab", 1),
    ] {
        let text = foresee(&format!("{call} --format markdown")).text();
        assert!(text.lines().all(|line| line.is_empty() || line.starts_with("| ")), "{text}");
        assert_eq!(text.matches("\n| --").count(), tables, "{text}");
        assert_eq!(foresee(&format!("{call} --format text")), foresee(call));
        foresee(&format!("{call} --format csv --json")).says(2, &["--json"]);
    }
    for (call, trees) in [
        ("derive symmetric.bnf --text ()()()", 2),
        ("ambiguity dangling-else.bnf", 2),
        ("ambiguity balanced.bnf", 0),
        ("parse balanced.bnf --text ab", 1),
    ] {
        let latex = foresee(&format!("{call} --format latex")).text();
        assert_eq!(latex.matches(r"\begin{forest}").count(), trees, "{latex}");
        let svg = foresee(&format!("{call} --format svg")).text();
        assert!(svg.starts_with("<svg ") && svg.ends_with("</svg>\n"), "{svg}");
        assert_eq!(svg.matches("<text").count(), svg.matches("<path").count() + trees, "{svg}");
        foresee(&format!("{call} --format csv")).says(2, &["svg"]);
    }
}

#[test]
fn standalone_code_takes_the_lookahead_that_the_grammar_needs() {
    let header = |grammar: &str, flags: &str| {
        let code = piped(grammar, &format!("emit - --standalone python {flags}")).text();
        code[..code.find("import sys").unwrap()].to_owned()
    };
    let not_strong = "S -> a A a a | b A b a\nA -> b | ε";
    let text = header(not_strong, "");
    assert!(text.contains("strong LL(3)") && !text.contains("rewritten"), "{text}");
    let text = header(not_strong, "--lookahead 2");
    assert!(text.contains("strong LL(2)") && text.contains("rewritten"), "{text}");
    let text = header("S -> L a a a a a a b\nL -> a L | ( L ) | ε", "");
    assert!(text.contains("strong LL(7)") && !text.contains("rewritten"), "{text}");
    let text = header("S -> 'end if' | end_if", "");
    assert!(text.contains("Type end_if_ for the terminal 'end if'."), "{text}");
}

#[test]
fn standalone_code_is_refused_with_a_place() {
    foresee("emit dangling-else.bnf --standalone c").says(1, &["ambiguous", "#[prefer]"]);
    piped("S -> a S", "emit - --standalone c").says(1, &["derives no sentence"]);
    let searched = "#![lookahead(any)]\nS -> A | B\nA -> ( A ) | x\nB -> ( B ] | x !";
    piped(searched, "emit - --standalone c").says(1, &["no fixed lookahead decides `S`", ":2:1"]);
    let grammar = scratch("standalone.foresee", r#"pub s = #[when(true)] "a" | "a";"#);
    foresee(&format!("emit {grammar} --standalone c")).says(1, &["cannot run a predicate", ":1:"]);
    foresee("emit balanced.bnf --standalone c --rules").says(2, &["--rules"]);
}

#[test]
fn compare_warns_where_a_grammar_says_more_than_its_productions() {
    let plain = scratch("chained.bnf", "E -> E < E | n");
    let strict = scratch("unchained.bnf", "E -> #[nonassoc(1)] E < E | n");
    foresee(&format!("compare {plain} {strict} --max-length 5")).says(0, &["productions alone"]);
    assert_eq!(foresee(&format!("compare {plain} {plain} --max-length 5")).stderr, "");
}
