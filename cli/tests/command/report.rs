//! What a report holds. `.ci/steps/pages.sh` steps through one in a browser.

use crate::call::{foresee, read_scratch, scratch};
use serde_json::Value;

fn report(file: &str, arguments: &str, status: i32) -> String {
    let page = scratch(file, "");
    foresee(&format!("report {arguments} -o {page}")).says(status, &[]);
    read_scratch(&page)
}

fn walk(page: &str) -> Value {
    let data = page.split("id=\"walk\">").nth(1).unwrap().split("</script>").next().unwrap();
    serde_json::from_str(data).unwrap()
}

/// Each drawing of a tree, in brackets.
fn trees(page: &str) -> Vec<&str> {
    let labels = page.split("class=\"tree\" role=\"img\" aria-label=\"").skip(1);
    labels.map(|rest| rest.split('"').next().unwrap()).collect()
}

#[test]
fn a_left_recursive_grammar_has_both_its_trees() {
    let page = report("expression.html", "expression.bnf --text id+id+id", 0);
    assert!(page.contains("left recursion becomes a loop") && page.contains("<b>fn</b> e("));
    assert!(!page.contains("src=") && !page.contains("href=\"http") && !page.contains("url("));
    let term = "T(F(id) T'(ε))";
    let top_down = format!("E({term} E'(+ {term} E'(+ {term} E'(ε))))");
    assert_eq!(trees(&page), [&top_down, "E(E(E(T(F(id))) + T(F(id))) + T(F(id)))"]);
}

#[test]
fn operators_and_soft_keywords_are_replayed() {
    let text = r#"skip " "; token NAME = r"[a-z]+"; soft "neg" as NAME;
        pub e = #[left(1)] e "+" e | #[left(2)] e "*" e | "neg" "!" | NAME;"#;
    let page = report(
        "operators.html",
        &format!("{} --text 'a * neg + b'", scratch("operators.foresee", text)),
        0,
    );
    assert_eq!(trees(&page)[1], "e(e(e(NAME a) * e(neg)) + e(NAME b))");
    let walk = walk(&page);
    let height =
        walk["steps"].as_array().unwrap().iter().fold(1, |height, step| {
            match step["kind"].as_str() {
                Some("expand") => height + step["push"].as_array().unwrap().len() - 1,
                Some("match") => height - 1,
                _ => height,
            }
        });
    assert_eq!(height, 0);
}

#[test]
fn a_refused_grammar_or_input_still_gets_its_page() {
    let page = report("dangling.html", "dangling-else.bnf --text ibta", 1);
    assert!(page.contains("ambiguous") && page.contains("<samp>• i b t a e a</samp>"));
    let inner = "S(i C(b) t S(a) e S(a))";
    assert!(
        trees(&page).contains(&format!("S(i C(b) t {inner})").as_str())
            && !page.contains("tree 2:")
    );
    for name in ["expression", "expression-ll1"] {
        let walk = walk(&report("rejected.html", &format!("{name}.bnf --text id+)"), 1));
        assert_eq!(walk["steps"].as_array().unwrap().last().unwrap()["kind"], "reject");
    }
}

#[test]
fn grammar_text_stays_text() {
    let grammar = scratch("markup.bnf", "<img> -> </script> '\"' <!-- <img> | &amp;");
    let page = report("markup.html", &format!("{grammar} --text '</script> \" <!-- &amp;'"), 0);
    assert_eq!(page.matches("</script>").count(), 2);
    assert!(!page.contains("<img") && !page.contains("<!--"));
    assert_eq!(walk(&page)["tokens"][0], "</script>");
}

#[test]
fn a_wide_table_has_its_key_and_no_folder_is_told() {
    let grammar = scratch("wide.bnf", "S -> a | b | c | d | f | g | h | i | j | k | l | m X");
    let page = report("wide.html", &format!("{grammar} --text a"), 0);
    assert_eq!(page.matches("<kbd>m</kbd> <kbd>X</kbd></ol>").count(), 2);
    assert!(page.contains("--&gt; wide.bnf:1:") && !page.contains(env!("CARGO_TARGET_TMPDIR")));
}

/// The text of a section, with a blank for each run of tags.
fn section(page: &str, id: &str) -> String {
    let html = page.split(&format!("<section id=\"{id}\">")).nth(1).unwrap();
    let parts = html.split("</section>").next().unwrap().split('<');
    let words = parts.flat_map(|it| it.rsplit('>').next().unwrap().split_whitespace());
    words.collect::<Vec<_>>().join(" ").replace(" ,", ",")
}

#[test]
fn sets_table_and_stepper_follow_k() {
    let grammar = scratch("strong.bnf", "S -> a b A | ε\nA -> S a a | b");
    for flag in ["--lookahead 2", ""] {
        let page = report("strong.html", &format!("{grammar} {flag} --text abb"), 0);
        let sets = "FIRST 2 FOLLOW 2 S yes a b, ε a a, $ A no a a, a b, b a a, $";
        assert!(section(&page, "sets").contains(sets), "{}", section(&page, "sets"));
        assert!(
            section(&page, "table").contains("a a a b b a b $ $ S ε a b A ε A S a a S a a b b")
        );
        let walk = walk(&page);
        let columns = [0, 3].map(|step| walk["steps"][step]["column"].as_u64().unwrap());
        assert_eq!((walk["k"].as_u64(), columns), (Some(2), [1, 3]));
    }
}

#[test]
fn a_grammar_that_is_not_strong_gets_tables_by_context() {
    let page = report("contexts.html", "not-strong.bnf --text bba", 0);
    assert!(page.contains("LL(2) as written, but not strong"));
    let table = section(&page, "table");
    for part in [
        "1 conflicting cell",
        "A1 = T( A, { a a }) lookahead production contexts of its rules a a A → ε b a A → b",
        "A2 = T( A, { b a }) lookahead production contexts of its rules b a A → ε b b A → b",
    ] {
        assert!(table.contains(part), "no {part} in {table}");
    }
    assert_eq!(trees(&page)[0], "S(b A2(ε) b a)");
}

#[test]
fn the_textbooks_rewrite_stands_beside_the_generators() {
    let grammar = scratch("dragon.bnf", "S -> A a | b\nA -> A c | S d | ε");
    let rewritten = section(&report("dragon.html", &grammar, 0), "rewritten");
    for part in [
        "The generator's",
        "A → b d A' | A' A' → c A' | a d A' | ε",
        "A' yes a d, c, c a, c c, ε a $",
    ] {
        assert!(rewritten.contains(part), "no {part} in {rewritten}");
    }
}

#[test]
fn an_automaton_gets_a_report() {
    let page = report("automaton.html", "anbn.pda --text aabb", 0);
    assert_eq!(walk(&page)["steps"].as_array().unwrap().len(), 6);
    assert!(page.contains(">deterministic<") && section(&page, "grammar").contains('→'));
    let stuck = walk(&report("stuck.html", "anbn.pda --text abb", 1));
    assert_eq!(stuck["steps"].as_array().unwrap().last().unwrap()["kind"], "reject");
    assert!(report("states.html", "anbn.pda", 0).contains("The states and their moves"));
}

#[test]
fn a_table_with_many_long_lookaheads_is_a_list() {
    let grammar = scratch("listed.bnf", "S -> A A | a b\nA -> a | b | c | d | f | g | h");
    let page = report("listed.html", &format!("{grammar} --lookahead 2"), 1);
    assert!(section(&page, "table").contains("S → a b a b A → a a a, a b, a c"));
    assert_eq!(page.matches("<span class=\"clash\">").count(), 2);
}

#[test]
fn a_rule_that_derives_nothing_is_an_exercise() {
    for (name, text) in [
        ("barren.bnf", "S -> a S | B | c\nB -> b B"),
        ("barren.ebnf", "S = { \"a\" }, ( B | \"c\" ) ; B = \"b\", B ;"),
    ] {
        let (grammar, page) = (scratch(name, text), scratch("barren.html", ""));
        foresee(&format!("report {grammar} --text 'a c' -o {page}"))
            .says(1, &["`B` derives nothing"]);
        let page = read_scratch(&page);
        for part in [
            "id=\"sets\"",
            "id=\"table\"",
            "id=\"rules\"",
            "\"kind\":\"accept\"",
            "derives nothing",
        ] {
            assert!(page.contains(part), "{name} has no {part}");
        }
        let answer =
            foresee_workbench::play::answer(&serde_json::json!({"text": text, "input": "ac"}));
        assert!(answer["inputVerdict"].as_str().unwrap().contains("accepted"), "{name}");
        assert_eq!(answer["views"].as_array().unwrap().len(), 8, "{name}");
        foresee(&format!("sets {grammar}")).says(0, &["no string of terminals is derived from B"]);
        assert_eq!(foresee(&format!("accepts {grammar} --text ac")).text(), "accept  ac\n");
    }
}
