//! Runs other programs: cargo, the `foresee` command and GNU time.

use crate::Outcome;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::Instant;

/// The product's workspace.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// A folder for files that can be made again.
pub fn scratch(name: &str) -> Outcome<PathBuf> {
    let folder = root().join("benches/target/scratch").join(name);
    fs::create_dir_all(&folder)?;
    Ok(folder)
}

/// Runs a command that must succeed.
pub fn run(command: &mut Command) -> Outcome<Output> {
    let output = command.output().map_err(|error| format!("{command:?}: {error}"))?;
    if !output.status.success() {
        Err(format!("{command:?} failed:\n{}", String::from_utf8_lossy(&output.stderr)))?;
    }
    Ok(output)
}

/// What a command took, its children included.
#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub cpu_seconds: f64,
    pub peak_mib: f64,
}

pub fn cost(command: &Command) -> Outcome<Cost> {
    let mut timed = Command::new("time");
    timed.args(["-f", "\n%U %S %M"]).arg(command.get_program()).args(command.get_args());
    let start = Instant::now();
    let stderr = String::from_utf8(run(&mut timed)?.stderr)?;
    let seconds = start.elapsed().as_secs_f64();
    let figures = stderr.lines().last().unwrap_or("").split(' ').flat_map(str::parse::<f64>);
    let [user, system, kib] = figures.collect::<Vec<_>>()[..] else {
        return Err(format!("GNU time printed no figures: {stderr}").into());
    };
    Ok(Cost { seconds, cpu_seconds: user + system, peak_mib: kib / 1024.0 })
}

/// The fastest of several rounds for each job, in which the jobs take turns.
pub fn best_costs<Job>(jobs: &[Job], cost: impl Fn(&Job) -> Outcome<Cost>) -> Outcome<Vec<Cost>> {
    let mut best = jobs.iter().map(&cost).collect::<Outcome<Vec<_>>>()?;
    for _ in 1..crate::rounds(3) {
        for (job, best) in jobs.iter().zip(&mut best) {
            *best = std::cmp::min_by(*best, cost(job)?, |a, b| a.seconds.total_cmp(&b.seconds));
        }
    }
    Ok(best)
}

/// Cargo, on the package in `folder` and with its output there.
pub fn cargo(subcommand: &str, folder: &Path) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args([subcommand, "--quiet", "--manifest-path"]).arg(folder.join("Cargo.toml"));
    cargo.arg("--target-dir").arg(folder.join("target"));
    cargo
}

/// `foresee emit GRAMMAR -o OUTPUT`, from a release build.
pub fn emit(grammar: &Path, output: &Path) -> Outcome<Command> {
    run(cargo("build", root()).args(["--release", "--package", "foresee-cli"]))?;
    let mut command = Command::new(root().join("target/release/foresee"));
    command.arg("emit").arg(grammar).arg("-o").arg(output);
    Ok(command)
}

/// Writes a library with one dependency, at the versions that the benchmarks lock.
pub fn library(name: &str, dependency: &str, code: &str) -> Outcome<PathBuf> {
    let folder = scratch(name)?;
    // Cargo builds a path dependency incrementally and a published one not, so none is here.
    let manifest = format!(
        "package = {{ name = '{name}', edition = '2024' }}\nlib.path = 'lib.rs'\nworkspace = {{}}\n\
         profile.dev.incremental = false\n[dependencies]\n{dependency}\n"
    );
    fs::write(folder.join("Cargo.toml"), manifest)?;
    fs::write(folder.join("lib.rs"), code)?;
    fs::copy(root().join("benches/Cargo.lock"), folder.join("Cargo.lock"))?;
    run(Command::new(env!("CARGO")).args(["fetch", "--quiet"]).current_dir(&folder))?;
    Ok(folder)
}

/// The line of a manifest that depends on the runtime, with or without the macro.
pub fn foresee_dependency(macros: bool) -> String {
    format!("foresee = {{ path = {:?}, default-features = {macros} }}", root().join("runtime"))
}
