//! Picks ordered grammars whose parsers search, and writes a test for each in each back end.

use foresee_generator::{Backend, Builder, pipeline, syntax};
use foresee_tests::backtracking::Ordered;
use foresee_tests::effort;
use foresee_tests::reference::inputs;
use std::fmt::Write;
use std::fs;
use std::path::Path;

/// Of a grammar with fewer sentences, little could be learnt.
const LEAST_SENTENCES: usize = 6;

/// Each action notes that it ran.
fn source_if_it_searches(seed: u64) -> Option<String> {
    let grammar = Ordered::from_seed(seed);
    let rules = grammar.source_with(|rule| format!(" => {{ ran({rule}, span); }}"));
    let text = format!("#![ordered] #![tree] #![lookahead({})] {rules}", 1 + seed % 3);
    let mut diagnostics = Vec::new();
    let written = syntax::parse(text.parse().unwrap(), &mut diagnostics);
    let parser = pipeline::compile(&written, &mut diagnostics).parser?;
    parser.rules.iter().find(|rule| rule.decision.searches())?;
    let firsts: Result<Vec<_>, _> = inputs(4).iter().map(|it| grammar.first_parse(it)).collect();
    (firsts.ok()?.iter().flatten().count() >= LEAST_SENTENCES).then_some(text)
}

pub fn write(out: &Path) {
    let mut tests = String::new();
    let picked = (0..).filter_map(|seed| Some((seed, source_if_it_searches(seed)?)));
    for (seed, text) in picked.take(effort(12)) {
        let file = out.join(format!("ordered_{seed}.foresee"));
        fs::write(&file, text).unwrap();
        for (name, backend) in [("descent", Backend::Descent), ("table", Backend::Table)] {
            Builder::new().backend(backend).out_dir(out.join(name)).build_file(&file).unwrap();
            writeln!(tests, "case!({name}_{seed}, \"{name}/ordered_{seed}\", {seed});").unwrap();
        }
    }
    fs::write(out.join("searching_cases.rs"), tests).unwrap();
}
