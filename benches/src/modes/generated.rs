//! Generated ASTs beside actions written by hand, and what tools ask of a tree.

use crate::contender::{Contender, contender, race};
use crate::generated::json;
use crate::report::Bound;
use crate::report::{Targets, print_table, row};
use crate::{Outcome, heap, inputs, rounds};

pub const CONTENDERS: &[Contender] = &[
    contender!("json-ast", json::parse_value),
    #[cfg(feature = "lua")]
    contender!("lua-ast", crate::generated::lua::parse_chunk),
];

/// A row with the speed and the peak memory of each, and how many times as fast the second is.
fn compare(name: &str, both: [Contender; 2], texts: &[String]) -> (Vec<String>, f64) {
    let megabytes = texts.iter().map(String::len).sum::<usize>() as f64 / 1e6;
    let seconds = race(&both, texts, rounds(20));
    let cells = both.iter().zip(&seconds).map(|(contender, seconds)| {
        let peak = texts.iter().map(|text| heap::usage(contender, text).peak_bytes).max();
        format!("{:.0} / {:.1}", megabytes / seconds, peak.unwrap_or(0) as f64 / 1e6)
    });
    (row(name, cells), seconds[0] / seconds[1])
}

pub fn asts(targets: &mut Targets) -> Outcome {
    let mut rows = Vec::new();
    let mut judge = |name: &str, both, texts: &[String]| {
        let (row, ratio) = compare(name, both, texts);
        rows.push(row);
        targets.judge(
            &format!("speed of an AST over actions, {name}"),
            ratio,
            Bound::AtLeast(0.9),
            "x",
        );
    };
    for name in &inputs::JSON_NAMES[..inputs::REAL_JSON] {
        let text = inputs::json(name)?;
        assert!(json::parse_value(&text).is_ok(), "{name}");
        judge(name, [crate::json::TO_VALUES[0], CONTENDERS[0]], &[text]);
    }
    #[cfg(feature = "lua")]
    judge("Lua", [crate::lua::DESCENT, CONTENDERS[1]], &lua_files()?);
    let title = "Generated ASTs, in MB/s / peak MB";
    print_table(title, &["input", "actions", "`#![ast]`"], &rows);
    Ok(())
}

#[cfg(feature = "lua")]
fn lua_files() -> Outcome<Vec<String>> {
    let mut files = inputs::lua_files()?;
    files.retain(|text| foresee_backends::lua::descent::parse_chunk(text).is_ok());
    assert!(files.iter().all(|text| crate::generated::lua::parse_chunk(text).is_ok()));
    Ok(files)
}

/// On a Lua file of 10,000 lines, which is made of real ones.
#[cfg(feature = "lua")]
pub fn tools(targets: &mut Targets) -> Outcome {
    use crate::generated::lua::{complete_chunk, parse_chunk, parse_chunk_tree};
    let (mut text, mut files) = (String::new(), lua_files()?.into_iter());
    while text.lines().count() < 10_000 {
        text += &format!("do\n{}\nend\n", files.next().ok_or("too few Lua files")?);
    }
    assert!(!complete_chunk(&text, text.len()).tokens.is_empty());
    let contenders = [
        contender!("parse_chunk", parse_chunk),
        contender!("parse_chunk_tree", parse_chunk_tree),
        contender!("that, and into_owned", |text| parse_chunk_tree(text).0.into_owned()),
        contender!("complete_chunk at the end", |text| complete_chunk(text, usize::MAX)),
    ];
    let broken = format!("x = = 1\n{text}");
    let [valid, broken] = [text, broken].map(|text| race(&contenders, &[text], rounds(20)));
    let rows = contenders.iter().enumerate().map(|(at, contender)| {
        row(contender.name, [valid[at], broken[at]].map(|seconds| format!("{:.2}", seconds * 1e3)))
    });
    let header = ["call", "valid", "with an error in line 1"];
    print_table("10,000 lines of Lua, in ms", &header, &rows.collect::<Vec<_>>());
    let parse = valid[0].min(valid[1]);
    targets.judge("time of completion over a parse", valid[3] / parse, Bound::AtMost(2.0), "x");
    targets.judge(
        "time of an owned tree over a tree",
        valid[2] / valid[1],
        Bound::AtMost(1.2),
        "x",
    );
    Ok(())
}
