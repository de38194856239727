//! Copies each example's `grammar!` once for each back end, with trees turned on, and generates
//! the parsers of grammars/ for each.

use foresee_generator::{Backend, Builder};
use std::path::PathBuf;
use std::{env, fs};

const OPENING: &str = "foresee::grammar! {";

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    for (folder, backend) in [("descent", Backend::Descent), ("table", Backend::Table)] {
        let builder = Builder::new().backend(backend).out_dir(out.join(folder));
        builder.build_dir("grammars").unwrap();
        for file in ["grammars/levels.y", "grammars/notes.ebnf", "grammars/paths.ebnf"] {
            builder.build_file(file).unwrap();
        }
        let with_ast = Builder::new().backend(backend).ast("ast").out_dir(out.join(folder));
        with_ast.build_file_as("grammars/Awkward.g4", "AwkwardAst").unwrap();
        with_ast.build_file_as("grammars/pairs.abnf", "pairs_ast").unwrap();
    }
    for example in ["c", "json", "lua"] {
        let path = format!("../../examples/{example}/grammar.rs");
        println!("cargo::rerun-if-changed={path}");
        // `include!` takes no inner doc comments.
        let text = fs::read_to_string(&path).unwrap().replace("//!", "//");
        let (imports, grammar) = text.split_once(OPENING).unwrap();
        for backend in ["descent", "table"] {
            let copy = format!("{imports}{OPENING} #![backend({backend})] #![tree] {grammar}");
            fs::write(out.join(format!("{example}_{backend}.rs")), copy).unwrap();
        }
    }
}
