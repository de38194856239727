//! The grammars that a file is part of.

use super::paths::{self, has_extension};
use super::reading::{Purpose, Reading};
use super::workspace::{Listing, Workspace};
use std::collections::{BTreeSet, VecDeque};
use std::fs::DirEntry;
use std::path::{Path, PathBuf};

/// How many files and folders of the workspace are looked at, unless the user says otherwise.
const MAX_FILES: usize = 500_000;

/// The keys of the files that bring this one in, directly or not.
pub fn of(workspace: &Workspace, key: &Path) -> Vec<PathBuf> {
    let mut candidates: BTreeSet<_> = workspace
        .documents
        .iter()
        .filter(|(_, it)| it.original.is_none())
        .map(|(key, _)| key.clone())
        .collect();
    let beside = key.parent().into_iter().flat_map(entries).map(|entry| entry.path());
    candidates.extend(
        beside
            .filter(|path| may_import(path, key) && path.is_file())
            .map(|path| paths::identity(&path)),
    );
    if has_extension(key, "foresee") {
        candidates.extend(workspace.listing.get_or_init(|| list(workspace)).files.iter().cloned());
    }
    candidates.retain(|path| path != key && may_import(path, key));
    let mut texts: Vec<_> = candidates
        .into_iter()
        .filter_map(|path| Some((workspace.text(&path).ok()?, path)))
        .collect();
    let (mut found, mut pending) = (Vec::new(), vec![key.to_owned()]);
    while let Some(part) = pending.pop() {
        // An ANTLR parser may find its lexer without naming it.
        let stem = part.file_stem().unwrap_or_default().to_string_lossy();
        let imports = |(text, path): &mut (std::sync::Arc<super::text::Text>, PathBuf)| {
            text.string.contains(stem.trim_end_matches("Lexer"))
                && Reading::new(workspace, path, Purpose::Index).needs.contains(&part)
        };
        for (_, path) in texts.extract_if(.., imports) {
            pending.push(path.clone());
            found.push(path);
        }
    }
    found
}

fn may_import(path: &Path, part: &Path) -> bool {
    if has_extension(part, "g4") {
        return has_extension(path, "g4") && path.parent() == part.parent();
    }
    has_extension(part, "foresee") && (has_extension(path, "foresee") || has_extension(path, "rs"))
}

fn entries(folder: &Path) -> impl Iterator<Item = DirEntry> + use<> {
    folder.read_dir().into_iter().flatten().flatten()
}

/// Breadth first, so that a limit cuts off the deepest. Links to folders are not followed.
fn list(workspace: &Workspace) -> Listing {
    let limit = workspace.max_files.unwrap_or(MAX_FILES);
    let mut pending = VecDeque::from(workspace.folders.clone());
    let (mut files, mut seen) = (Vec::new(), 0);
    while let Some(folder) = pending.pop_front() {
        for entry in entries(&folder) {
            seen += 1;
            if seen > limit {
                return Listing { files, cut_at: Some(limit) };
            }
            let path = entry.path();
            let has_macro = || {
                path.is_file()
                    && std::fs::read_to_string(&path).is_ok_and(|it| it.contains("grammar!"))
            };
            if entry.file_type().is_ok_and(|it| it.is_dir()) {
                pending.extend(Some(path).filter(|it| may_hold_sources(it)));
            } else if has_extension(&path, "foresee") || (has_extension(&path, "rs") && has_macro())
            {
                files.push(paths::identity(&path));
            }
        }
    }
    Listing { files, cut_at: None }
}

fn may_hold_sources(folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    // A module may be called `target` too.
    let is_built = name == "target"
        && (folder.with_file_name("Cargo.toml").exists() || folder.join("CACHEDIR.TAG").exists());
    !(is_built || name.starts_with('.') || name == "node_modules")
}
