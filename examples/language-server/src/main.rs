//! A language server for Tiny, on standard input and output. This file is the protocol's loop, and
//! `document` has the answers.

mod document;

use document::Document;
use gen_lsp_types::{
    CodeActionRequest, CompletionRequest, DidChangeTextDocumentParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, DocumentSymbolRequest, FoldingRangeRequest,
    PublishDiagnosticsParams, Request, TextDocumentContentChangeEvent as Change, Uri,
};
use lsp_server::{Connection, ErrorCode, Message, Notification, Response};
use serde_json::{Value, from_value, json};
use std::collections::HashMap;
use std::error::Error;

type Documents = HashMap<Uri, Document>;

fn main() -> Result<(), Box<dyn Error>> {
    let (connection, threads) = Connection::stdio();
    connection.initialize(json!({
        // The editor sends the whole text after each change.
        "textDocumentSync": 1,
        "codeActionProvider": true,
        "completionProvider": {},
        "documentSymbolProvider": true,
        "foldingRangeProvider": true,
    }))?;
    let mut documents = Documents::new();
    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => break,
            Message::Request(request) => {
                connection.sender.send(answer(&documents, request).into())?
            }
            Message::Notification(notification) => match update(&mut documents, notification) {
                Ok(Some(uri)) => {
                    let found = documents.get(&uri).map(Document::diagnostics).unwrap_or_default();
                    let params =
                        PublishDiagnosticsParams { uri, version: None, diagnostics: found };
                    let method = "textDocument/publishDiagnostics".to_owned();
                    connection.sender.send(Notification::new(method, params).into())?;
                }
                Ok(None) => {}
                Err(error) => eprintln!("ignored a notification: {error}"),
            },
            Message::Response(_) => {}
        }
    }
    drop(connection);
    Ok(threads.join()?)
}

/// Gives the document that has changed, if one has.
fn update(
    documents: &mut Documents,
    notification: Notification,
) -> serde_json::Result<Option<Uri>> {
    let (uri, text) = match &*notification.method {
        "textDocument/didOpen" => {
            let opened =
                from_value::<DidOpenTextDocumentParams>(notification.params)?.text_document;
            (opened.uri, opened.text)
        }
        "textDocument/didChange" => {
            let mut params: DidChangeTextDocumentParams = from_value(notification.params)?;
            let last = params.content_changes.pop();
            let Some(Change::TextDocumentContentChangeWholeDocument(whole)) = last else {
                return Ok(None);
            };
            (params.text_document.text_document_identifier.uri, whole.text)
        }
        "textDocument/didClose" => {
            let closed = from_value::<DidCloseTextDocumentParams>(notification.params)?;
            documents.remove(&closed.text_document.uri);
            return Ok(Some(closed.text_document.uri));
        }
        _ => return Ok(None),
    };
    documents.insert(uri.clone(), Document::new(uri.clone(), &text));
    Ok(Some(uri))
}

fn answer(documents: &Documents, request: lsp_server::Request) -> Response {
    let lsp_server::Request { id, method, params } = request;
    let result = match &*method {
        "textDocument/codeAction" => handle::<CodeActionRequest>(params, |params| {
            let fixes = documents.get(&params.text_document.uri)?.fixes(params.range);
            Some(fixes.into_iter().map(Into::into).collect())
        }),
        "textDocument/completion" => handle::<CompletionRequest>(params, |params| {
            let place = params.text_document_position_params;
            Some(documents.get(&place.text_document.uri)?.completions(place.position).into())
        }),
        "textDocument/documentSymbol" => handle::<DocumentSymbolRequest>(params, |params| {
            Some(documents.get(&params.text_document.uri)?.outline().into())
        }),
        "textDocument/foldingRange" => handle::<FoldingRangeRequest>(params, |params| {
            Some(documents.get(&params.text_document.uri)?.folds())
        }),
        _ => return Response::new_err(id, ErrorCode::MethodNotFound as i32, method),
    };
    match result {
        Ok(result) => Response::new_ok(id, result),
        Err(error) => Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string()),
    }
}

fn handle<R: Request>(
    params: Value,
    handler: impl FnOnce(R::Params) -> R::Result,
) -> serde_json::Result<Value> {
    serde_json::to_value(handler(from_value(params)?))
}
