//! The texts that the editor has open, over those on disk. A clone is a snapshot.

use super::paths;
use super::text::{Encoding, Text};
use foresee_generator::files::{self, CfgOptions};
use foresee_generator::notations::bnf;
use lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Uri};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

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
    /// The files in those folders that may import another, found when first asked for.
    pub listing: Arc<OnceLock<Vec<PathBuf>>>,
    /// By the identity of their paths.
    pub documents: BTreeMap<PathBuf, Document>,
}

#[derive(Clone)]
pub struct Document {
    pub uri: Uri,
    /// As the editor names it, which is where its imports start.
    pub path: PathBuf,
    pub version: i32,
    exact: Arc<Text>,
    pub text: Arc<Text>,
}

impl Workspace {
    /// Gives the document's key.
    pub fn open(
        &mut self,
        TextDocumentItem { uri, language_id, version, text }: TextDocumentItem,
    ) -> PathBuf {
        let path = paths::path_of(&uri).unwrap_or_else(|| {
            // A buffer with no file tells its notation by its language.
            let name = uri.as_str().replace(['/', '\\'], "_");
            match language_id.as_str() {
                "foresee" | "abnf" | "bnf" => format!("{name}.{language_id}").into(),
                "antlr" | "antlr4" => format!("{name}.g4").into(),
                _ => name.into(),
            }
        });
        let (key, exact) = (paths::identity(&path), Text::exact(text, self.encoding));
        let (text, exact) = (Arc::new(exact.plain()), Arc::new(exact));
        self.documents.insert(key.clone(), Document { uri, path, version, exact, text });
        key
    }

    pub fn change(
        &mut self,
        key: &Path,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
    ) {
        let Some(document) = self.documents.get_mut(key) else { return };
        for TextDocumentContentChangeEvent { range, mut text, .. } in changes {
            if let Some(range) = range {
                let old = &document.exact;
                let (start, end) = (old.offset(range.start), old.offset(range.end));
                text =
                    [&old.string[..start.min(end)], &text, &old.string[start.max(end)..]].concat();
            }
            document.exact = Arc::new(Text::exact(text, self.encoding));
        }
        (document.version, document.text) = (version, Arc::new(document.exact.plain()));
    }

    /// The key of an open document, or else the identity of a file.
    pub fn key_of(&self, uri: &Uri) -> Option<PathBuf> {
        let open = self.documents.iter().find(|(_, document)| document.uri == *uri);
        open.map(|(key, _)| key.clone())
            .or_else(|| paths::path_of(uri).map(|it| paths::identity(&it)))
    }

    pub fn uri(&self, key: &Path) -> Option<Uri> {
        self.documents.get(key).map(|it| it.uri.clone()).or_else(|| paths::uri_of(key))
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
        let document = Document { uri, path, version: 0, exact: Arc::clone(&text), text };
        self.documents.insert(key.to_owned(), document);
    }
}
