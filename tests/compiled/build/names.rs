//! Takes every identifier of a generated parser, and declares it beside the grammar as a constant, as
//! a type and as a method of every type.

use foresee_generator::syntax::is_keyword;
use foresee_generator::{Backend, Builder};
use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;
use std::path::Path;

/// What the manual gives to the generator, and the types that the grammars use.
fn is_reserved(name: &str) -> bool {
    ["TokenKind", "RuleKind", "LabelType", "_", "char", "i128", "u64"].contains(&name)
        || ["parse_", "label_", "__"].iter().any(|start| name.starts_with(start))
        || is_keyword(name)
}

const SEEN_BY_ACTIONS: &[&str] = &["next", "span", "state"];
/// Rust's conventions give no constant or type these names, and a file would read worse without them.
const PARAMETERS: &[&str] = &["source", "tokens"];
const PRIMITIVES: &[&str] = &["bool", "str", "u8", "u16", "u32", "usize"];

pub fn write(out: &Path) {
    for grammar in ["own_lexer", "outside_lexer", "layers", "indented"] {
        let path = format!("grammars/{grammar}.foresee");
        for (name, backend) in [("descent", Backend::Descent), ("table", Backend::Table)] {
            let builder = Builder::new().backend(backend).out_dir(out.join(name));
            let code = fs::read_to_string(builder.build_file(&path).unwrap()).unwrap();
            let names: BTreeSet<_> = code
                .lines()
                .filter(|line| !line.trim_start().starts_with("//"))
                .flat_map(|line| line.split(|c: char| !c.is_ascii_alphanumeric() && c != '_'))
                .filter(|word| {
                    word.starts_with(|c: char| !c.is_ascii_digit()) && !is_reserved(word)
                })
                .collect();
            assert!(names.contains("TABLES") && names.len() > 100);

            let text = fs::read_to_string(&path).unwrap();
            let call = format!("::foresee::grammar! {{ #![backend({name})] {text} }}");
            let file = format!("include!(\"{name}/{grammar}.rs\");");
            for (form, module) in [
                ("macro", declarations(&names, &[], &[]) + &call),
                ("file", declarations(&names, PARAMETERS, PRIMITIVES) + &file),
            ] {
                fs::write(out.join(format!("{grammar}_{name}_{form}.rs")), module).unwrap();
            }
        }
    }
}

/// The items, and `mine!()`, which uses each of them and gives 0.
fn declarations(names: &BTreeSet<&str>, no_constants: &[&str], no_types: &[&str]) -> String {
    let (mut items, mut methods, mut uses) = (String::new(), String::new(), String::new());
    for name in names {
        if !no_constants.contains(name) && !SEEN_BY_ACTIONS.contains(name) {
            writeln!(items, "const {name}: i128 = 7;").unwrap();
            writeln!(uses, "{name} - 7,").unwrap();
        }
        if !no_types.contains(name) {
            writeln!(items, "struct {name} {{ mine: i128 }}").unwrap();
            writeln!(uses, "{name} {{ mine: 0 }}.mine,").unwrap();
        }
        // The grammars' own actions call these.
        if !["chars", "from", "iter"].contains(name) {
            writeln!(methods, "fn {name}(self) -> i128 {{ 7 }}").unwrap();
            writeln!(uses, "0u16.{name}() - 7,").unwrap();
        }
    }
    format!(
        "{items} trait Mine: ::core::marker::Sized {{ {methods} }} impl<Any> Mine for Any {{}}
        macro_rules! mine {{ () => {{ crate::sum([{uses}]) }} }}\n"
    )
}
