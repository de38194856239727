//! One slip should give one error, and leave the rest of the tree as it was.

#[path = "../examples/slips/tally.rs"]
mod tally;

use foresee_backends::{json, lua};
use foresee_tests::{Random, effort};
use tally::Tally;

fn document(random: &mut Random, depth: usize) -> String {
    let sort =
        if depth == 0 { 3 + random.below(2) } else { random.below(if depth < 4 { 5 } else { 3 }) };
    let count = random.below(6);
    let inner = |random: &mut Random| document(random, depth + 1);
    match sort {
        0 => random.below(100).to_string(),
        1 => "\"text\"".to_owned(),
        2 => ["true", "false", "null"][random.below(3)].to_owned(),
        3 => format!("[{}]", Vec::from_iter((0..count).map(|_| inner(random))).join(", ")),
        _ => format!(
            "{{{}}}",
            Vec::from_iter((0..count).map(|_| format!("\"key\": {}", inner(random)))).join(", ")
        ),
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

#[test]
fn slips_in_lua() {
    let text = lua::without_shebang(include_str!("../../../examples/lua/sample.lua")).repeat(3);
    let mut tally = Tally::default();
    tally.add(("lua", &text), effort(700), &mut Random::new(1), lua::table::parse_chunk_tree);
    assert_recovers(&tally);
}
