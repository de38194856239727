//! The generator's own time, memory and output.

use crate::report::{Bound, Targets, print_table, row};
use crate::tools::{
    best_costs, cargo, cost, emit, foresee_dependency, library, root, run, scratch,
};
use crate::{Outcome, rounds};
use fastrand::Rng;
use std::fmt::Write;
use std::fs;

const LUA: &str = "examples/lua/grammar.rs";

/// How long rustc takes to expand the Lua example's macros, which it builds unoptimised.
pub fn expansion(targets: &mut Targets) -> Outcome {
    let ascii = fs::read_to_string(root().join(LUA))?;
    let unicode = ascii.replace("[A-Za-z_][A-Za-z0-9_]*", r"[\p{XID_Start}_]\p{XID_Continue}*");
    assert_ne!(ascii, unicode, "the pattern of NAME has changed");

    let example = root().join("examples/lua");
    let code = format!("#[path = {example:?}] mod lua {{ mod ast; mod literals;");
    let grammar = scratch("expansion")?.join("grammar.rs");
    let code = format!("{code} #[path = {grammar:?}] mod grammar; }}");
    let folder = library("expansion", &foresee_dependency(true), &code)?;
    for (what, text, limit) in [("Lua", ascii, 0.5), ("Lua with Unicode names", unicode, 2.0)] {
        let mut best = f64::INFINITY;
        for _ in 0..rounds(3) {
            fs::write(&grammar, &text)?;
            let mut check = cargo("rustc", &folder);
            check.args(["--profile", "check", "--", "-Ztime-passes"]).env("RUSTC_BOOTSTRAP", "1");
            let passes = String::from_utf8(run(&mut check)?.stderr)?;
            best = best.min(seconds_expanding(&passes).ok_or("rustc did not time the expansion")?);
        }
        targets.judge(&format!("expanding {what}"), best, Bound::Under(limit), " s");
    }
    Ok(())
}

/// Reads a line such as `time:   0.123; rss: 50MB -> 70MB (+20MB) macro_expand_crate`.
fn seconds_expanding(passes: &str) -> Option<f64> {
    let line = passes.lines().find(|line| line.ends_with("macro_expand_crate"))?;
    line.strip_prefix("time:")?.split(';').next()?.trim().parse().ok()
}

pub fn lines(targets: &mut Targets) -> Outcome {
    let output = scratch("emitted")?.join("lua.rs");
    run(&mut emit(&root().join(LUA), &output)?)?;
    let lines = fs::read_to_string(output)?.lines().count();
    targets.judge("lines of the generated Lua parser", lines as f64, Bound::Under(5000.0), "");
    Ok(())
}

/// `foresee emit` on a very large grammar, and on a tenth of it.
pub fn scale(targets: &mut Targets) -> Outcome {
    let sizes = [200, 2000];
    let costs = best_costs(&sizes, |&rules| {
        let grammar = scratch("scale")?.join(format!("rules{rules}.foresee"));
        fs::write(&grammar, large_grammar(rules)?)?;
        cost(&emit(&grammar, &grammar.with_extension("rs"))?)
    })?;
    let rows = sizes.iter().zip(&costs).map(|(rules, cost)| {
        let cells = [format!("{:.2}", cost.seconds), format!("{:.0}", cost.peak_mib)];
        row(&format!("{rules} rules, {} keywords", 2 * rules), cells)
    });
    print_table(
        "Generation at k = 3",
        &["grammar", "seconds", "peak MiB"],
        &rows.collect::<Vec<_>>(),
    );

    let growth = costs[1].seconds / costs[0].seconds;
    targets.judge("generation time for ten times the rules", growth, Bound::AtMost(25.0), "x");
    targets.judge(
        "generation memory at 2,000 rules",
        costs[1].peak_mib,
        Bound::Under(1024.0),
        " MiB",
    );
    Ok(())
}

/// A language with so many kinds of statement. Each has two keywords of its own, can hold and
/// follow any other, and has alternatives that only the third token tells apart.
fn large_grammar(rules: usize) -> Outcome<String> {
    let mut random = Rng::with_seed(1);
    let mut keywords = std::collections::HashSet::new();
    let words =
        std::iter::repeat_with(|| (0..random.u32(4..12)).map(|_| random.lowercase()).collect());
    let words: Vec<String> =
        words.filter(|word: &String| keywords.insert(word.clone())).take(2 * rules).collect();

    let choices: Vec<_> = (0..rules).map(|index| format!("rule{index}")).collect();
    let mut grammar = format!(
        r#"#![lookahead(3)]
        skip r"\s+";
        token NAME = r"[a-z_]+";
        pub block = statement*;
        statement = {};
        "#,
        choices.join(" | ")
    );
    for (index, pair) in words.chunks(2).enumerate() {
        let (open, close, other) = (&pair[0], &pair[1], &choices[(index + 1) % rules]);
        writeln!(grammar, r#"rule{index} = "{open}" NAME "=" NAME ++ "," ";"?"#)?;
        writeln!(grammar, r#"  | "{open}" NAME ":" {other} | "{open}" NAME "." block "{close}";"#)?;
    }
    Ok(grammar)
}
