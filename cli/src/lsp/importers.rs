//! The grammars that a file is part of.

use super::paths::{self, has_extension};
use super::reading::{Purpose, Reading};
use super::workspace::Workspace;
use std::collections::{BTreeSet, VecDeque};
use std::path::{Path, PathBuf};

/// How many files and folders of the workspace are looked at, the shallowest first.
const MOST_ENTRIES: usize = 20_000;

/// The keys of the files that bring this one in, directly or not.
pub fn of(workspace: &Workspace, key: &Path) -> Vec<PathBuf> {
    let mut candidates: BTreeSet<_> = workspace.documents.keys().cloned().collect();
    let beside = key.parent().into_iter().flat_map(entries).filter(|path| path.is_file());
    candidates
        .extend(beside.filter(|path| may_import(path, key)).map(|path| paths::identity(&path)));
    if has_extension(key, "foresee") {
        candidates
            .extend(workspace.listing.get_or_init(|| list(&workspace.folders)).iter().cloned());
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

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    folder.read_dir().into_iter().flatten().flatten().take(MOST_ENTRIES).map(|entry| entry.path())
}

fn list(folders: &[PathBuf]) -> Vec<PathBuf> {
    let mut pending: VecDeque<_> = folders.iter().flat_map(|folder| entries(folder)).collect();
    let mut found = Vec::new();
    for seen in 0..MOST_ENTRIES {
        let Some(path) = pending.pop_front() else { break };
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let has_macro = || std::fs::read_to_string(&path).is_ok_and(|it| it.contains("grammar!"));
        if name.starts_with('.') || name == "target" || name == "node_modules" {
            continue;
        } else if path.is_dir() && !path.is_symlink() && seen + pending.len() < MOST_ENTRIES {
            pending.extend(entries(&path));
        } else if path.is_file()
            && (has_extension(&path, "foresee") || (has_extension(&path, "rs") && has_macro()))
        {
            found.push(paths::identity(&path));
        }
    }
    found
}
