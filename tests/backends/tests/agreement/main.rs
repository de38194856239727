//! The examples' parsers on damaged text: the back ends against each other, and Lua against `luac`.

mod foreign;
mod paths;
mod yacc;

use foresee_backends::lua::table::TokenKind;
use foresee_backends::{json, lua};
use foresee_tests::Random;
use std::io::Write;
use std::ops::Range;
use std::process::{Command, Stdio};
use std::{env, fs};

const DELETIONS_A_FILE: usize = 40;

/// What `luac` says about programs whose syntax is right. It stops there, so the rest is unjudged.
const BEYOND_SYNTAX: [&str; 8] = [
    "no visible label",
    "already defined",
    "jumps into the scope",
    "break outside a loop",
    "outside a vararg function",
    "unknown attribute",
    "assign to const variable",
    "multiple to-be-closed variables",
];

fn without(text: &str, range: Range<usize>) -> String {
    [&text[..range.start], &text[range.end..]].concat()
}

#[test]
fn back_ends_agree_on_the_samples_with_a_piece_cut_out() {
    type Check = fn(&str) -> bool;
    let samples: [(&str, Check); 2] = [
        (include_str!("../../../../examples/json/sample.json"), json::check),
        (lua::without_shebang(include_str!("../../../../examples/lua/sample.lua")), lua::check),
    ];
    let mut random = Random::new(1);
    for (sample, check) in samples {
        assert!(check(sample));
        let cuts = (0..300).map(|_| {
            let start = random.below(sample.len());
            without(sample, start..sample.len().min(start + 1 + random.below(8)))
        });
        let valid = cuts.filter(|text| check(text)).count();
        assert!((10..290).contains(&valid), "{valid} of 300 are valid");
    }
}

/// Whether `luac` finds the syntax right, if it says.
fn luac_verdict(file: &[u8]) -> Option<bool> {
    let mut luac = Command::new("luac5.4");
    let mut luac =
        luac.args(["-p", "-"]).stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // It stops reading at the first error.
    _ = luac.stdin.take().unwrap().write_all(file);
    let output = luac.wait_with_output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    let judged = !BEYOND_SYNTAX.iter().any(|phrase| message.contains(phrase));
    judged.then_some(output.status.success())
}

/// Seeded copies of the code, each without one of its tokens.
fn deletions(code: &str, random: &mut Random) -> Vec<(Range<usize>, String)> {
    let (tree, _) = lua::table::parse_chunk_tree(code);
    let skipped = [TokenKind::Skipped, TokenKind::Comment, TokenKind::LongComment, TokenKind::Eof];
    let tokens = tree.tokens().filter(|token| !skipped.contains(&token.kind()));
    let mut spans: Vec<_> = tokens.map(|token| token.span().range()).collect();
    let count = spans.len().min(DELETIONS_A_FILE);
    let chosen = (0..count).map(|_| spans.swap_remove(random.below(spans.len())));
    chosen.map(|span| (span.clone(), without(code, span))).collect()
}

#[test]
#[ignore = "needs luac5.4, and LUA_FILES to name a list of files: .ci/steps/lua.sh has both"]
fn lua_agrees_with_luac() {
    let list = fs::read_to_string(env::var_os("LUA_FILES").unwrap()).unwrap();
    let files = list.lines().count();
    assert!(files > 200, "only {files} files");

    let (mut valid, mut invalid, mut unjudged) = (0, 0, 0);
    let mut compare = |file: &[u8], what: &str| {
        let ours = lua::check(lua::without_shebang(&String::from_utf8_lossy(file)));
        let verdict = luac_verdict(file);
        assert_eq!(verdict.unwrap_or(ours), ours, "luac (left) and foresee differ on {what}");
        *verdict.map_or(&mut unjudged, |ok| if ok { &mut valid } else { &mut invalid }) += 1;
    };
    let mut random = Random::new(1);
    for path in list.lines() {
        let bytes = fs::read(path).unwrap();
        compare(&bytes, path);
        let file = String::from_utf8_lossy(&bytes);
        for (span, copy) in deletions(lua::without_shebang(&file), &mut random) {
            compare(copy.as_bytes(), &format!("{path} without the bytes {span:?} of its code"));
        }
    }
    println!(
        "{files} files and their copies: {valid} valid, {invalid} invalid, {unjudged} unjudged"
    );
    assert!(valid > files && invalid > files && unjudged * 20 < valid + invalid);
}
