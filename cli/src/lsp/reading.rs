//! A file of the workspace through the generator's loader. It holds spans, so it stays on its thread.

use super::items;
use super::paths::{self, has_extension};
use super::text::Text;
use super::workspace::Workspace;
use foresee_generator::diagnostic::{Diagnostic, Location};
use foresee_generator::files::{self, Loader, Sources};
use foresee_generator::notations::bnf::spelling;
use foresee_generator::syntax::Grammar;
use foresee_workbench::load::mend;
use foresee_workbench::load::pieces::{PieceKind, pieces};
use foresee_workbench::pda;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// How many broken items may be left out of a notation whose reader stops at an error.
pub const MOST_LEFT_OUT: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// As `check` reads it.
    Build,
    /// A broken item is left out, and a line that looks like a new item ends the one before it.
    Analysis,
    /// The same, and all that is written is kept, whatever `#[cfg]` and `override` say.
    Index,
}

#[derive(Clone)]
pub struct File {
    pub key: PathBuf,
    pub text: Arc<Text>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileRange {
    /// Among the files of the reading.
    pub file: usize,
    pub bytes: Range<usize>,
}

#[derive(Default)]
pub struct Reading {
    /// A Rust file may have several. Each comes with the diagnostics of reading it.
    pub grammars: Vec<(Grammar, Vec<Diagnostic>)>,
    /// Those that belong to no grammar.
    pub diagnostics: Vec<Diagnostic>,
    /// The one that was asked for comes first.
    pub files: Vec<File>,
    /// The keys of all that it depends on, even if they could not be read.
    pub needs: Vec<PathBuf>,
    /// Whether a broken item was left out to get this far.
    pub has_gaps: bool,
    /// Whether there is no grammar because more items are broken than may be left out.
    pub has_too_many_gaps: bool,
    sources: Sources,
    /// The index in `files` of each source.
    indexes: Vec<usize>,
}

impl Reading {
    pub fn new(workspace: &Workspace, key: &Path, purpose: Purpose) -> Self {
        let reading = Self::once(workspace, key, purpose);
        if purpose == Purpose::Build || !reading.grammars.is_empty() {
            return reading;
        }
        let mut errors = Vec::new();
        match reading.without_broken_items(workspace.clone(), purpose, &mut errors) {
            Some(mut mended) => {
                let restore = |file: &mut File| {
                    file.text = workspace.text(&file.key).unwrap_or(Arc::clone(&file.text));
                };
                mended.files.iter_mut().for_each(restore);
                Self { has_gaps: true, ..mended }
            }
            // An error above the last one is caused by leaving a rule out, and is not one more broken rule.
            None => {
                let is_onward = errors.is_sorted_by(|one, next| one.0 != next.0 || one.1 < next.1);
                Self { has_too_many_gaps: errors.len() > MOST_LEFT_OUT && is_onward, ..reading }
            }
        }
    }

    fn once(workspace: &Workspace, key: &Path, purpose: Purpose) -> Self {
        let mut reading = Self { needs: vec![key.to_owned()], ..Self::default() };
        let Ok(text) = workspace.text(key) else { return reading };
        let path = workspace.documents.get(key).map_or(key, |it| &it.path);
        let read = |path: &Path| workspace.text(&paths::identity(path)).map(|it| it.string.clone());
        let mut loader = Loader::new(&workspace.options.cfg);
        (loader.read, loader.keeps_all) = (&read, purpose == Purpose::Index);
        loader.tokenize = if purpose == Purpose::Build { mend::if_faulty } else { mend::always };
        loader.notation = workspace.options.notation.clone();
        let mut found = Vec::new();
        let is_automaton = has_extension(path, "jff") && pda::read::is_automaton(&text.string);
        if is_automaton || has_extension(path, "pda") {
            loader.sources.add(&files::name_of(path), &text.string);
            pda::read::read(&text.string, loader.notation.empty.as_deref(), &mut found);
        } else if has_extension(path, "rs") {
            // Rust without a grammar is for another server to judge.
            if text.string.contains("grammar!") {
                reading.grammars = loader.load_rust(path, &text.string).unwrap_or_default();
            }
        } else if let Some(grammar) = loader.load(path, &text.string, &mut found) {
            reading.grammars.push((grammar, std::mem::take(&mut found)));
        }
        reading.files.push(File { key: key.to_owned(), text });
        for source in loader.sources.files() {
            let key = paths::identity(source.name.as_ref());
            let known = reading.files.iter().position(|file| file.key == key);
            reading.indexes.push(known.unwrap_or(reading.files.len()));
            if known.is_none() {
                let saved = || Arc::new(Text::exact(source.text.clone(), workspace.encoding));
                let text =
                    workspace.documents.get(&key).map_or_else(saved, |it| Arc::clone(&it.text));
                reading.files.push(File { key, text });
            }
        }
        reading.needs.extend(loader.named.iter().map(|path| paths::identity(path)));
        Self { diagnostics: found, sources: loader.sources, ..reading }
    }

    /// Blanks the item of the first error, and reads again. An unfinished item may show only in the next.
    /// `errors` gets the file and the byte of each error that is met.
    fn without_broken_items(
        &self,
        mut workspace: Workspace,
        purpose: Purpose,
        errors: &mut Vec<(PathBuf, usize)>,
    ) -> Option<Self> {
        let (root, mut error) = (&self.files.first()?.key, self.first_error()?);
        for _ in 0..MOST_LEFT_OUT {
            let (File { key, text }, at) = error;
            errors.push((key.clone(), at));
            let without = |item: &Range<usize>| {
                let (mut string, mut workspace) = (text.string.clone(), workspace.clone());
                spelling::blank(&mut string, item.clone());
                workspace.pretend(&key, string);
                (Self::once(&workspace, root, purpose), workspace)
            };
            let items = items::up_to(&text, at);
            let (own, before) = items.split_last()?;
            let mut words = text.string[own.clone()].split_whitespace().take(2);
            if has_extension(&key, "g4") && words.any(|it| it == "grammar") {
                // ANTLR's header cannot be left out.
                return None;
            }
            let own = without(own);
            let is_past = |(file, next): (File, usize)| file.key != key || next > at;
            let other = before.first().filter(|_| own.0.grammars.is_empty()).map(without);
            let (reading, next) =
                other.filter(|it| it.0.first_error().is_none_or(is_past)).unwrap_or(own);
            if !reading.grammars.is_empty() {
                return Some(reading);
            }
            (workspace, error) = (next, reading.first_error()?);
        }
        errors.push((error.0.key, error.1));
        None
    }

    fn first_error(&self) -> Option<(File, usize)> {
        let error = self.diagnostics.iter().find(|it| it.is_error())?;
        let FileRange { file, bytes } = self.find(error.labels[0].location)?;
        let file = &self.files[file];
        Some((file.clone(), bytes.start.min(file.text.string.trim_end().len().saturating_sub(1))))
    }

    pub fn find(&self, location: Location) -> Option<FileRange> {
        let (source, bytes) = self.sources.find(location)?;
        let index = self.sources.files().partition_point(|it| it.base < source.base);
        Some(FileRange { file: self.indexes[index], bytes })
    }

    /// Whether it only makes sense as a part of another grammar, having no entry point.
    pub fn is_part(&self) -> bool {
        let has_entry = |grammar: &Grammar| grammar.rules.iter().any(|it| it.visibility.is_some());
        !self.grammars.iter().any(|(grammar, _)| has_entry(grammar))
    }
}

/// The bytes of a file that are grammars: the inside of each `grammar!` in Rust, and else all.
pub fn scopes(file: &File) -> Vec<Range<usize>> {
    let text = &file.text.string;
    if !has_extension(&file.key, "rs") {
        return Vec::from_iter(Some(0..text.len()));
    }
    let mut all = pieces(text);
    all.retain(|it| it.kind != PieceKind::Comment);
    let is_macro = |&at: &usize| (all[at - 2].text, all[at - 1].text) == ("grammar", "!");
    let inside = |at: usize| {
        let pair = ["{}", "()", "[]"].into_iter().find(|pair| pair[..1] == *all[at].text)?;
        let mut depth = 0;
        let close = all[at..].iter().find(|it| {
            depth += i32::from(*it.text == pair[..1]) - i32::from(*it.text == pair[1..]);
            depth == 0
        });
        Some(all[at].start + 1..close.map_or(text.len(), |it| it.start))
    };
    (2..all.len()).filter(is_macro).filter_map(inside).collect()
}
