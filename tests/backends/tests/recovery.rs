//! One slip should give one error, and leave the rest of the tree as it was.

#[path = "../examples/slips/c.rs"]
mod c;
#[path = "../examples/slips/tally.rs"]
mod tally;

use foresee_backends::{json, lua};
use foresee_tests::{Random, effort};
use tally::Tally;

fn document(random: &mut Random, depth: usize) -> String {
    let sort =
        if depth == 0 { 3 + random.below(2) } else { random.below(if depth < 4 { 5 } else { 3 }) };
    let count = random.below(6);
    let mut lines = |key: &str| {
        let line = |_| format!("\n{}{key}{}", "  ".repeat(depth + 1), document(random, depth + 1));
        format!("{}\n{}", Vec::from_iter((0..count).map(line)).join(","), "  ".repeat(depth))
    };
    match sort {
        0 => count.to_string(),
        1 => "\"text\"".to_owned(),
        2 => ["true", "false", "null"][count % 3].to_owned(),
        3 => format!("[{}]", lines("")),
        _ => format!("{{{}}}", lines("\"key\": ")),
    }
}

fn assert_recovers(tally: &Tally) {
    println!("{tally}");
    assert!(tally.slips > 500 && tally.most_errors <= 5, "{tally:#?}");
    assert!(100 * tally.with_one_error >= 97 * tally.slips, "{tally:#?}");
    assert!(100 * tally.kept_items >= 98 * tally.later_items, "{tally:#?}");
}

#[test]
fn slips_in_json() {
    let (mut tally, mut random) = (Tally::default(), Random::new(1));
    for _ in 0..effort(60) {
        let text = document(&mut random, 0);
        tally.add(("json", &text), 15, &mut random, json::table::parse_value_tree);
    }
    assert_recovers(&tally);
}

/// Nothing tells where a bracket is missing here, so later items may end up at another depth.
#[test]
fn slips_in_json_on_one_line() {
    let (mut tally, mut random) = (Tally::default(), Random::new(1));
    for _ in 0..effort(60) {
        let text = document(&mut random, 0).replace(['\n', ' '], "");
        tally.add(("json", &text), 15, &mut random, json::table::parse_value_tree);
    }
    assert!(tally.slips > 500 && 100 * tally.with_one_error >= 99 * tally.slips, "{tally:#?}");
}

#[test]
fn slips_in_c() {
    let (text, mut tally) = (include_str!("../../../examples/c/sample.c"), Tally::default());
    tally.add(("c", text), effort(600), &mut Random::new(1), c::parse_tree);
    assert_recovers(&tally);
}

#[test]
fn slips_in_lua() {
    let text = lua::without_shebang(include_str!("../../../examples/lua/sample.lua")).repeat(3);
    let mut tally = Tally::default();
    tally.add(("lua", &text), effort(700), &mut Random::new(1), lua::table::parse_chunk_tree);
    assert_recovers(&tally);
}

#[test]
fn an_item_that_runs_on_is_ended_where_it_began() {
    for first in ["int f(int a)", "int f T a, T b);", "typedef x T U;"] {
        let text = format!("typedef int T;\n{first}\nint g(T b);\nT c;\nint main(void) {{ }}\n");
        let (tree, errors) = c::parse_tree(&text);
        let items: Vec<_> = tree.root().children().map(|item| item.text()).collect();
        assert!(items.ends_with(&["int g(T b);", "T c;", "int main(void) { }"]), "{items:?}");
        assert_eq!(errors.len(), 1, "{errors:?}");
    }
}

#[test]
fn a_missing_end_is_found_past_a_then() {
    let text = "function f()\n  if a then\n    b()\n  else\n    do\n      c()\n  end\nend\ng()\n";
    let (tree, errors) = lua::table::parse_chunk_tree(text);
    let block = tree.root().children().next().unwrap();
    assert_eq!((block.children().last().unwrap().text(), errors.len()), ("g()", 1));
}
