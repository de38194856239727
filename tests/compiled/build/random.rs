//! Picks grammars of each sort that the generator takes, and writes a test for each in each back end.

use foresee_generator::{Backend, Builder, pipeline, syntax};
use foresee_tests::classes::is_lr1;
use foresee_tests::effort;
use foresee_tests::grammars::{Cfg, Element};
use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;
use std::path::Path;

/// Each action notes that it ran. By the seed, it is spliced in, takes its span, or may fail.
fn source(grammar: &Cfg, seed: u64) -> String {
    let rules = grammar.source_with(" -> String", |rule, _, elements: &[Element]| {
        let labelled =
            elements.iter().enumerate().map(|(at, element)| format!("e{at}:{}", element.spell()));
        let labels = (0..elements.len()).map(|at| format!("&e{at}")).collect::<Vec<_>>().join(", ");
        let action = match seed % 4 {
            0 => format!("=> {{ spanned(node({rule}, &[{labels}]), span) }}"),
            1 => format!("=>? {{ Ok(node({rule}, &[{labels}])) }}"),
            _ => format!("=> {{ node({rule}, &[{labels}]) }}"),
        };
        format!("{} {action}", labelled.collect::<Vec<_>>().join(" "))
    });
    format!("#![tree] #![lookahead({})] {rules}", 1 + seed % 3)
}

pub fn write(out: &Path) {
    println!("cargo::rerun-if-env-changed=FORESEE_EFFORT");
    let (mut tests, mut sorts, mut wanted) = (String::new(), BTreeMap::new(), effort(32));
    for seed in 0.. {
        let grammar = Cfg::from_seed(seed);
        let (text, mut diagnostics) = (source(&grammar, seed), Vec::new());
        // Nearly all others are refused, which is slow.
        if !is_lr1(&grammar.plain()) {
            continue;
        }
        let written = syntax::parse(text.parse().unwrap(), &mut diagnostics);
        let Some(parser) = pipeline::compile(&written, &mut diagnostics).parser else { continue };
        let mut rewrites: Vec<_> =
            parser.rewrites.iter().map(|it| format!("{:.4}", format!("{:?}", it.kind))).collect();
        rewrites.sort();
        rewrites.dedup();
        let count = sorts.entry((parser.lookahead, rewrites)).or_insert(0);
        *count += 1;
        if *count > effort(4) || parser.rules.len() > 60 {
            continue;
        }
        let file = out.join(format!("seed_{seed}.foresee"));
        fs::write(&file, text).unwrap();
        for (name, backend) in [("descent", Backend::Descent), ("table", Backend::Table)] {
            Builder::new().backend(backend).out_dir(out.join(name)).build_file(&file).unwrap();
            writeln!(tests, "case!({name}_{seed}, \"{name}/seed_{seed}\", {seed});").unwrap();
        }
        wanted -= 1;
        if wanted == 0 {
            break;
        }
    }
    fs::write(out.join("cases.rs"), tests).unwrap();
}
