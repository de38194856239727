//! Time and memory at 1 MB and at 10 MB, on valid and on hostile text.

use crate::contender::{Contender, race};
use crate::json::{TO_TREES, TO_VALUES};
use crate::report::{Bound::AtMost, Targets, print_table, row};
use crate::{Outcome, heap, rounds};
use fastrand::Rng;

/// Makes about so many bytes of text.
type Maker = fn(usize) -> String;

/// A parse that stops at its first token is too short to compare, so less counts as this much.
const LEAST_SECONDS: f64 = 1e-4;

fn repeated(piece: &str, size: usize) -> String {
    piece.repeat(size / piece.len())
}

fn random_bytes(size: usize) -> String {
    let mut bytes = vec![0; size];
    Rng::with_seed(1).fill(&mut bytes);
    String::from_utf8_lossy(&bytes).into_owned()
}

const JSON: &[(&str, Maker)] = &[
    ("valid JSON", |size| format!("[{}0]", repeated(r#"{"a": [1.5, "b", null]}, "#, size))),
    ("random bytes", random_bytes),
    // Each quote opens a string that runs to the end of the text.
    ("unterminated strings", |size| repeated(r#"\""#, size)),
    ("missing commas", |size| format!("[{}]", repeated("1 2, ", size))),
];

#[cfg(feature = "lua")]
const LUA: &[(&str, Maker)] = &[
    ("valid Lua", |size| repeated("a.b[1] = f(x + 1, 'y') -- z\n", size)),
    ("random bytes", random_bytes),
    ("comment openers", |size| repeated("--[=[ ", size)),
];

pub fn measure(targets: &mut Targets) -> Outcome {
    let languages = [
        (JSON, &[TO_VALUES[0], TO_VALUES[1], TO_TREES[0]][..]),
        #[cfg(feature = "lua")]
        (LUA, &[crate::lua::DESCENT, crate::lua::TREE]),
    ];
    let (mut rows, mut time_growth, mut memory_growth) = (Vec::new(), 0_f64, 0_f64);
    for (makers, contenders) in languages {
        for (input, make) in makers {
            let texts = [1_000_000, 10_000_000].map(make);
            for contender in contenders {
                let [small, large] = texts.each_ref().map(|text| cost(contender, text));
                time_growth = time_growth.max(large.0 / small.0.max(LEAST_SECONDS));
                memory_growth = memory_growth.max(large.1 / small.1.max(1.0));
                let cell = |(seconds, bytes)| format!("{:.1} / {:.1}", seconds * 1e3, bytes / 1e6);
                rows.push(row(&format!("{} on {input}", contender.name), [small, large].map(cell)));
            }
        }
    }
    print_table("Growth, in ms / peak MB", &["parser and input", "1 MB", "10 MB"], &rows);
    // Linear is 10x, give or take caches and vectors that double. Quadratic is 100x.
    targets.judge("time for ten times the input, at worst", time_growth, AtMost(20.0), "x");
    targets.judge("memory for ten times the input, at worst", memory_growth, AtMost(20.0), "x");
    Ok(())
}

/// Seconds, and peak bytes.
fn cost(contender: &Contender, text: &String) -> (f64, f64) {
    let seconds = race(&[*contender], std::slice::from_ref(text), rounds(3))[0];
    (seconds, heap::usage(contender, text).peak_bytes as f64)
}
