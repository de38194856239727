//! Clean debug builds of a library that holds a JSON parser and nothing else.

use crate::Outcome;
use crate::report::{Bound, Targets, print_table, row};
use crate::tools::{
    best_costs, cargo, cost, emit, foresee_dependency, library, root, run, scratch,
};
use std::fs;

pub fn measure(targets: &mut Targets) -> Outcome {
    let sources = root().join("benches/src/json");
    let module =
        |name: &str| format!("#[path = {:?}] pub mod {name};", sources.join(format!("{name}.rs")));
    let with_value = |code: &str| format!("{} use value::*;\n{code}", module("value"));

    let grammar = sources.join("json.foresee");
    let emitted = scratch("emitted")?.join("json.rs");
    run(&mut emit(&grammar, &emitted)?)?;
    let invocation = format!("foresee::grammar! {{ {} }}", fs::read_to_string(&grammar)?);
    let libraries = [
        library("by-macro", &foresee_dependency(true), &with_value(&invocation))?,
        library(
            "by-emit",
            &foresee_dependency(false),
            &with_value(&format!("include!({emitted:?});")),
        )?,
        library("by-logos", "logos = '*'", &module("tokens"))?,
        library("by-peg", "peg = '*'", &(module("value") + &module("peg")))?,
    ];

    let costs = best_costs(&libraries, |folder| {
        run(&mut cargo("clean", folder))?;
        cost(cargo("build", folder).arg("--offline"))
    })?;
    let labels = ["`grammar!`", "`foresee emit` and the runtime", "a logos lexer alone", "peg"];
    let rows = labels.iter().zip(&costs).map(|(label, cost)| {
        row(label, [cost.seconds, cost.cpu_seconds].map(|seconds| format!("{seconds:.1}")))
    });
    let header = ["JSON parser", "elapsed", "CPU"];
    print_table("Clean debug builds, in seconds", &header, &rows.collect::<Vec<_>>());

    let ratio = |ours: usize, theirs: usize| costs[ours].seconds / costs[theirs].seconds;
    targets.judge("build time of `grammar!` over logos", ratio(0, 2), Bound::AtMost(1.2), "x");
    targets.judge("build time of emitted code over peg", ratio(1, 3), Bound::Under(1.0), "x");
    Ok(())
}
