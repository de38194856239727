//! The file that a parser is written to.

use super::error::BuildError;
use crate::files;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// Each output of this process, with its grammar: canonical, and as it was given.
static WRITTEN: Mutex<Vec<(PathBuf, PathBuf, PathBuf)>> = Mutex::new(Vec::new());

pub fn write(output: &Path, code: &str, grammar: &Path) -> Result<(), BuildError> {
    let cannot = |cause: &dyn std::fmt::Display| BuildError::cannot("write", output, cause);
    let folder = output.parent().filter(|it| it != &Path::new("")).unwrap_or(Path::new("."));
    let folder = fs::create_dir_all(folder).and_then(|()| fs::canonicalize(folder));
    let place =
        folder.map_err(|error| cannot(&error))?.join(output.file_name().unwrap_or_default());
    let source = fs::canonicalize(grammar).unwrap_or_else(|_| grammar.to_owned());
    if fs::canonicalize(&place).is_ok_and(|place| place == source) {
        return Err(cannot(&"it is the grammar"));
    }
    let mut written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((.., other)) = written.iter().find(|it| it.0 == place && it.1 != source) {
        let (other, grammar, output) = (other.display(), grammar.display(), output.display());
        return Err(BuildError(format!(
            "error: {other} and {grammar} would both be written to {output}\n\
             help: to keep both, give one a name of its own for `include_grammar!`: \
             `Builder::new().build_file_as({:?}, \"other\")`\n\
             help: or call `build_dir` on a folder that holds both, which keeps their subfolders",
            grammar.to_string()
        )));
    }
    files::write_if_changed(output, code).map_err(|error| cannot(&error))?;
    written.push((place, source, grammar.to_owned()));
    Ok(())
}
