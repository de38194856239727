//! Random grammars with `#![ast]`, each with a visitor that lists the nodes of its rules.

use foresee_generator::lower::Symbol;
use foresee_generator::{Backend, Builder, pipeline, syntax};
use foresee_tests::classes::is_lr1;
use foresee_tests::effort;
use foresee_tests::grammars::Cfg;
use std::fmt::Write;
use std::fs;
use std::path::Path;

/// `None` if it is refused. Otherwise, whether a rewrite delays the node of a rule.
fn delays_a_node(text: &str) -> Option<bool> {
    let mut diagnostics = Vec::new();
    let written = syntax::parse(text.parse().unwrap(), &mut diagnostics);
    let pipeline::Compiled { grammar, parser, .. } = pipeline::compile(&written, &mut diagnostics);
    let parser = parser.filter(|it| it.rules.len() <= 60)?;
    Some(parser.rules.iter().flat_map(|it| &it.alternatives).flatten().any(|symbol| {
        matches!(*symbol, Symbol::Marker(id, above) if above.slots > 0 && grammar[id].node.is_some())
    }))
}

pub fn write(out: &Path) {
    let (mut tests, mut wanted) = (String::new(), [effort(2), effort(2)]);
    for seed in 0..effort(2000) as u64 {
        let grammar = Cfg::with_twins(seed);
        // Nearly all others are refused, which is slow.
        let original = Cfg::from_seed(seed);
        if original == original.plain() || !is_lr1(&original.plain()) {
            continue;
        }
        let owned = if seed % 3 == 0 { ", owned" } else { "" };
        let text = format!("#![lookahead(1)] {}", grammar.source());
        let Some(delays) = delays_a_node(&format!("#![ast(ast{owned})] {text}")) else { continue };
        let Some(fewer) = wanted[usize::from(delays)].checked_sub(1) else { continue };
        wanted[usize::from(delays)] = fewer;
        let file = out.join(format!("ast_{seed}.foresee"));
        fs::write(&file, text).unwrap();
        for (name, backend) in [("descent", Backend::Descent), ("table", Backend::Table)] {
            let builder = Builder::new().backend(backend).ast(format!("ast{owned}"));
            let path = builder.out_dir(out.join(name)).build_file(&file).unwrap();
            let code = fs::read_to_string(path).unwrap();
            write!(tests, "case!({name}_{seed}, \"{name}/ast_{seed}\", {seed}").unwrap();
            for (rule, alternatives) in grammar.rules.iter().enumerate() {
                let lifetime = if code.contains(&format!("R{rule}<'ast>")) { "<'ast>" } else { "" };
                let call = if alternatives.len() > 1 { "()" } else { "" };
                let names = format!("visit_r{rule} walk_r{rule} ast::R{rule}{lifetime}");
                write!(tests, ", {rule} {names} [span{call}]").unwrap();
            }
            tests += "; 'ast);\n";
        }
        if wanted == [0, 0] {
            break;
        }
    }
    assert_eq!(wanted, [0, 0], "too few grammars are taken");
    fs::write(out.join("asts.rs"), tests).unwrap();
}
