//! yacc files against Bison itself: the same trees, the same rejected inputs and the same conflicts.
//!
//! These need `bison`, so `.ci/steps/bison.sh` runs them. `FORESEE_EFFORT=N` tries N times as many.

mod grammars;
mod inputs;
mod tables;

use fastrand::Rng;
use foresee::Element;
use foresee_generator::diagnostic::Diagnostic;
use foresee_generator::lower::Role;
use foresee_generator::notations::yacc;
use foresee_generator::pipeline::{self, Compiled};
use foresee_workbench::interpreter::Interpreter;
use inputs::Inputs;
use std::collections::BTreeMap;
use std::path::Path;
use tables::Tables;

#[derive(Debug, Default)]
struct Tally {
    /// Grammars on which both gave the same for every input.
    agreed: usize,
    refused_by_both: usize,
    unjudged: usize,
    /// Grammars that only foresee refused, by the words of the reason.
    refused: BTreeMap<String, usize>,
    trees: usize,
    rejections: usize,
}

fn effort() -> usize {
    std::env::var("FORESEE_EFFORT").map_or(1, |it| it.parse().unwrap())
}

/// The tree, in the form of [`Tables::parse`].
fn parse(compiled: &Compiled, interpreter: &Interpreter, text: &str) -> Result<String, String> {
    let (tree, errors) = interpreter.parse(0, text).unwrap();
    if let Some(error) = errors.first() {
        return Err(error.message());
    }
    let (mut shape, mut pending) = (String::new(), vec![Some(Element::Node(tree.root()))]);
    while let Some(next) = pending.pop() {
        match next {
            Some(Element::Node(node)) => {
                shape += &format!(" ({}", compiled.grammar[node.kind().unwrap()].name);
                pending.push(None);
                pending.extend(node.elements().map(Some).collect::<Vec<_>>().into_iter().rev());
            }
            Some(Element::Token(token)) if compiled.grammar[token.kind()].role != Role::Skipped => {
                shape += &format!(" {}", token.text());
            }
            Some(_) => {}
            None => shape.push(')'),
        }
    }
    Ok(shape.trim_start().to_owned())
}

/// The numbers of shift/reduce and of reduce/reduce conflicts in these warnings.
fn conflicts(warnings: &str) -> [Option<&str>; 2] {
    [" shift/reduce conflict", " reduce/reduce conflict"]
        .map(|kind| warnings.split_once(kind)?.0.rsplit(' ').next())
}

/// Panics at the first difference.
fn compare(path: &Path, inputs: usize, random: &mut Rng, tally: &mut Tally) {
    let text = String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
    let shown = if text.len() < 2000 { text.clone() } else { path.display().to_string() };
    let mut diagnostics = Vec::new();
    let written = yacc::read(&text, &mut diagnostics);
    let compiled = written.as_ref().map(|it| pipeline::compile(it, &mut diagnostics));
    let refusal = diagnostics.iter().find(|it| it.is_error());
    let bison = match (Tables::of(path), refusal) {
        // With another kind of table and a useless rule, Bison 3.8.2 can abort, or lose lookaheads and
        // then reject sentences that no conflict touches.
        (Ok(Tables { warnings: said, .. }) | Err(said), None)
            if text.contains("lr.type") && said.contains("useless in grammar") =>
        {
            return tally.unjudged += 1;
        }
        (Ok(tables), None) => tables,
        (Err(_), Some(_)) => return tally.refused_by_both += 1,
        (Err(said), None) => panic!("only Bison refuses\n{shown}\n{said}"),
        (Ok(_), Some(Diagnostic { message, .. })) => {
            assert!(!message.contains("Bison finds"), "{message}\n{shown}");
            let words: String = message.split('`').step_by(2).collect::<Vec<_>>().join("…");
            return *tally.refused.entry(words).or_default() += 1;
        }
    };
    if !text.contains("lr.type") {
        let ours: String = diagnostics.iter().map(|it| format!("{}\n", it.message)).collect();
        assert_eq!(conflicts(&ours), conflicts(&bison.warnings), "{shown}");
    }
    let (written, compiled) = (written.unwrap(), compiled.unwrap());
    let (parser, lexer) = (compiled.parser.as_ref().unwrap(), compiled.lexer.as_ref().unwrap());
    let interpreter = Interpreter::new(&compiled.grammar, parser, lexer).unwrap();
    let source = Inputs::new(&written);
    for _ in 0..inputs {
        let words = source.next(random);
        let (theirs, input) = (bison.parse(&words), words.join(" "));
        let ours = parse(&compiled, &interpreter, &input);
        assert_eq!(ours.as_ref().ok(), theirs.as_ref(), "{ours:?} on `{input}` in\n{shown}");
        *if theirs.is_some() { &mut tally.trees } else { &mut tally.rejections } += 1;
    }
    tally.agreed += 1;
}

fn compare_random(name: &str, count: usize, make: fn(&mut Rng) -> String) -> Tally {
    let (path, mut tally) = (Path::new(env!("CARGO_TARGET_TMPDIR")).join(name), Tally::default());
    for seed in 0..count {
        let random = &mut Rng::with_seed(seed as u64);
        std::fs::write(&path, make(random)).unwrap();
        compare(&path, 40, random, &mut tally);
    }
    println!("{name}: {tally:#?}");
    assert!(tally.trees > 10 * tally.agreed && tally.rejections > 2 * tally.agreed);
    tally
}

#[test]
#[ignore = "needs bison"]
fn operator_grammars_agree() {
    let count = 100 * effort();
    assert_eq!(compare_random("operators.y", count, grammars::of_operators).agreed, count);
}

#[test]
#[ignore = "needs bison"]
fn grammars_of_any_shape_agree_or_are_refused() {
    let count = 100 * effort();
    let tally = compare_random("any.y", count, grammars::of_any_shape);
    assert!(tally.agreed * 10 >= (count - tally.refused_by_both - tally.unjudged) * 8);
    assert!(tally.unjudged < count / 8);
    assert!(tally.refused_by_both > 0 && tally.refused_by_both < count / 4);
}

/// `YACC_FILES` holds their paths, one to a line.
#[test]
#[ignore = "needs bison, and other projects' files"]
fn real_grammars_agree() {
    for path in std::env::var("YACC_FILES").expect("YACC_FILES is not set").lines() {
        let (mut tally, inputs) = (Tally::default(), 300 * effort());
        compare(Path::new(path), inputs, &mut Rng::with_seed(0), &mut tally);
        println!("{path}: {tally:?}");
        assert!(tally.agreed == 1 && tally.trees > inputs / 3 && tally.rejections > 0);
    }
}
