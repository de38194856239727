//! The grammars of the examples as emitted files, each where its macro stands.

use foresee_generator::{Backend, Builder};
use std::fs;
use std::path::Path;

pub fn write(out: &Path) {
    for example in ["calculator", "json", "lua"] {
        let path = format!("../../examples/{example}/grammar.rs");
        println!("cargo::rerun-if-changed={path}");
        // `include!` takes no inner doc comments.
        let text = fs::read_to_string(&path).unwrap().replace("//!", "//");
        let (before, rest) = text.split_once("foresee::grammar! {").unwrap();
        let (grammar, after) = rest.split_once("\n}\n").unwrap();
        let file = out.join(format!("{example}.foresee"));
        fs::write(&file, grammar).unwrap();
        for (name, backend) in [("descent", Backend::Descent), ("table", Backend::Table)] {
            Builder::new().backend(backend).out_dir(out.join(name)).build_file(&file).unwrap();
            let module = format!("{before} include!(\"{name}/{example}.rs\"); {after}");
            fs::write(out.join(format!("{example}_{name}.rs")), module).unwrap();
        }
    }
}
