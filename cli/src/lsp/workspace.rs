//! The texts that the editor has open, over those on disk. A clone is a snapshot.

use super::paths;
use super::text::{Encoding, Text};
use super::uri;
use foresee_generator::files::{self, CfgOptions};
use foresee_generator::notations::bnf;
use gen_lsp_types::{TextDocumentContentChangeEvent as Change, TextDocumentItem, Uri};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// The extensions that tell a notation.
const EXTENSIONS: [&str; 11] =
    ["foresee", "rs", "g4", "abnf", "bnf", "ebnf", "y", "yy", "ypp", "jff", "pda"];

/// How to read every grammar.
#[derive(Clone, Default)]
pub struct Options {
    pub cfg: CfgOptions,
    pub notation: bnf::Options,
}

#[derive(Clone, Default)]
pub struct Workspace {
    pub options: Options,
    pub encoding: Encoding,
    pub folders: Vec<PathBuf>,
    /// How many files and folders in them may be looked at, if the user has said.
    pub max_files: Option<usize>,
    /// Made when it is first asked for.
    pub listing: Arc<OnceLock<Listing>>,
    /// What the editor calls a file or a folder, by its identity. The two differ behind a link.
    pub editor_paths: BTreeMap<PathBuf, PathBuf>,
    /// By the identity of their paths.
    pub documents: BTreeMap<PathBuf, Document>,
}

/// The files in the workspace's folders that may import another.
pub struct Listing {
    pub files: Vec<PathBuf>,
    /// The limit, if the search has stopped there.
    pub cut_at: Option<usize>,
}

#[derive(Clone)]
pub struct Document {
    pub uri: Uri,
    /// As the editor names it, which is where its imports start.
    pub path: PathBuf,
    /// For another version of a file, as in the view of a diff, the path of that file.
    pub original: Option<PathBuf>,
    pub version: i32,
    exact: Arc<Text>,
    pub text: Arc<Text>,
}

impl Workspace {
    pub fn add_folders(&mut self, folders: Vec<PathBuf>) {
        folders.iter().for_each(|folder| self.note_path(folder));
        self.folders.extend(folders);
    }

    fn note_path(&mut self, path: &Path) {
        for path in path.ancestors() {
            self.editor_paths.entry(paths::identity(path)).or_insert_with(|| path.to_owned());
        }
    }

    /// Gives the document's key.
    pub fn open(
        &mut self,
        TextDocumentItem { uri, language_id, version, text }: TextDocumentItem,
    ) -> PathBuf {
        let (path, original) = match uri::file_of(&uri) {
            Some(path) => {
                self.note_path(&path);
                (path, None)
            }
            None => stand_in(&uri, language_id.as_str()),
        };
        let (key, exact) = (paths::identity(&path), Text::exact(text, self.encoding));
        let (text, exact) = (Arc::new(exact.plain()), Arc::new(exact));
        self.documents.insert(key.clone(), Document { uri, path, original, version, exact, text });
        key
    }

    pub fn change(&mut self, key: &Path, version: i32, changes: Vec<Change>) {
        let Some(document) = self.documents.get_mut(key) else { return };
        for change in changes {
            let text = match change {
                Change::TextDocumentContentChangeWholeDocument(whole) => whole.text,
                Change::TextDocumentContentChangePartial(part) => {
                    let old = &document.exact;
                    let (start, end) = (old.offset(part.range.start), old.offset(part.range.end));
                    [&old.string[..start.min(end)], &part.text, &old.string[start.max(end)..]]
                        .concat()
                }
            };
            document.exact = Arc::new(Text::exact(text, self.encoding));
        }
        (document.version, document.text) = (version, Arc::new(document.exact.plain()));
    }

    /// The key of an open document, or else the identity of a file.
    pub fn key_of(&self, uri: &Uri) -> Option<PathBuf> {
        let open = self.documents.iter().find(|(_, document)| document.uri == *uri);
        open.map(|(key, _)| key.clone())
            .or_else(|| uri::file_of(uri).map(|it| paths::identity(&it)))
    }

    /// As the editor would name the file, so that it opens no second buffer for it.
    pub fn uri(&self, key: &Path) -> Option<Uri> {
        if let Some(document) = self.documents.get(key) {
            return Some(document.uri.clone());
        }
        let named = key.ancestors().find_map(|real| {
            let rest = key.strip_prefix(real).ok()?.components();
            Some(self.editor_paths.get(real)?.components().chain(rest).collect::<PathBuf>())
        });
        // A link may have changed since.
        uri::of_file(
            named.as_deref().filter(|&it| it == key || paths::identity(it) == key).unwrap_or(key),
        )
    }

    /// If the document is another version of a file: a snapshot in which it is that file, and the
    /// file's key.
    pub fn with_version_as_file(&self, key: &Path) -> Option<(Self, PathBuf)> {
        let version = self.documents.get(key)?;
        let path = version.original.clone()?;
        let (mut snapshot, original) = (self.clone(), paths::identity(&path));
        snapshot
            .documents
            .insert(original.clone(), Document { path, original: None, ..version.clone() });
        Some((snapshot, original))
    }

    pub fn version(&self, key: &Path) -> Option<i32> {
        self.documents.get(key).map(|it| it.version)
    }

    pub fn text(&self, key: &Path) -> Result<Arc<Text>, String> {
        match self.documents.get(key) {
            Some(document) => Ok(Arc::clone(&document.text)),
            // A pipe would block, and standard input holds the messages.
            None if !key.is_file() => Err("there is no such file".to_owned()),
            None => files::read_definition(key).map(|it| Arc::new(Text::exact(it, self.encoding))),
        }
    }

    /// Has every later reading take this text for the file.
    pub fn pretend(&mut self, key: &Path, text: String) {
        let Some(uri) = self.uri(key) else { return };
        let path = self.documents.get(key).map_or(key, |it| &it.path).to_owned();
        let text = Arc::new(Text::exact(text, self.encoding));
        let document =
            Document { uri, path, original: None, version: 0, exact: Arc::clone(&text), text };
        self.documents.insert(key.to_owned(), document);
    }
}

/// For a URI that is no file's: a path of its own whose extension tells the notation, and the file that
/// it is a version of, as `git:/w/T.g4?ref` is of `/w/T.g4`. The two are in one folder, for imports.
fn stand_in(uri: &Uri, language: &str) -> (PathBuf, Option<PathBuf>) {
    let (named, name) = (uri::path_in(uri), uri.0.replace(['/', '\\', ':'], "_"));
    let known = EXTENSIONS.into_iter().find(|it| paths::has_extension(&named, it));
    let extension = known.unwrap_or(match language {
        "foresee" | "abnf" | "bnf" | "ebnf" => language,
        "antlr" | "antlr4" => "g4",
        "yacc" | "bison" => "y",
        "rust" => "rs",
        _ => "",
    });
    let name = PathBuf::from(format!("{name}.{extension}"));
    match named.is_absolute() {
        true => (named.with_file_name(name), Some(named.with_extension(extension))),
        false => (name, None),
    }
}
