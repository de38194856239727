//! One mistake should give one error.

use foresee_backends::json::table::{TokenKind, parse_value_tree};
use foresee_tests::{Random, effort};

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

#[test]
fn deleting_a_token_from_json_nearly_always_gives_one_error() {
    let (mut random, mut one, mut several) = (Random::new(1), 0, 0);
    for _ in 0..effort(60) {
        let text = document(&mut random, 0);
        for token in
            parse_value_tree(&text).0.tokens().filter(|token| token.kind() != TokenKind::Skipped)
        {
            match parse_value_tree(&format!(
                "{} {}",
                &text[..token.span().start],
                &text[token.span().end..]
            ))
            .1
            .len()
            {
                0 => {}
                1 => one += 1,
                _ => several += 1,
            }
        }
    }
    println!("{one} of {} deletions that give an error give exactly one", one + several);
    assert!(one > 1000 && one >= 9 * several);
}
