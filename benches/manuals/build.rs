//! Generates the parsers. Their grammars are not part of the project: `MANUALS` names the folder of the
//! `.foresee` files, and `GRAMMARS_V4` a checkout of antlr/grammars-v4.

use foresee_generator::Builder;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

fn main() -> Outcome {
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("Cargo sets OUT_DIR")?);
    println!("cargo::rerun-if-env-changed=MANUALS\ncargo::rerun-if-env-changed=GRAMMARS_V4");
    for (name, is_wanted) in
        [("graphql", cfg!(feature = "graphql")), ("python", cfg!(feature = "python"))]
    {
        if is_wanted {
            manual(name, &out)?;
        }
    }
    if cfg!(feature = "python") {
        Builder::new().ast("nodes").build_file_as(out.join("python.foresee"), "python_ast")?;
    }
    #[cfg(feature = "kotlin")]
    kotlin(&out)?;
    Ok(())
}

fn manual(name: &str, out: &Path) -> Outcome {
    let file = format!("{name}.foresee");
    let path =
        Path::new(&env::var("MANUALS").unwrap_or("../../../shared/manuals".into())).join(&file);
    let text = fs::read_to_string(&path).map_err(|error| {
        format!("{}: {error}; set MANUALS, or leave out the feature `{name}`", path.display())
    })?;
    println!("cargo::rerun-if-changed={}", path.display());
    let (ordered, grammar) =
        (out.join(file), format!("#![ordered] #![tree] #![allow(unused)]\n{text}"));
    // To write it again would make Cargo run this script again.
    if fs::read_to_string(&ordered).ok().as_ref() != Some(&grammar) {
        fs::write(&ordered, grammar)?;
    }
    Builder::new().build_file(ordered)?;
    Ok(())
}

#[cfg(feature = "kotlin")]
fn kotlin(out: &Path) -> Outcome {
    let root = env::var("GRAMMARS_V4")
        .map_err(|_| "set GRAMMARS_V4, or leave out the feature `kotlin`")?;
    let folder = fs::canonicalize(Path::new(&root).join("kotlin/kotlin"))?;
    println!("cargo::rustc-env=KOTLIN_FOLDER={}", folder.display());
    let ours = Builder::new().backend(foresee_generator::Backend::Table).start("kotlinFile");
    ours.build_file(folder.join("KotlinParser.g4"))?;
    antlr_rust_codegen::Builder::new()
        .grammar(folder.join("KotlinLexer.g4"))
        .grammar(folder.join("KotlinParser.g4"))
        .library_directory(&folder)
        .out_dir(out)
        .generate()?;
    // Its files have inner attributes, so each has to be a module of its own.
    let module = |name| format!("#[path = {:?}] pub mod {name};", out.join(format!("{name}.rs")));
    fs::write(out.join("peer.rs"), ["kotlin_lexer", "kotlin_parser"].map(module).concat())?;
    Ok(())
}
