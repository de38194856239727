//! The life of a session, and the notifications that change its state.

use super::checks::{Checks, Finished, isolated};
use super::client::Client;
use super::outline::Outline;
use super::requests::Requests;
use super::transport::{self, Answer, Incoming, Refusal};
use super::uri;
use super::workspace::{Options, Workspace};
use gen_lsp_types::{
    DidChangeTextDocumentParams, DidChangeWatchedFilesParams, DidChangeWorkspaceFoldersParams,
    DidCloseTextDocumentParams, DidOpenTextDocumentParams, LspNotificationMethod as Method,
    WorkspaceFolder,
};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, from_value, json};
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::Sender;

pub enum Event {
    Message(Incoming),
    Checked(Finished),
    /// The input has ended.
    End,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Uninitialized,
    Serving,
    ShutDown,
}

pub struct Server<'a> {
    stage: Stage,
    output: &'a mut dyn Write,
    events: Sender<Event>,
    client: Client,
    workspace: Workspace,
    checks: Checks,
    outlines: BTreeMap<PathBuf, Arc<Outline>>,
}

impl<'a> Server<'a> {
    pub fn new(options: Options, output: &'a mut dyn Write, events: Sender<Event>) -> Self {
        Self {
            stage: Stage::Uninitialized,
            output,
            events,
            client: Client::default(),
            workspace: Workspace { options, ..Workspace::default() },
            checks: Checks::default(),
            outlines: BTreeMap::new(),
        }
    }

    /// Breaks at the end of the session, and tells whether it was shut down first.
    pub fn take(&mut self, event: Event) -> io::Result<ControlFlow<bool>> {
        let end = Ok(ControlFlow::Break(self.stage == Stage::ShutDown));
        match event {
            Event::End => return end,
            Event::Checked(finished) => self.checks.finish(&self.workspace, finished),
            Event::Message(Err((id, refusal))) => transport::refuse(self.output, id, refusal)?,
            Event::Message(Ok(Message::Request(Request { id, method, params }))) => {
                match self.answer(&method, params) {
                    Ok(result) => transport::send(self.output, Response::new_ok(id, result))?,
                    Err(refusal) => transport::refuse(self.output, Some(id), refusal)?,
                }
            }
            Event::Message(Ok(Message::Notification(Notification { method, params }))) => {
                match Method::from(&*method) {
                    Method::Exit => return end,
                    _ if self.stage != Stage::Serving => {}
                    Method::Initialized => self.watch_files()?,
                    _ => {
                        if let Err(error) = self.note(&method, params) {
                            let params = json!({"type": 1, "message": format!("`{method}` is ignored: {error}")});
                            transport::send(
                                self.output,
                                Notification::new(Method::WindowLogMessage.into(), params),
                            )?;
                        }
                    }
                }
            }
            Event::Message(Ok(Message::Response(_))) => {}
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Publishes what is known, and starts to find out what is not.
    pub fn catch_up(&mut self) -> io::Result<()> {
        if self.stage != Stage::Serving {
            return Ok(());
        }
        let events = self.events.clone();
        self.checks
            .start(&self.workspace, move |finished| _ = events.send(Event::Checked(finished)));
        for params in self.checks.take_news(&self.workspace) {
            transport::send(
                self.output,
                Notification::new(Method::TextDocumentPublishDiagnostics.into(), params),
            )?;
        }
        Ok(())
    }

    fn answer(&mut self, method: &str, params: Value) -> Answer<Value> {
        let refuse = |code, reason| Err(Refusal::new(code, reason));
        match (self.stage, method) {
            (Stage::Uninitialized, "initialize") if !params.is_object() => {
                refuse(ErrorCode::InvalidParams, "the parameters are no object")
            }
            (Stage::Uninitialized, "initialize") => {
                (self.client, self.stage) = (Client::new(params), Stage::Serving);
                self.workspace.encoding = self.client.encoding().1;
                self.workspace.max_files = self.client.max_files();
                self.workspace.add_folders(self.client.folders());
                Ok(self.client.offer())
            }
            (Stage::Uninitialized, _) => {
                refuse(ErrorCode::ServerNotInitialized, "`initialize` comes first")
            }
            (Stage::Serving, "initialize") => {
                refuse(ErrorCode::InvalidRequest, "`initialize` comes only once")
            }
            (Stage::Serving, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (Stage::Serving, _) => {
                let Self { client, workspace, checks, outlines, .. } = self;
                let mut requests = Requests { client, workspace, checks, outlines };
                isolated(|| requests.answer(method, params)).unwrap_or_else(|| {
                    refuse(
                        ErrorCode::InternalError,
                        "foresee has failed, which is a bug in foresee",
                    )
                })
            }
            (Stage::ShutDown, _) => {
                refuse(ErrorCode::InvalidRequest, "only `exit` may follow `shutdown`")
            }
        }
    }

    fn watch_files(&mut self) -> io::Result<()> {
        let Some(params) = self.client.watching() else { return Ok(()) };
        transport::send(
            self.output,
            Request::new(0.into(), "client/registerCapability".into(), params),
        )
    }

    /// An unknown notification cannot be answered, and is ignored.
    fn note(&mut self, method: &str, params: Value) -> serde_json::Result<()> {
        match Method::from(method) {
            Method::TextDocumentDidOpen => {
                let key = self
                    .workspace
                    .open(from_value::<DidOpenTextDocumentParams>(params)?.text_document);
                self.checks.open(&key);
                self.changed(&key);
            }
            Method::TextDocumentDidChange => {
                let params = from_value::<DidChangeTextDocumentParams>(params)?;
                let uri = &params.text_document.text_document_identifier.uri;
                if let Some(key) = self.workspace.key_of(uri) {
                    self.workspace.change(
                        &key,
                        params.text_document.version,
                        params.content_changes,
                    );
                    self.changed(&key);
                }
            }
            Method::TextDocumentDidClose => {
                let uri = from_value::<DidCloseTextDocumentParams>(params)?.text_document.uri;
                if let Some(key) = self.workspace.key_of(&uri) {
                    self.checks.close(&self.workspace, &key);
                    self.workspace.documents.remove(&key);
                    self.changed(&key);
                }
            }
            // A client that watches no files at least tells of this, so look at the disk again.
            Method::TextDocumentDidSave => {
                self.workspace.listing = Arc::default();
                for key in self.checks.closed_files(&self.workspace) {
                    self.changed(&key);
                }
            }
            Method::WorkspaceDidChangeWatchedFiles => {
                self.workspace.listing = Arc::default();
                for change in from_value::<DidChangeWatchedFilesParams>(params)?.changes {
                    let key = self.workspace.key_of(&change.uri);
                    if let Some(key) = key.filter(|key| !self.workspace.documents.contains_key(key))
                    {
                        self.changed(&key);
                    }
                }
            }
            Method::WorkspaceDidChangeWorkspaceFolders => {
                let event = from_value::<DidChangeWorkspaceFoldersParams>(params)?.event;
                let path = |folder: &WorkspaceFolder| uri::file_of(&folder.uri);
                let folders = &mut self.workspace.folders;
                folders
                    .retain(|known| event.removed.iter().filter_map(path).all(|it| it != *known));
                self.workspace.add_folders(event.added.iter().filter_map(path).collect());
                self.workspace.listing = Arc::default();
            }
            _ => {}
        }
        Ok(())
    }

    fn changed(&mut self, key: &Path) {
        self.outlines.clear();
        self.checks.note_change(key);
    }
}
