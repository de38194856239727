//! A manual's grammar of Java, which needs searches: beside tree-sitter, at scale, and in rustc.

use crate::contender::{Contender, contender, race};
use crate::report::Bound::{AtLeast, AtMost};
use crate::report::{Targets, print_table, row};
use crate::tools::{cargo, cost, foresee_dependency, library, run, scratch};
use crate::{Outcome, heap, inputs, rounds};
use std::process::Command;
use std::{env, fs};

const GRAMMAR: &str = include_str!(concat!(env!("OUT_DIR"), "/java.foresee"));

#[allow(dead_code)]
mod parser {
    include!(concat!(env!("OUT_DIR"), "/java.rs"));
}

fn tree_sitter(text: &str) -> Option<tree_sitter::Tree> {
    thread_local! {
        static PARSER: std::cell::RefCell<tree_sitter::Parser> = {
            let mut parser = tree_sitter::Parser::new();
            parser.set_language(&tree_sitter_java::LANGUAGE.into()).unwrap();
            parser.into()
        };
    }
    PARSER.with_borrow_mut(|parser| parser.parse(text, None))
}

pub const CONTENDERS: &[Contender] = &[
    contender!("java-tree", parser::parse_compilation_unit_tree),
    contender!("tree-sitter-java", tree_sitter),
];

pub fn throughput(targets: &mut Targets) -> Outcome {
    let mut files = inputs::java_files()?;
    let all = files.len();
    files.retain(|text| {
        parser::parse_compilation_unit_tree(text).1.is_empty()
            && tree_sitter(text).is_some_and(|tree| !tree.root_node().has_error())
    });
    let megabytes = files.iter().map(String::len).sum::<usize>() as f64 / 1e6;
    let seconds = race(CONTENDERS, &files, rounds(3));

    // tree-sitter allocates in C, so the whole process is measured, less one on an empty file.
    let largest = files.iter().max_by_key(|text| text.len()).ok_or("both take no file")?;
    let peak = |contender: &Contender, text: &str| -> Outcome<f64> {
        let path = scratch("java")?.join("Largest.java");
        fs::write(&path, text)?;
        Ok(cost(Command::new(env::current_exe()?).args(["once", contender.name]).arg(path))?
            .peak_mib)
    };
    let mut rows = Vec::new();
    for (contender, seconds) in CONTENDERS.iter().zip(&seconds) {
        let figures = [megabytes / seconds, peak(contender, largest)? - peak(contender, "")?];
        rows.push(row(contender.name, figures.map(|figure| format!("{figure:.1}"))));
    }
    let speed = format!("MB/s on {} of {all} files, {megabytes:.1} MB", files.len());
    let memory = format!("peak MiB on the largest, {} KB", largest.len() / 1000);
    print_table("Java to a tree", &["parser", &speed, &memory], &rows);
    targets.judge("speed of Java over tree-sitter", seconds[1] / seconds[0], AtLeast(3.0), "x");
    Ok(())
}

/// A name, and the parts of a method's body. The second and the fourth are repeated.
const SHAPES: [(&str, [&str; 5]); 7] = [
    ("statements", ["", "int a = b.c(d) + 1; ", "", "", ""]),
    ("a sum", ["x = ", "a.b + ", "c", "", ";"]),
    ("a chain of calls", ["a", ".b(c)", "", "", ";"]),
    ("`else if`", ["", "if (a) b(); else ", "c();", "", ""]),
    ("parentheses", ["x = ", "(", "a", ")", ";"]),
    ("lambdas", ["x = ", "a -> f(b -> ", "c", ")", ";"]),
    ("unclosed brackets", ["x = ", "f((a[", "", "", ""]),
];

pub fn growth(targets: &mut Targets) -> Outcome {
    let (mut rows, mut worst) = (Vec::new(), [0_f64; 2]);
    for (name, [start, open, middle, close, end]) in SHAPES {
        let [small, large] = [300, 3000].map(|times| {
            let body = [start, &open.repeat(times), middle, &close.repeat(times), end].concat();
            let text = format!("class A {{ void f() {{ {body} }} }}");
            let is_valid = parser::parse_compilation_unit_tree(&text).1.is_empty();
            assert_eq!(is_valid, !name.starts_with("unclosed"), "{name}");
            let bytes = heap::usage(&CONTENDERS[0], &text).peak_bytes as f64;
            [race(&CONTENDERS[..1], &[text], rounds(3))[0], bytes]
        });
        worst = [0, 1].map(|at| worst[at].max(large[at] / small[at]));
        let cell =
            |[seconds, bytes]: [f64; 2]| format!("{:.1} / {:.1}", seconds * 1e3, bytes / 1e6);
        rows.push(row(name, [small, large].map(cell)));
    }
    print_table("Searches in Java, in ms / peak MB", &["shape", "300 times", "3,000 times"], &rows);
    targets.judge(
        "time of a search for ten times the input, at worst",
        worst[0],
        AtMost(20.0),
        "x",
    );
    targets.judge("its memory, at worst", worst[1], AtMost(20.0), "x");
    Ok(())
}

/// The first parses to a value and the second to a tree. Each then asks every error for its diagnostic.
const DIAGNOSING: &[Contender] = &[
    contender!("plain", |text| parser::parse_compilation_unit(text)
        .err()
        .map(|it| it.diagnostic())),
    contender!("tree", |text| {
        let (tree, errors) = parser::parse_compilation_unit_tree(text);
        (tree, Vec::from_iter(errors.iter().map(foresee::Error::diagnostic)))
    }),
];

/// Files are joined to one of 10,000 lines, from which some of the `;` at the ends of lines are dropped.
pub fn diagnostics(targets: &mut Targets) -> Outcome {
    let mut text = String::new();
    for file in inputs::java_files()?.iter().filter(|file| file.len() > 50_000) {
        let is_kept = |line: &&str| !line.starts_with("package ") && !line.starts_with("import ");
        let body: String = file.split_inclusive('\n').filter(is_kept).collect();
        if text.lines().count() < 10_000 && parser::parse_compilation_unit(&body).is_ok() {
            text += &body;
        }
    }
    let tree = parser::parse_compilation_unit_tree(&text).0;
    let ends =
        tree.tokens().map(|token| token.span().start).filter(|&at| text[at..].starts_with(";\n"));
    let ends: Vec<_> = ends.collect();
    let [valid, one, hundred, thousand] = [0, 1, 100, 1000].map(|count| {
        let mut broken = text.clone();
        for at in (0..count).map(|slip| ends[(2 * slip + 1) * ends.len() / (2 * count)]) {
            broken.replace_range(at..=at, " ");
        }
        race(DIAGNOSING, &[broken], rounds(3))
    });
    let cases = [("none", &valid), ("1", &one), ("100", &hundred), ("1,000", &thousand)];
    let rows =
        cases.map(|(name, times)| row(name, [0, 1].map(|at| format!("{:.1}", times[at] * 1e3))));
    print_table("Java with its diagnostics, in ms", &["slips", "plain parse", "tree"], &rows);
    targets.judge("time of a diagnostic over a parse", one[0] / valid[0], AtMost(5.0), "x");
    targets.judge("the same with a tree", one[1] / valid[1], AtMost(5.0), "x");
    targets.judge("time of 1,000 errors over 100", thousand[1] / hundred[1], AtMost(10.0), "x");
    Ok(())
}

/// The crate alone, with its dependencies built.
pub fn builds(_: &mut Targets) -> Outcome {
    let mut rows = Vec::new();
    for backend in ["table", "descent"] {
        let mut cells = Vec::new();
        for profile in ["dev", "release"] {
            let build = |code: &str| -> Outcome<Command> {
                let folder = library("java", &foresee_dependency(true), code)?;
                let mut build = cargo("build", &folder);
                build.args(["--profile", profile]);
                Ok(build)
            };
            run(&mut build("")?)?;
            let code = format!("foresee::grammar! {{ #![backend({backend})] {GRAMMAR} }}");
            cells.push(format!("{:.1}", cost(&build(&code)?)?.seconds));
        }
        rows.push(row(backend, cells));
    }
    print_table("Building the Java parser, in seconds", &["back end", "debug", "release"], &rows);
    Ok(())
}
