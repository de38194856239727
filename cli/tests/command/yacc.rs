//! yacc files. Each tree and each refusal here is Bison's, unless the test says that it is ours.

use crate::call::{foresee, piped, scratch};
use crate::foreign::parses;

fn file(declarations: &str, rules: &str) -> String {
    format!("%token N\n{declarations}\n%%\n{rules}\n")
}

#[track_caller]
fn refuses(declarations: &str, rules: &str, parts: &[&str]) {
    piped(file(declarations, rules), "check -").says(1, parts);
}

#[test]
fn a_rules_level_is_weighed_against_the_next_tokens() {
    let grammar = file("%left AND %nonassoc BETWEEN", "e: e AND e | e BETWEEN N AND e | N;");
    let tree = "(e (e N) AND (e (e N) BETWEEN N AND (e N)))";
    parses("between.y", &grammar, &[("N AND N BETWEEN N AND N", tree)]);
    let grammar = file("%right '?' %left '+' %left ':'", "e: e '?' e ':' e | e '+' e | N;");
    parses("choice.y", &grammar, &[("N + N ? N : N", "(e (e (e N) + (e N)) ? (e N) : (e N))")]);
    let grammar = file("%left '+' %left '('", "e: e '+' e | '(' N ')' e | N;");
    parses("cast.y", &grammar, &[("( N ) N + N", "(e ( N ) (e (e N) + (e N)))")]);
    let grammar = file("%nonassoc '=' IS", "e: e '=' e | e IS N %prec IS | N;");
    let cases = [("N = N IS N", "error"), ("N IS N = N", "(e (e (e N) IS N) = (e N))")];
    parses("is.y", &grammar, &cases);
}

#[test]
fn an_operator_may_come_through_a_rule() {
    let rules = "e: e '+' e | e cmp '(' N ')' %prec '<' | N; cmp: '<' | '>';";
    let tree = "(e (e (e N) + (e N)) (cmp >) ( N ))";
    parses("through.y", &file("%left '<' '>' %left '+'", rules), &[("N + N > ( N )", tree)]);
}

#[test]
fn conflicts_are_settled_and_counted() {
    let rules = "s: IF N s oe | N; oe: %empty | ELSE s;";
    let cases = [("IF N IF N N ELSE N", "(s IF N (s IF N (s N) (oe ELSE (s N))) (oe))")];
    parses("else.y", &file("%token IF ELSE %expect 1", rules), &cases);
    let expected = piped(file("%token IF ELSE %expect 1", rules), "check -").says(0, &[]);
    assert!(!expected.stderr.contains("warning"), "{}", expected.stderr);
    let warning = ["warning: Bison finds 1 shift/reduce conflict", "at: IF N s • ELSE"];
    piped(file("%token IF ELSE", rules), "check -").says(0, &warning);
    refuses("%token IF ELSE %expect 0", rules, &["1 shift/reduce conflict, where this expects 0"]);
    refuses("%expect 1", "s: N;", &["0 shift/reduce conflicts, where this expects 1"]);
    refuses("", "s: N %expect 1;", &["where this expects 1"]);

    let rules = "s: b | a; a: N; b: N;";
    parses("first.y", &file("", rules), &[("N", "(s (a N))")]);
    piped(file("", rules), "check -").says(0, &["1 reduce/reduce conflict", "never chosen"]);
    refuses("%expect 0 %expect-rr 1", rules, &["1 reduce/reduce conflict, where this expects 0"]);
}

#[test]
fn what_a_conflict_loses_is_no_sentence() {
    let tree = "(s N x y)";
    let rules = "s: a 'x' 'z' | N 'x' 'y'; a: N;";
    parses("two.y", &file("", rules), &[("N x y", tree), ("N x z", "error")]);
    let rules = "s: N { act(); } 'x' 'z' | N 'x' 'y';";
    parses("midrule.y", &file("", rules), &[("N x y", tree), ("N x z", "error")]);
    parses("glr.y", &file("%glr-parser", rules), &[("N x y", tree), ("N x z", "(s N x z)")]);

    let rules = "s: 'a' x 'c' | 'a' y 'd' | 'b' y 'c' | 'b' x 'd'; x: N; y: N;";
    parses("lalr.y", &file("", rules), &[("b N c", "error")]);
    parses("ielr.y", &file("%define lr.type ielr", rules), &[("b N c", "(s b (y N) c)")]);
}

#[test]
fn another_start_has_an_automaton_of_its_own() {
    let grammar = file("%expect 1", "s: t 'x'; t: N | N 'x';");
    piped(&grammar, "parse - --text Nx").says(1, &[]);
    piped(&grammar, "parse - --text N --start t").says(0, &[]);
    let both = piped(file("%start t s", "s: t 'x'; t: N;"), "convert -").text();
    assert!(both.contains("pub t = \"N\";\n\npub s = t \"x\";"), "{both}");
}

#[test]
fn words_that_name_one_token_are_one() {
    let left = "(e (e (e N) PLUS (e N)) PLUS (e N))";
    let grammar = file("%left \"+\" %token PLUS 0x101 \"+\"", "e: e PLUS e | N;");
    parses("alias.y", &grammar, &[("N PLUS N PLUS N", left)]);
    let grammar =
        file("%token NUM _(\"number\") END 0 \"end\"", "s: \"number\" NUM t; t: END | N;");
    parses("end.y", &grammar, &[("number number", "(s number number (t))")]);
    let grammar = file("%left '\\x41'", "e: e 'A' e | '\\101' | '\\n' | '\\12' N;");
    let cases = [("A A A A \\n N", "(e (e (e A) A (e A)) A (e \\n N))")];
    parses("escapes.y", &grammar, &cases);
    let cases = [("N 'N'", "(s N 'N')"), ("N N", "error")];
    parses("alike.y", &file("", "s: N 'N';"), &cases);
    let grammar = file("%no-default-prec %left '+'", "e: e '+' e | N;");
    parses("default.y", &grammar, &[("N+N+N", "(e (e N) + (e (e N) + (e N)))")]);
}

#[test]
fn code_is_skipped() {
    let grammar = r#"%{ char *end = "%}"; /* %} */ int brace = '{'; %}
        %code requires { struct a <% int b; %>; }
        %union { int n; }
        %define api.value.type {struct a}
        %name-prefix="x"
        %token <std::function<auto () -> int>> N 300, M
        %destructor { free($$); } <*> <> N
        %%
        e[out] : N[in] <int>{ $$ = "}\
"; // }\
            }
        } M { $out = '}'; }
        %start .s;
        .s : e ; | error
        %%
        int main() { it's"#;
    let answer = piped(grammar, "parse - --text NM --json").json();
    assert_eq!(answer["tree"]["rule"], ".s");
    assert_eq!(answer["tree"]["children"][0]["children"][1]["text"], "M");
}

#[test]
fn what_bison_refuses_is_refused_at_its_place() {
    refuses("%lefft '+'", "s: N;", &["no directive `%lefft`", ":2:1"]);
    refuses("%left '+' %right '+'", "s: N;", &["a precedence twice", ":2:18"]);
    refuses("%token PLUS 43", "s: PLUS '+';", &["two tokens have the number 43"]);
    refuses("", "s: N; N: s;", &["`N` is a token", ":4:7"]);
    refuses("", "s: 0 s 1 | N;", &["`0` cannot stand in a yacc rule", "quotes"]);
    refuses("", "s: N %empty;", &["not empty"]);
    refuses("", "s: N %prec N %prec N;", &["at most one `%prec`"]);
    refuses("", "s: N %prec s;", &["expected a token"]);
    refuses("", "s: N; N N;", &["expected a rule"]);
    refuses("", "s: '\\q';", &["no escape"]);
    refuses("", "s: N { ;", &["never closed"]);
    refuses("", "s: s N;", &["derives nothing"]);
    refuses("%start t", "s: N;", &["`t` heads no rule"]);
}

/// These refusals are ours.
#[test]
fn what_rests_on_code_is_refused() {
    refuses("%glr-parser", "s: %?{ ok } N;", &["predicate", ":4:4"]);
    refuses("%glr-parser", "s: a %dprec 1 | b %dprec 2; a: N; b: N;", &["GLR", ":4:6"]);
    refuses("%glr-parser", "s: a | b; a: N; b: N;", &["ambiguous"]);
}

#[test]
fn foresees_attributes_settle_what_precedence_leaves() {
    let rules = "s: 'i' s | #[prefer] 'i' s 'e' s | e; e: #[left(1)] e '-' e | N;";
    let tree = "(s i (s i (s (e N)) e (s (e (e (e N) - (e N)) - (e N)))))";
    parses("attributes.y", &file("", rules), &[("i i N e N-N-N", tree)]);
}

#[test]
fn plain_operators_convert_to_attributes_and_others_to_copies() {
    let grammar =
        file("%left '+' %right '^' %left NEG", "e: e '+' e | e '^' e | '-' e %prec NEG | N;");
    let text = piped(grammar, "convert -").text();
    let rule = "pub e =\n    | #[left(1)] e \"+\" e\n    | #[right(2)] e \"^\" e\n    \
                | #[prefix(3)] \"-\" e\n    | \"N\";\n";
    assert!(text.ends_with(rule), "{text}");
    let grammar = file("%nonassoc '=' IS", "e: e '=' e | e IS N | N;");
    let text = piped(grammar, "convert -").text();
    assert!(text.contains("e \"=\" e_2 !(\"=\" | \"IS\")"), "{text}");
    assert!(text.contains("#[copy_of(e)] e_2 = \"N\";"), "{text}");
}

#[test]
fn a_copy_needs_a_rule_with_a_kind_of_its_own() {
    for (grammar, message) in [
        ("pub s = t; #[copy_of(u)] t = \"a\";", "no rule `u`"),
        ("pub s = t; #[copy_of(t)] t = \"a\";", "`t` has no kind of node of its own"),
        ("pub s = t; #[copy_of(s)] #[inline] t = \"a\";", "cannot go with `#[inline]`"),
        ("#![views(v)] pub s = t; #[copy_of(s)] t = \"a\";", "cannot go with `#![views]`"),
    ] {
        let path = scratch("copy.foresee", grammar);
        foresee(&format!("check {path}")).says(1, &[message]);
    }
}

#[test]
fn the_textbook_commands_see_the_rules_as_written() {
    let grammar = file("%left '+'", "e: e '+' e { act(); } | N;");
    assert_eq!(piped(grammar, "transform - --to no-useless").text(), "e -> e + e | N\n");
    for course in ["%%\nS -> a S | b", "%%\nS -> a S'\nS' -> b", "%%\n<s> ::= a"] {
        assert!(!piped(course, "check -").says(0, &[]).stderr.contains("yacc"));
    }
}

#[test]
fn many_levels_need_no_copies() {
    let levels: String = (0..140).map(|it| format!("%left T{it}\n")).collect();
    let operators: String = (0..140).map(|it| format!("e T{it} e | ")).collect();
    let text = piped(file(&levels, &format!("e: {operators} N;")), "convert -").text();
    assert!(text.contains("#[left(140)] e \"T139\" e") && !text.contains("copy_of"), "{text}");
}

#[test]
fn accepts_gives_bisons_verdicts() {
    let path = scratch("verdicts.y", file("%nonassoc '='", "e: e '=' e | N;"));
    let text = piped("N = N\nN = N = N\n", &format!("accepts {path} -")).text();
    assert_eq!(text, "accept  N = N\nreject  N = N = N\n");
    let path = scratch("unexpected.y", file("%expect 0", "e: e '=' e | N;"));
    piped("N\n", &format!("accepts {path} -")).says(1, &["where this expects 0"]);
}

#[test]
fn a_standalone_parser_lacks_what_a_conflict_loses() {
    let grammar = file("%expect 1", "s: lost 'x' 'z' | N 'x' 'y'; lost: N;");
    let code = piped(grammar, "emit - --standalone python").text();
    assert!(code.contains("\"y\"") && !code.contains("\"z\")"), "{code}");
}
