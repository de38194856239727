//! What a build script tells Cargo.

use std::path::{Path, PathBuf};
use std::{env, fs};

pub fn is_build_script() -> bool {
    // Cargo sets both for a build script, and for nothing else.
    env::var_os("OUT_DIR").is_some() && env::var_os("TARGET").is_some()
}

fn tell(key: &str, value: &str) {
    if is_build_script() {
        println!("cargo:{key}={}", value.replace('\n', " "));
    }
}

/// Has the build script run again when this changes, or is missing.
pub fn watch(path: &Path) {
    tell("rerun-if-changed", &path.display().to_string());
}

/// Cargo would take a file from this very run for a change, so it gets the time of its newest input.
pub fn watch_output(output: &Path, inputs: &[PathBuf]) {
    watch(output);
    let time = |path: &Path| fs::metadata(path).and_then(|it| it.modified()).ok();
    let script = env::current_exe().ok();
    if let Some(newest) = inputs.iter().chain(&script).filter_map(|it| time(it)).max()
        && is_build_script()
        && time(output) > Some(newest)
    {
        // If this fails, the script runs once more.
        _ = fs::File::options().write(true).open(output).and_then(|it| it.set_modified(newest));
    }
}

pub fn warn(rendered: &str) {
    rendered.lines().for_each(|line| tell("warning", line.trim_start_matches("warning: ")));
}
