//! Soft keywords, ties, `~`, `ANY` and predicates, at several lookahead limits.

use super::compiled;
use foresee::{Element, Node};
use foresee_generator::lower::{Grammar, KindId, TokenId};
use foresee_tests::backtracking::{Ordered, outline};
use foresee_tests::grammars::Cfg;
use foresee_tests::{Random, slow_effort};
use std::collections::BTreeSet;

const LIMITS: [usize; 3] = [1, 2, 5];
const WORDS: &str = r#"skip " "; token N = r"[a-z]+";"#;

fn named(grammar: &Grammar, node: Node<TokenId, Option<KindId>>) -> String {
    let parts = node.elements().filter_map(|element| match element {
        Element::Node(inner) => Some(named(grammar, inner)),
        Element::Token(token) => Some(token.text().to_owned()).filter(|it| it != " "),
        _ => unreachable!(),
    });
    format!("{}({})", grammar[node.kind().unwrap()].name, parts.collect::<Vec<_>>().join(" "))
}

fn assert_trees(rules: &str, cases: &[(&str, &str)]) {
    for limit in LIMITS {
        let source = format!("#![ordered] #![lookahead({limit})] {rules}");
        let (all, interpreter) = compiled(&source).unwrap();
        for (text, expected) in cases {
            let (tree, errors) = interpreter.parse(0, text).unwrap();
            assert!(errors.is_empty(), "on {text:?}: {}\n{source}", errors[0]);
            assert_eq!(named(&all.grammar, tree.root()), *expected, "on {text:?}:\n{source}");
        }
    }
}

#[test]
fn adjacency_does_not_change_the_order() {
    let rules = r#"shift = ">" ~ ">"; gt = ">"; other = ANY;"#;
    let with = |choice: &str| format!("skip \" \"; pub s = ({choice})*; {rules}");
    let cases = [(">>", "s(shift(> >))"), (" >>", "s(shift(> >))"), ("> >", "s(gt(>) gt(>))")];
    assert_trees(&with("shift | gt | other"), &cases);
    assert_trees(&with("gt | other | #[prefer] shift"), &cases);
    assert_trees(&with("gt | shift | other"), &[(">>", "s(gt(>) gt(>))")]);
}

#[test]
fn a_keyword_wins_after_a_prefix_of_any_length() {
    let rules = r#"soft "k" as N; pub s = a | b; a = N+ ";"; b = N+ "k" ";";"#;
    let cases = [("x k ;", "s(b(x k ;))"), ("x x x x x x k ;", "s(b(x x x x x x k ;))")];
    assert_trees(&format!("{WORDS} {rules}"), &cases);
}

#[test]
fn a_reading_that_leads_to_no_parse_has_no_say() {
    let rules = r#"pub s = t N? | ";" t "a"; t = N+;"#;
    let cases = [("x a", "s(t(x a))"), ("; x a", "s(; t(x) a)")];
    assert_trees(&format!("{WORDS} soft \"a\" as N; {rules}"), &cases);
    assert_trees(&format!("#![contextual] {WORDS} {rules}"), &cases);
    let rules = r#"soft "k" as N; pub s = N | t; t = N | "k" "!";"#;
    assert_trees(&format!("{WORDS} {rules}"), &[("k", "s(k)"), ("k !", "s(t(k !))")]);
}

#[test]
fn a_keyword_wins_where_exponentially_many_stacks_wait_at_one() {
    let source = format!(
        r#"#![ordered] {WORDS} soft "k" as N;
        pub s = (nest ";" (a | b))*; a = N+ "."; b = N+ "k" ".";
        nest = w nest w? | w nest (w "!")? | w; w = N | key; key = "k";"#
    );
    let (all, interpreter) = compiled(&source).unwrap();
    // A broken text is searched a stretch at a time.
    for (end, error_count) in [("", 0), ("!", 1)] {
        let text = ("k ".repeat(30) + "; x k . ").repeat(3) + end;
        let (tree, errors) = interpreter.parse(0, &text).unwrap();
        let tree = named(&all.grammar, tree.root().children().nth(4).unwrap())
            + &named(&all.grammar, tree.root().children().nth(5).unwrap());
        assert_eq!((errors.len(), tree.matches("w(key(k))").count()), (error_count, 30), "{tree}");
        assert!(tree.ends_with("b(x k .)"), "{tree}");
    }
}

#[test]
fn any_is_any_character() {
    let rules = r#"#![characters] pub s = "<" (!">" ANY)* ">";"#;
    assert_trees(rules, &[("<a>", "s(< a >)"), ("<<é\n>", "s(< < é \n >)")]);
}

#[test]
fn skipped_text_does_not_compete_where_none_can_stand() {
    let rules = r##"#![contextual] skip r"#.*"; skip " "; pub s = ("'" ~r"[^']+" ~"'")+;"##;
    let cases = [("'#a'", "s(' #a ')"), ("'a' '#'", "s(' a ' ' # ')"), ("'#'#'", "s(' # ' #')")];
    assert_trees(rules, &cases);
}

#[test]
fn many_ties_take_little_work() {
    let tokens = r#"token M = r"[a-c1]+"; token "a"; token "b"; token "ab";"#;
    let rules = r#"pub s = "(" ";" ")" s ++ N | ();"#;
    let (_, interpreter) =
        compiled(&format!("#![ordered] #![contextual] {WORDS} {tokens} {rules}")).unwrap();
    assert!(interpreter.parse(0, "(;) ab (;) a").unwrap().1.is_empty());
}

/// The grammar in which `a` may also be read as `c`, by a soft keyword or by a tie.
fn with_readings(ordered: &Ordered, is_tie: bool) -> String {
    let declared = if is_tie { "" } else { r#"soft "a" as C;"# };
    let source = ordered.source().replace(r#"token "c";"#, "").replace(r#""c""#, "C");
    let setting = if is_tie { "#![contextual]" } else { "" };
    format!(r#"#![ordered] {setting} {source} token C = r"[ac]"; {declared}"#)
}

/// A sentence in which some `c`s are spelled `a`, with a blank before some tokens.
fn respelled(sentence: &str, random: &mut Random) -> String {
    let token = |token: char| {
        let token = if token == 'c' && random.below(2) == 0 { 'a' } else { token };
        if random.below(4) == 0 { format!(" {token}") } else { token.to_string() }
    };
    sentence.chars().map(token).collect()
}

#[test]
fn random_grammars_have_one_answer_at_every_limit() {
    let (mut random, mut counts) = (Random::new(8), [0; 3]);
    for seed in 0..slow_effort(320) as u64 {
        let (grammar, has_predicates) = (Cfg::from_seed(seed), seed % 4 >= 2);
        let ordered = Ordered::with_readings(&grammar, &mut random, has_predicates);
        let source = with_readings(&ordered, seed % 2 == 0);
        let at = |limit| compiled(&format!("#![lookahead({limit})] {source}"));
        let parsers = Vec::from_iter(LIMITS.into_iter().filter_map(at));
        assert!([0, LIMITS.len()].contains(&parsers.len()), "{source}");
        if parsers.is_empty() {
            continue;
        }
        let sentences = (0..30).filter_map(|_| grammar.sentence(&mut random, 20));
        for sentence in sentences.filter(|it| it.len() < 8).collect::<BTreeSet<_>>() {
            let text = respelled(&sentence, &mut random);
            let Ok(first) = ordered.first_reading(&text) else { break };
            let answers = Vec::from_iter(parsers.iter().map(|(_, interpreter)| {
                let (tree, errors) =
                    interpreter.parse_asking(0, &text[..], &|_, next| next != b"b").unwrap();
                errors.is_empty().then(|| outline(tree.root(), &|kind| kind.unwrap().0))
            }));
            let context = format!("on {text:?}: {answers:?}\n{source}");
            // Brute force knows where a predicate fails, but not what comes first where one holds.
            assert!(answers.iter().all(|it| *it == answers[0]), "{context}");
            assert_eq!(answers[0].is_some(), first.is_some(), "{context}");
            assert!(has_predicates || answers[0] == first, "{first:?} {context}");
            counts[if first.is_none() { 2 } else { usize::from(has_predicates) }] += 1;
        }
    }
    println!("{counts:?} texts: plain, with predicates, and refused");
    assert!(counts.iter().all(|&count| count > slow_effort(100)), "{counts:?}");
}
