//! The TOML example beside the `toml` crate, on files of Cargo's.

#[path = "../../../examples/toml/grammar.rs"]
mod grammar;
#[path = "../../../examples/toml/scalars.rs"]
mod scalars;
#[path = "../../../examples/toml/value.rs"]
mod value;

use crate::contender::{Contender, contender, race};
use crate::report::{Bound::AtLeast, Targets, print_table, row};
use crate::tools::{root, run};
use crate::{Outcome, inputs, rounds};
use std::path::Path;
use std::process::Command;
use value::{Table, Value};

const CONTENDERS: [Contender; 3] = [
    contender!("foresee", grammar::parse),
    contender!("toml, borrowed", toml::de::DeTable::parse),
    contender!("toml, owned", str::parse::<toml::Table>),
];

pub fn measure(targets: &mut Targets) -> Outcome {
    let locks = ["Cargo.lock", "benches/Cargo.lock"].map(|path| inputs::read(&root().join(path)));
    let inputs =
        [("manifests", manifests()?), ("lock files", locks.into_iter().collect::<Outcome<_>>()?)];
    let mut rows = Vec::new();
    for (name, texts) in inputs {
        for text in &texts {
            let ours = grammar::parse(text).map_err(|error| error.to_string())?;
            assert!(table(&ours) == toml::Value::Table(text.parse()?), "they differ on {text}");
        }
        let bytes: usize = texts.iter().map(String::len).sum();
        let speed = |seconds: f64| format!("{:.0}", bytes as f64 / 1e6 / seconds);
        let seconds = race(&CONTENDERS, &texts, rounds(30));
        let ratio = seconds[1].min(seconds[2]) / seconds[0];
        targets.judge(&format!("speed of TOML over the crate, {name}"), ratio, AtLeast(1.0), "x");
        let name = format!("{} {name}, {} KB", texts.len(), bytes / 1000);
        rows.push(row(&name, seconds.into_iter().map(speed)));
    }
    print_table("TOML, in MB/s", &[&["input"][..], &CONTENDERS.map(|it| it.name)].concat(), &rows);
    Ok(())
}

/// Those of the crates that the benchmarks depend on, as their authors wrote them.
fn manifests() -> Outcome<Vec<String>> {
    let mut cargo = Command::new("cargo");
    cargo.args(["metadata", "--format-version=1", "--locked"]).current_dir(root().join("benches"));
    let metadata = String::from_utf8(run(&mut cargo)?.stdout)?;
    let paths =
        metadata.split(r#""manifest_path":""#).skip(1).filter_map(|it| it.split('"').next());
    let originals = paths.map(|path| Path::new(path).with_extension("toml.orig"));
    originals.filter(|path| path.exists()).map(|path| inputs::read(&path)).collect()
}

fn table(table: &Table) -> toml::Value {
    toml::Value::Table(table.entries.iter().map(|(key, it)| (key.to_string(), owned(it))).collect())
}

fn owned(value: &Value) -> toml::Value {
    match value {
        Value::String(text) => toml::Value::String(text.to_string()),
        Value::Integer(number) => toml::Value::Integer(*number),
        Value::Float(number) => toml::Value::Float(*number),
        Value::Boolean(truth) => toml::Value::Boolean(*truth),
        Value::Datetime(text) => toml::Value::Datetime(text.parse().unwrap()),
        Value::Array(items) => toml::Value::Array(items.iter().map(owned).collect()),
        Value::Table(inner) => table(inner),
        Value::Tables(all) => toml::Value::Array(all.iter().map(table).collect()),
    }
}
