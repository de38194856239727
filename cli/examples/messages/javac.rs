//! What javac's parser says of the same files.

use crate::Outcome;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;

/// For each file, the line and the message of its first error.
pub fn first_errors<'a>(
    paths: impl Iterator<Item = &'a Path>,
) -> Outcome<HashMap<PathBuf, (usize, String)>> {
    let only_parse =
        ["-proc:none", "-XDshould-stop.ifError=PARSE", "-XDshould-stop.ifNoError=PARSE"];
    let mut javac = Command::new("javac");
    javac.args(["-J-Duser.language=en", "-encoding", "UTF-8", "-Xmaxerrs", "10000000"]);
    let output =
        javac.args(only_parse).args(paths).output().map_err(|it| format!("javac: {it}"))?;
    let mut errors = HashMap::new();
    for line in String::from_utf8_lossy(&output.stderr).lines() {
        if let Some((place, message)) = line.split_once(": error: ")
            && let Some((path, line)) = place.rsplit_once(':')
            && let Ok(line) = line.parse()
        {
            errors.entry(path.into()).or_insert_with(|| (line, message.to_owned()));
        }
    }
    Ok(errors)
}

/// It writes `';' expected` or `class, interface, enum, or record expected`, and some signs bare.
pub fn names(message: &str, token: &str) -> bool {
    let mut words = message
        .split(' ')
        .map(|word| word.strip_suffix(',').filter(|it| !it.is_empty()).unwrap_or(word));
    words.any(|word| word.trim_matches('\'') == token)
}
