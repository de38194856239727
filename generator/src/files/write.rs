//! Output files.

use std::path::Path;
use std::{fs, io, process};

/// A file keeps its time if it already holds the text, and is never seen half written.
pub fn write_if_changed(path: &Path, text: &str) -> io::Result<()> {
    match fs::metadata(path) {
        // A device or a pipe cannot be replaced.
        Ok(found) if !found.is_file() => return fs::write(path, text),
        Ok(found)
            if found.len() == text.len() as u64
                && fs::read(path).is_ok_and(|old| old == text.as_bytes()) =>
        {
            return Ok(());
        }
        _ => {}
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let mut draft = target.clone().into_os_string();
    draft.push(format!(".{}.tmp", process::id()));
    fs::write(&draft, text)
        .and_then(|()| fs::rename(&draft, target))
        .inspect_err(|_| _ = fs::remove_file(&draft))
}
