//! A search costs as much as the text is long, where a rival of the first parse stays alive for ever.
//! Steps are counted, on valid text and with a stray token at its end.

use foresee_generator::{pipeline, syntax};
use foresee_workbench::interpreter::Interpreter;

fn interpreter(rules: &str) -> Interpreter {
    let source = format!(
        r#"#![ordered] #![max_depth(100000)] #![allow(unused)] skip " "; token "@"; token N = r"[a-z]"; {rules}"#
    );
    let mut diagnostics = Vec::new();
    let written = syntax::parse(source.parse().unwrap(), &mut diagnostics);
    let compiled = pipeline::compile(&written, &mut diagnostics);
    let parser = compiled.parser.unwrap_or_else(|| panic!("{diagnostics:?}"));
    Interpreter::new(&compiled.grammar, &parser, &compiled.lexer.unwrap()).unwrap()
}

/// The second and the fourth part of the text are repeated.
#[track_caller]
fn assert_linear(rules: &str, parts: [&str; 4], times: usize) {
    assert_growth(rules, parts, times, [13, 13]);
}

/// `most` bounds the growth of the steps for ten times the text, valid and broken. A chain of operators without
/// precedence nests, and a failure after it leaves all its levels at each operand: that is quadratic.
#[track_caller]
fn assert_growth(
    rules: &str,
    [start, open, middle, close]: [&str; 4],
    times: usize,
    most: [usize; 2],
) {
    let interpreter = interpreter(rules);
    let text = |times| [start, &open.repeat(times), middle, &close.repeat(times)].concat();
    let errors = interpreter.parse(0, &text(times)).map(|parsed| parsed.1).unwrap();
    assert!(errors.is_empty(), "{}", errors[0]);
    for (end, most) in ["", "@"].into_iter().zip(most) {
        let [small, large] =
            [times / 10, times].map(|it| interpreter.profile(0, &*(text(it) + end)).unwrap().steps);
        assert!(large <= most * small, "{small} steps, and then {large}, with {end:?} at the end");
    }
}

#[test]
fn a_loop_of_loops() {
    assert_linear(r#"pub file = batch*; batch = "x"+;"#, ["", "x", "", ""], 1000);
    assert_linear(r#"pub field = (N+)* ";";"#, ["", "a", ";", ""], 5000);
}

#[test]
fn addresses_with_optional_blanks_on_both_sides() {
    let rules = r#"
        pub mail = field* "!";
        field = N+ ":" address ("," address)* "/" | N+ ":" (blank? (N | "," | "<" | ">"))* blank* "/";
        address = word+ | word* blank? "<" word+ ">" blank?;
        word = blank? N+ blank?;
        blank = "_"+ | "_"* "/" "_"+;"#;
    assert_linear(rules, ["to:", "ab_cd_<ef>,_", "gh/!", ""], 200);
    assert_linear(rules, ["to:ab", "/__cd_ef", "/!", ""], 200);
}

#[test]
fn statements_whose_end_is_optional() {
    let rules = r#"
        pub file = batch*; batch = call? clause+ "go"? | "go";
        clause = "select" ("1" | N) N? ";"? | ";"; call = N ";"?;"#;
    assert_linear(rules, ["", "select 1;", "", ""], 1000);
    assert_linear(rules, ["", "select a b ", "", ""], 1000);
}

#[test]
fn elements_that_may_have_no_end_tag() {
    let rules = r#"pub page = element*; element = "<" N ">" (content "</" N ">")?; content = (element | N)*;"#;
    let (interpreter, text) = (interpreter(rules), "<p>a<b>c</p>".repeat(86));
    assert!(interpreter.parse(0, &text).unwrap().1.is_empty());
}

#[test]
fn operators_without_precedence_and_lists_of_terms() {
    let sum = r#"pub s = e+; e = e "+" e | "+" e | N;"#;
    assert_growth(sum, ["a", "+b", "", ""], 200, [13, 110]);
    let list = r#"pub s = term "."; term = N | "[" term ("," term)* "]" | term "," term;"#;
    let loose = r#"pub s = e ";" | e "."; e = (N | "-" e) ("+" e | "=" e)*;"#;
    assert_growth(loose, ["a", "+b", ".", ""], 200, [110, 110]);
    assert_growth(list, ["[a", ",b", "].", ""], 200, [13, 110]);
}

#[test]
fn blocks_whose_end_may_be_read_as_a_line() {
    let rules = r#"
        pub file = item*; item = ";"+ "if" item* (";"+ "else" item*)? ";"+ "end" | ";" (N | "end")*;"#;
    assert_linear(rules, ["", ";if;a;;if;b;end;else;c;end;d", "", ""], 400);
}

#[test]
fn a_wrong_alternative_that_can_end_after_each_operand() {
    let rules = r#"
        pub s = float | int; float = int "+" float | "."; int = #[left(1)] int "+" int | "(" s ")" | N;"#;
    assert_linear(rules, ["a", "+b", "", ""], 3000);
}

#[test]
fn joins_and_casts() {
    let joins = r#"pub s = "from" table; table = N N? | joined; joined = table "cross" N | table "join" table "on" N;"#;
    assert_linear(joins, ["from t", " cross u", "", ""], 1000);
    let casts = r#"
        pub sum = cast | sum "-" cast; cast = unary | "(" kind ")" cast; kind = N;
        unary = "-" cast | N | "(" sum ")";"#;
    assert_linear(casts, ["b", "-(a)", "", ""], 1000);
}

#[test]
fn declarations_that_may_be_the_head_of_a_function() {
    let rules = r#"
        pub unit = item+; item = specifiers N declaration* "{" "}" | declaration;
        declaration = specifiers N? ";"; specifiers = ("extern" | N) specifiers?;"#;
    assert_linear(rules, ["", "extern t a;", "", ""], 2000);
}

#[test]
fn a_list_with_optional_blanks_and_a_comma() {
    let rules =
        r#"pub array = "[" items? "_"* "]"; items = "_"* N "_"* "," items | "_"* N "_"* ","?;"#;
    assert_linear(rules, ["[", "a,_", "b]", ""], 3000);
}

#[test]
fn nesting_under_alternatives_that_start_alike() {
    let rules = r#"pub e = d "?" e | d; d = c "|" d | c; c = N | "(" e "," ")" | "(" e ")";"#;
    assert_linear(rules, ["", "(", "a", ")"], 300);
    let unbracketed = r#"pub s = "if" s "else" "!" | "if" s "fi" "?" | "if" s "fi" | N;"#;
    assert_linear(unbracketed, ["", "if ", "a", " fi"], 500);
}

#[test]
fn soft_keywords_that_turn_out_to_be_names() {
    let rules = r#"
        soft "k" as N; pub file = batch*; batch = (e ";" | "k" e ":")+; e = N | "(" e ")" | e "(" e ")";"#;
    assert_linear(rules, ["", "k(k(a)); k(a): b;", "", ""], 300);
}

#[test]
fn a_parse_that_gives_up_does_not_spell_out_a_billion_missing_tokens() {
    let interpreter = interpreter(r#"pub s = (("a"{1024}){1024}){1024};"#);
    let (tree, errors) = interpreter.parse(0, "a").unwrap();
    assert_eq!((tree.root().text(), errors[0].span().start), ("a", 1));
}

#[test]
fn completion_after_a_long_text_knows_all_rivals_wherever_an_error_is() {
    let interpreter =
        interpreter(r#"pub s = a "." | b "!"; a = (N ";" | "(" a)*; b = (N ";" | "(" b)*;"#);
    let short = interpreter.complete(0, "a;", 2).unwrap().tokens;
    assert_eq!(short.len(), 4);
    for broken in [None, Some(0), Some(127), Some(128), Some(250), Some(290)] {
        let item = |at| if Some(at) == broken { "a a;" } else { "a;" };
        let text = String::from_iter((0..300).map(item));
        assert_eq!(interpreter.complete(0, &text, text.len()).unwrap().tokens, short, "{broken:?}");
    }
}
