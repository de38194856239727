//! Which file a path names.

use std::path::{Component, Path, PathBuf};

/// The one path that stands for all ways to name a file, even if it is not yet saved.
pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| {
        let mut known = PathBuf::new();
        for part in path.components() {
            match part {
                Component::ParentDir => _ = known.pop(),
                part => known.push(part),
            }
            known = known.canonicalize().unwrap_or(known);
        }
        known
    })
}

pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension))
}
