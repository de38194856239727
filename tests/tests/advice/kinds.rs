//! Kinds of refusal and warning that could be false, or mislead.

use super::{Checked, check, notes};
use foresee::{Element, Node};
use foresee_generator::explain;
use foresee_generator::lower::{KindId, TokenId};

fn with_names(rules: &str) -> Checked {
    check(&format!("skip \" \"; #[allow(unused)] token N = r\"[a-z]+\";\n{rules}"))
}

/// The tree of an input, with brackets around each node of more than one part.
fn outline(checked: &Checked, input: &str) -> String {
    fn draw(node: Node<TokenId, Option<KindId>>) -> String {
        let parts = node.elements().map(|element| match element {
            Element::Node(inner) => draw(inner),
            Element::Token(token) => token.text().trim().to_owned(),
            _ => unreachable!(),
        });
        let parts: Vec<_> = parts.filter(|part| !part.is_empty()).collect();
        if parts.len() == 1 { parts.concat() } else { format!("({})", parts.join(" ")) }
    }
    let interpreter = checked.interpreter();
    let (tree, errors) = interpreter.parse(0, input).unwrap();
    assert!(errors.is_empty(), "{input}: {checked}");
    draw(tree.root())
}

/// After a `/`, each keyword may be an operator or a name, so the tree of that decision is huge.
const PATHS: &str = r#"
    soft "a", "b", "c", "d", "e", "f", "g", "h" as N;
    e = e "a" u | e "b" u | e "c" u | e "d" u | e "e" u | e "f" u | e "g" u | e "h" u | e "*" u | e "-" u | u;
    u = "-" u | #[prefer] "/" step | "/" | step | N "(" e ** "," ")" "/" step;
    step = "@"? ("*" | N) ("[" e "]")*;"#;

#[test]
fn a_hard_decision_leaves_an_easy_one_its_steps() {
    let checked =
        with_names(&format!(r#"pub s = e | raise; raise = "raise" N | "raise"; {PATHS}"#));
    assert!(checked.accepts("raise x") && checked.accepts("raise"));
}

#[test]
fn hard_rewrites_leave_an_easy_one_its_steps() {
    let hard = |n| {
        format!(r#"pub h{n} = a{n} | b{n}; a{n} = "(" a{n} ")" | "x"; b{n} = "(" b{n} "]" | "y";"#)
    };
    let easy = r#"pub easy = p | q; p = p1 "!"; q = q1 "?"; p1 = p2 "."; q1 = q2 "."; p2 = list ";"; q2 = list ":"; list = N*;"#;
    let checked = with_names(&((0..4).map(hard).collect::<String>() + easy));
    let messages: Vec<_> = checked.diagnostics.iter().map(|it| it.message.as_str()).collect();
    assert!(messages.len() == 4 && messages.iter().all(|it| it.contains("`h")), "{checked}");
}

#[test]
fn a_decision_too_large_for_the_limit_is_made_with_less() {
    for limit in [3, 32] {
        let text = format!(r#"#![lookahead({limit})] token N = r"[a-z]+"; pub s = e; {PATHS}"#);
        assert!(check(&text).accepts("/x*y"));
    }
}

#[test]
fn losers_that_conflict_only_further_ahead_do_not_undo_a_preference() {
    // No rewrite delays an action that takes its span.
    let rules = r#"pub s = #[prefer] "a" "x" | p | q; p = m ("a" | "p") "y"; q = n ("a" | "q") "y";
        m = => { first(span) }; n = => { second(span) };"#;
    for limit in [1, 2, 5] {
        let checked = check(&format!("#![lookahead({limit})] {rules}"));
        assert!(
            checked.accepts("ax") && checked.to_string().contains("reject valid input"),
            "{checked}"
        );
    }
}

#[test]
fn a_search_refuses_an_ambiguity_unless_something_speaks_for_the_first_parse() {
    let grammar = |cast: &str, name: &str| {
        check(&format!(
            r#"#![lookahead(any)] skip " "; token N = r"[a-z]+";
            pub e = "(" ty ")" "!"? | "(" name ")" "?"?; ty = {cast} N | "(" ty ")"; name = {name} N | "(" name ")";"#
        ))
    };
    let predicate = r#"#[when(next == "int")]"#;
    assert!(grammar(predicate, "").is_taken(), "{}", grammar(predicate, ""));
    let refused = grammar("", "");
    let [error] = &refused.diagnostics[..] else { panic!("{refused}") };
    let trees: Vec<_> = error.fixes[..2].iter().map(|fix| refused.fixed(fix)).collect();
    for (fixed, rule) in trees.iter().zip(["ty", "name"]) {
        let (interpreter, grammar) = (fixed.interpreter(), &fixed.compiled.grammar);
        let (tree, _) = interpreter.parse(0, "(((((((x)))))))").unwrap();
        let inner = tree.root().children().next().unwrap().kind().unwrap();
        assert_eq!(grammar[grammar[inner].node].name, rule, "{fixed}");
    }
}

#[test]
fn a_firm_preference_holds_where_its_own_rivals_are_searched() {
    let checked = check(
        r#"#![ordered] pub s = #[prefer(always)] t "!" | #[prefer(always)] u "?" | "(" "z" | "z";
        t = "(" t ")" | "x"; u = "(" u "]" | "x";"#,
    );
    assert!(checked.accepts("((((((x]]]]]]?") && !checked.accepts("(z"), "{checked}");
}

#[test]
fn a_searched_decision_has_an_input_in_the_code() {
    let checked =
        check(r#"#![lookahead(any)] pub s = a | b; a = "(" a ")" | "x"; b = "(" b "]" | "y";"#);
    let compiled = &checked.compiled;
    let rules = &compiled.parser.as_ref().unwrap().rules;
    let inputs: Vec<_> =
        rules.iter().filter_map(|it| explain::searched_input(&compiled.grammar, it)).collect();
    // The lookahead DFA settles every shallower nest.
    assert_eq!(inputs, [format!("• {}x{}", "( ".repeat(17), " )".repeat(17))]);
    assert!(compiled.emit_file(&"foresee".parse().unwrap()).to_string().contains(&inputs[0]));
}

#[test]
fn a_soft_keyword_with_the_future_of_a_name_needs_no_search() {
    let checked = with_names(
        r#"soft "true", "nil" as N; pub e = #[left(1)] e "/" e | N | "true" | nil; nil = "nil";"#,
    );
    let parser = checked.compiled.parser.unwrap();
    assert!(parser.lookahead == 1 && !parser.rules.iter().any(|rule| rule.decision.searches()));
}

#[test]
fn a_preference_has_a_say_against_a_prefix_operator() {
    let dangling = r#"pub e = #[prefix(1)] "if" e | #[prefer] #[prefix(1)] "if" e "else" e | #[left(2)] e "+" e | N;"#;
    let checked = with_names(dangling);
    assert!(checked.diagnostics.is_empty(), "{checked}");
    assert_eq!(outline(&checked, "if if x else y"), "(if (if x else y))");
    assert_eq!(
        outline(&checked, "a + if b + c + d + e else f + g"),
        "(a + (if (((b + c) + d) + e) else (f + g)))"
    );
    let negative = with_names(r#"pub e = #[prefer] lit | #[prefix(1)] "-" e; lit = "-"? "1" ".";"#);
    assert_eq!(outline(&negative, "- - 1 ."), "(- (- 1 .))");
}

#[test]
fn no_preference_is_advised_that_leaves_an_alternative_unused() {
    let rules = "pub ty = message | enumeration; message = N; enumeration = N;";
    let checked = with_names(rules);
    assert!(!checked.to_string().contains("#[prefer]"), "{checked}");
    let ordered = checked.fixed(&checked.diagnostics[0].fixes[0]);
    assert!(ordered.accepts("x"));
    for checked in [ordered, with_names(&rules.replacen("message", "#[prefer] message", 1))] {
        let [only] = &checked.diagnostics[..] else { panic!("{checked}") };
        assert_eq!(only.message, "the second alternative of `ty` can never be chosen");
    }
}

#[test]
fn a_factored_alternative_is_marked_as_the_example_has_it() {
    let tuple =
        r#"pub e = "(" "x" ** "," ")" "=>" "x" | "(" e ")" | "(" e "," e ** "," ")" | "x";"#;
    let checked = with_names(tuple);
    assert_eq!(checked.marked(&checked.diagnostics[0])[1], r#""(" e "," e ** "," ")""#);
    let checked = with_names(
        r#"pub unary = postfix | "sizeof" unary | "sizeof" "(" ty ")";
        postfix = N | "(" unary ")" | "(" ty ")" "{" "}"; ty = N | ty "*";"#,
    );
    let of_sizeof = checked.diagnostics.iter().find(|it| notes(it, "input")[0].contains("sizeof"));
    let marked = checked.marked(of_sizeof.unwrap());
    assert_eq!(marked, [r#""sizeof" unary"#, r#""sizeof" "(" ty ")""#], "{checked}");
}

const ASSIGNMENT: &str =
    r#"pub stmt = e "[" e "]" "=" e | e; e = #[left(1)] e "+" e | #[postfix(2)] e "[" e "]" | N;"#;

#[test]
fn an_example_obeys_precedence() {
    let checked = with_names(ASSIGNMENT);
    assert!(notes(&checked.diagnostics[0], "input 2")[0].ends_with("= N"), "{checked}");
}

#[test]
fn only_operators_that_compete_are_told_to_take_a_precedence() {
    let checked = with_names(
        r#"pub def = N ("[" N ty "]")? ty; ty = N | "*" ty | "[" e "]" ty; e = N | e "*" e;"#,
    );
    let [operator, optional] = &checked.diagnostics[..] else { panic!("{checked}") };
    assert!(notes(operator, "help")[0].contains("precedence"), "{checked}");
    assert!(notes(optional, "help")[0].contains("#[prefer]"), "{checked}");
}

#[test]
fn many_conflicts_are_a_few_errors_and_a_count() {
    let twins = |n| format!(r#"pub r{n} = "k{n}" N | "k{n}" word{n}; word{n} = N | "*";"#);
    let checked = with_names(&(0..40).map(twins).collect::<String>());
    let [.., last] = &checked.diagnostics[..] else { panic!("{checked}") };
    assert_eq!((checked.diagnostics.len(), &*last.message), (6, "35 more conflicts are not shown"));
    assert!(checked.fixed(&last.fixes[0]).accepts("k0 x"));
}

#[test]
fn what_only_a_search_decides_is_told_so() {
    for (rules, input) in [
        (
            r#"pub cond = value "=" value | "(" cond ")"; value = N | "(" value ")";"#,
            "((((((a))=b))))",
        ),
        (
            r#"pub decl = a* "class" | b* "int"; a = "public" | "abstract"; b = "public" | "volatile";"#,
            "public int",
        ),
        (
            r#"pub e = "(" N ** "," ")" "=>" e | "(" e ** "," ")" | N;"#,
            "(a, b, c, d) => (e, f, g, h)",
        ),
        (r#"pub list = ("1" ",")* | "1" ("," "1")*;"#, "1, 1, 1, 1,"),
        (ASSIGNMENT, "a[b[c[d]]] = e[f]"),
    ] {
        let checked = with_names(rules);
        let [error] = &checked.diagnostics[..] else { panic!("{checked}") };
        assert!(notes(error, "help")[0].contains("#![lookahead(any)]"), "{checked}");
        assert!(checked.fixed(&error.fixes[0]).accepts(input), "{rules}");
    }
}

#[test]
fn a_preference_that_loses_a_sentence_shows_it_and_both_remedies() {
    for (rules, lost) in [
        (
            r#"pub p = #[prefer] "int" a | "int" b; a = "*" a | "(" a ")" | N; b = "*" b? | "(" b ")" | "(" N ")";"#,
            "int • * * * * *",
        ),
        (
            r#"pub e = #[left(2)] e "between" e "and" e | #[prefer] #[left(1)] e "and" e | N;"#,
            "N between N • and N",
        ),
    ] {
        let checked = with_names(rules);
        let [warning] = &checked.diagnostics[..] else { panic!("{checked}") };
        assert_eq!(notes(warning, "input"), [lost]);
        let input = lost.replace('N', "x").replace('•', "");
        let [any, always] = &warning.fixes[..] else { panic!("{checked}") };
        assert!(!checked.accepts(&input) && checked.fixed(any).accepts(&input));
        assert!(checked.fixed(any).diagnostics.is_empty(), "{}", checked.fixed(any));
        let warnings = checked.fixed(always).diagnostics;
        assert!(warnings.iter().all(|it| it.message != warning.message), "{rules}");
    }
}

#[test]
fn the_help_for_a_dangling_else_leaves_nothing_to_say() {
    for rules in [
        r#"pub s = "if" s | "if" s "else" s | N;"#,
        r#"pub s = "if" s mut other:("else" s)? => { other = None; } | N => {};"#,
        r#"pub s = "if" s tail | N; tail = ("else" s)?;"#,
        r#"pub s = "if" s ("else" s | ()) | N;"#,
        r#"pub e = #[prefix(1)] "if" e | #[prefix(1)] "if" e "else" e | N;"#,
    ] {
        let checked = with_names(rules);
        let fixed = checked.fixed(&checked.diagnostics[0].fixes[0]);
        assert!(
            fixed.text.contains("#[prefer]") && fixed.diagnostics.is_empty(),
            "{checked}{fixed}"
        );
        assert!(outline(&fixed, "if if x else y").starts_with("(if (if x"), "{fixed}");
    }
}

#[test]
fn a_misspelt_name_is_put_right() {
    for rules in [
        "pub s = ietm; item = N;",
        "pub s = lsit<N>; list<x> = x*;",
        r#"pub s = "if" s #[prefre] ("else" s)? | N;"#,
    ] {
        let checked = with_names(rules);
        let fixed = checked.fixed(&checked.diagnostics[0].fixes[0]);
        assert!(fixed.accepts("x"), "{checked}");
    }
}
