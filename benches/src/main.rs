//! Measures foresee beside its peers, and prints Markdown. docs/performance.md gives the method.

mod contender;
mod generated;
mod heap;
mod inputs;
mod json;
#[cfg(feature = "lua")]
mod lua;
mod modes;
mod report;
mod tools;

use modes::MODES;
use std::env;
use std::process::ExitCode;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let outcome = match &arguments[..] {
        [command, parser, input] if command == "once" => once(parser, input),
        names => measure(names),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

/// How often to repeat a measurement: the variable `ROUNDS`, or else `usual`.
fn rounds(usual: usize) -> usize {
    env::var("ROUNDS").ok().and_then(|rounds| rounds.parse().ok()).unwrap_or(usual).max(1)
}

/// Runs the modes with these names, or all of them.
fn measure(names: &[String]) -> Outcome {
    let known: Vec<_> = MODES.iter().map(|(name, _)| *name).collect();
    if let Some(name) = names.iter().find(|name| !known.contains(&name.as_str())) {
        let known = known.join(", ");
        Err(format!("`{name}` is no mode; give any of {known}, or `once PARSER INPUT`"))?;
    }
    report::print_machine();
    let mut targets = report::Targets::default();
    for (name, mode) in MODES {
        if names.is_empty() || names.iter().any(|chosen| chosen == name) {
            mode(&mut targets)?;
        }
    }
    targets.print();
    Ok(())
}

/// Runs one parser once, for a profiler, on a file or on one of the usual inputs.
fn once(parser: &str, input: &str) -> Outcome {
    let contenders = [
        json::TO_VALUES,
        json::TO_TREES,
        modes::generated::CONTENDERS,
        #[cfg(feature = "lua")]
        lua::CONTENDERS,
        #[cfg(feature = "java")]
        modes::java::CONTENDERS,
    ]
    .concat();
    let contender =
        contenders.iter().find(|contender| contender.name == parser).ok_or_else(|| {
            let names: Vec<_> = contenders.iter().map(|contender| contender.name).collect();
            format!("`{parser}` is no parser; there are {}", names.join(", "))
        })?;
    let texts = match input {
        #[cfg(feature = "lua")]
        "debian" => inputs::lua_files()?,
        name if inputs::JSON_NAMES.contains(&name) => vec![inputs::json(name)?],
        path => vec![inputs::read(path.as_ref())?],
    };
    texts.iter().for_each(|text| (contender.run)(text, &mut || ()));
    Ok(())
}
