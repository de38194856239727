//! What the client can do, and what the server offers it.

use super::colours;
use super::findings::Edits;
use super::text::Encoding;
use super::uri;
use super::workspace::Workspace;
use gen_lsp_types::{
    DocumentChange, Edit, MarkupKind, OptionalVersionedTextDocumentIdentifier, TextDocumentEdit,
    TextDocumentIdentifier, Uri, WorkspaceEdit,
};
use serde_json::{Value, json};
use std::path::PathBuf;

const ENCODINGS: [(&str, Encoding); 3] =
    [("utf-16", Encoding::Utf16), ("utf-8", Encoding::Utf8), ("utf-32", Encoding::Utf32)];

#[derive(Default)]
pub struct Client {
    /// The parameters of `initialize`. They stay JSON, so that a capability in a form that is newer than
    /// our types does not cost the session.
    params: Value,
}

impl Client {
    pub fn new(params: Value) -> Self {
        Self { params }
    }

    fn capability(&self, pointer: &str) -> &Value {
        self.params["capabilities"].pointer(pointer).unwrap_or(&Value::Null)
    }

    /// The first that the client offers and that is known.
    pub fn encoding(&self) -> (&'static str, Encoding) {
        let mut offered =
            self.capability("/general/positionEncodings").as_array().into_iter().flatten();
        offered
            .find_map(|name| ENCODINGS.into_iter().find(|it| name == it.0))
            .unwrap_or(ENCODINGS[0])
    }

    pub fn folders(&self) -> Vec<PathBuf> {
        let folders =
            self.params["workspaceFolders"].as_array().into_iter().flatten().map(|it| &it["uri"]);
        let uris =
            folders.chain([&self.params["rootUri"]]).filter_map(|it| it.as_str().map(Uri::from));
        let mut all: Vec<_> = uris.filter_map(|it| uri::file_of(&it)).collect();
        all.sort();
        all.dedup();
        all
    }

    /// How many files and folders the user lets the server look at, if they have said.
    pub fn max_files(&self) -> Option<usize> {
        self.params["initializationOptions"]["maxFiles"].as_u64()?.try_into().ok()
    }

    /// Whether it takes code actions with edits. Without that, a code action has to be a command.
    pub fn takes_fixes(&self) -> bool {
        self.capability("/textDocument/codeAction/codeActionLiteralSupport").is_object()
    }

    pub fn markup(&self) -> MarkupKind {
        let formats = self.capability("/textDocument/hover/contentFormat").as_array();
        let has_markdown = formats.is_some_and(|all| all.iter().any(|it| it == "markdown"));
        if has_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText }
    }

    pub fn nests_symbols(&self) -> bool {
        self.capability("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") == true
    }

    pub fn offer(&self) -> Value {
        let can_prepare = self.capability("/textDocument/rename/prepareSupport") == true;
        json!({
            "serverInfo": {"name": "foresee", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": self.encoding().0,
                "textDocumentSync": {"openClose": true, "change": 2, "save": true},
                "codeActionProvider": if self.takes_fixes() { json!({"codeActionKinds": ["quickfix"]}) } else { json!(false) },
                "completionProvider": {"triggerCharacters": ["[", "(", "&"]},
                "definitionProvider": true,
                "documentHighlightProvider": true,
                "documentSymbolProvider": true,
                "hoverProvider": true,
                "referencesProvider": true,
                "renameProvider": if can_prepare { json!({"prepareProvider": true}) } else { json!(true) },
                "semanticTokensProvider": {"legend": colours::legend(), "full": true},
                "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
            },
        })
    }

    /// The parameters that ask to be told when a file changes that may be imported, if the client can.
    pub fn watching(&self) -> Option<Value> {
        (self.capability("/workspace/didChangeWatchedFiles/dynamicRegistration") == true).then(
            || {
                json!({"registrations": [{
                    "id": "grammars",
                    "method": "workspace/didChangeWatchedFiles",
                    "registerOptions": {"watchers": [{"globPattern": "**/*.{foresee,g4}"}]},
                }]})
            },
        )
    }

    /// With the version of each document, if the client can check that.
    pub fn edit(&self, workspace: &Workspace, edits: Edits) -> WorkspaceEdit {
        let files =
            edits.into_iter().filter_map(|(key, edits)| Some((workspace.uri(&key)?, key, edits)));
        if self.capability("/workspace/workspaceEdit/documentChanges") != true {
            let changes = Some(files.map(|(uri, _, edits)| (uri, edits)).collect());
            return WorkspaceEdit { changes, ..WorkspaceEdit::default() };
        }
        let changes = files.map(|(uri, key, edits)| TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier {
                text_document_identifier: TextDocumentIdentifier { uri },
                version: workspace.version(&key),
            },
            edits: edits.into_iter().map(Edit::TextEdit).collect(),
        });
        WorkspaceEdit {
            document_changes: Some(changes.map(DocumentChange::TextDocumentEdit).collect()),
            ..WorkspaceEdit::default()
        }
    }
}
