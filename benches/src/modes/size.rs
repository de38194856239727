//! The bytes that a JSON parser adds to a stripped release binary that already reads and prints an `f64`.

use crate::Outcome;
use crate::report::{Bound::AtMost, Targets, print_table, row};
use crate::tools::{cargo, foresee_dependency, library, root, run};
use std::{env, fs};

const MAIN: &str = r#"fn main() {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    println!("{} {:?}", sized::describe(&text), text.parse::<f64>().ok());
}"#;

pub fn measure(targets: &mut Targets) -> Outcome {
    let sources = root().join("benches/src/json");
    let grammar = fs::read_to_string(sources.join("json.foresee"))?;
    let with_parser = |settings: &str, result: &str| {
        let value = sources.join("value.rs");
        let code = format!(
            "#[path = {value:?}] pub mod value; use value::*;
            foresee::grammar! {{ {settings} {grammar} }}
            pub fn describe(text: &str) -> String {{
                let error = std::hint::black_box({result});
                error.map_or(text.len().to_string(), |error| error.to_string())
            }}"
        );
        size(&code)
    };
    let empty = size("pub fn describe(text: &str) -> String { text.len().to_string() }")?;
    let plain = "std::hint::black_box(parse_value(text)).err()";
    let sizes = [
        ("descent", with_parser("", plain)?),
        ("table", with_parser("#![backend(table)]", plain)?),
        (
            "tree, with recovery",
            with_parser("#![tree]", "std::hint::black_box(parse_value_tree(text)).1.pop()")?,
        ),
    ]
    .map(|(name, bytes)| (name, (bytes - empty) / 1e3));
    let rows = sizes.map(|(name, added)| row(name, [format!("{added:.0}")]));
    print_table("Added to a stripped release binary, in KB", &["JSON parser", "KB"], &rows);
    targets.judge("size of a JSON parser", sizes[0].1, AtMost(82.0), " KB");
    Ok(())
}

/// The bytes of a program around a library with this code.
fn size(code: &str) -> Outcome<f64> {
    let folder = library("sized", &foresee_dependency(true), code)?;
    fs::create_dir_all(folder.join("src"))?;
    fs::write(folder.join("src/main.rs"), MAIN)?;
    run(cargo("build", &folder).args(["--release", "--config", "profile.release.strip = true"]))?;
    let program = folder.join("target/release/sized").with_extension(env::consts::EXE_EXTENSION);
    Ok(fs::metadata(program)?.len() as f64)
}
