use std::path::PathBuf;
use std::{env, fs};

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    let grammar = fs::read_to_string("src/json/json.foresee").unwrap();
    let table = "#![backend(table)] #![tree]";
    for (name, settings) in [("descent", ""), ("table", table), ("contextual", "#![contextual]")] {
        let code = format!("foresee::grammar! {{ {settings}\n{grammar} }}");
        fs::write(out.join(name).with_extension("rs"), code).unwrap();
    }
    println!("cargo::rerun-if-changed=src/json/json.foresee");

    #[cfg(feature = "java")]
    {
        let path = env::var("JAVA_GRAMMAR").unwrap_or("../../shared/manuals/java.foresee".into());
        let manual = fs::read_to_string(&path).unwrap_or_else(|error| {
            panic!("{path}: {error}; set JAVA_GRAMMAR, or leave out the feature `java`")
        });
        let settings = "#![ordered] #![tree] #![max_depth(1000000)] #![allow(unused)]";
        let grammar = format!("{settings}\n{manual}\n");
        let code = format!("foresee::grammar! {{ #![backend(table)] {grammar} }}");
        fs::write(out.join("java.foresee"), grammar).unwrap();
        fs::write(out.join("java.rs"), code).unwrap();
        println!("cargo::rerun-if-changed={path}\ncargo::rerun-if-env-changed=JAVA_GRAMMAR");
    }

    #[cfg(feature = "peers")]
    {
        let grammar = fs::read_to_string("src/json/json.lalrpop").unwrap();
        for (name, style) in [("tables", "#[table_driven]"), ("ascent", "#[recursive_ascent]")] {
            let path = out.join(name).with_extension("lalrpop");
            fs::write(&path, grammar.replacen("grammar<", &format!("{style} grammar<"), 1))
                .unwrap();
            lalrpop::Configuration::new().force_build(true).process_file(path).unwrap();
        }
        println!("cargo::rerun-if-changed=src/json/json.lalrpop");
        lelwel::build("src/json/lelwel/json.llw");
    }
}
