//! Each request about a document, from its parameters to its result.

use super::checks::Checks;
use super::client::Client;
use super::outline::{Outline, Spot};
use super::transport::{Answer, Refusal};
use super::workspace::Workspace;
use super::{colours, completion, hover, indexer, navigation, rename};
use gen_lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionRequest, CodeActionResponse,
    CompletionRequest, Definition, DefinitionRequest, DocumentHighlightRequest,
    DocumentSymbolRequest, HoverRequest, LspRequestMethod as Method, PrepareRenameRequest,
    PrepareRenameResult, ReferencesRequest, RenameRequest, Request, SemanticTokens,
    SemanticTokensRequest, TextDocumentPositionParams, Uri,
};
use lsp_server::ErrorCode;
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

pub struct Requests<'a> {
    pub client: &'a Client,
    pub workspace: &'a Workspace,
    pub checks: &'a Checks,
    /// By the key of the file that was read. Any change empties it.
    pub outlines: &'a mut BTreeMap<PathBuf, Arc<Outline>>,
}

fn typed<R: Request>(
    params: Value,
    handle: impl FnOnce(R::Params) -> Answer<R::Result>,
) -> Answer<Value> {
    let params =
        serde_json::from_value(params).map_err(|it| Refusal::new(ErrorCode::InvalidParams, it))?;
    serde_json::to_value(handle(params)?).map_err(|it| Refusal::new(ErrorCode::InternalError, it))
}

impl Requests<'_> {
    pub fn answer(&mut self, method: &str, params: Value) -> Answer<Value> {
        let Self { client, workspace, checks, .. } = *self;
        match Method::from(method) {
            Method::TextDocumentDefinition => typed::<DefinitionRequest>(params, |it| {
                self.at(&it.text_document_position_params, |spot| {
                    Ok(navigation::definitions(workspace, spot)
                        .map(|it| Definition::LocationList(it).into()))
                })
            }),
            Method::TextDocumentReferences => typed::<ReferencesRequest>(params, |it| {
                self.at(&it.text_document_position_params, |spot| {
                    Ok(navigation::references(workspace, spot, it.context.include_declaration))
                })
            }),
            Method::TextDocumentDocumentHighlight => {
                typed::<DocumentHighlightRequest>(params, |it| {
                    self.at(&it.text_document_position_params, |spot| {
                        Ok(navigation::highlights(spot))
                    })
                })
            }
            Method::TextDocumentHover => typed::<HoverRequest>(params, |it| {
                self.at(&it.text_document_position_params, |spot| {
                    Ok(hover::hover(workspace, checks, spot, client.markup()))
                })
            }),
            Method::TextDocumentCompletion => typed::<CompletionRequest>(params, |it| {
                self.at(&it.text_document_position_params, |spot| {
                    Ok(Some(completion::complete(spot).into()))
                })
            }),
            Method::TextDocumentPrepareRename => typed::<PrepareRenameRequest>(params, |it| {
                self.at(&it.text_document_position_params, |spot| {
                    Ok(rename::prepare(spot)?
                        .map(|it| PrepareRenameResult::Range(spot.outline.range(&it.place))))
                })
            }),
            Method::TextDocumentRename => typed::<RenameRequest>(params, |it| {
                self.at(&it.text_document_position_params, |spot| {
                    Ok(Some(client.edit(workspace, rename::rename(workspace, spot, &it.new_name)?)))
                })
            }),
            Method::TextDocumentDocumentSymbol => typed::<DocumentSymbolRequest>(params, |it| {
                let uri = &it.text_document.uri;
                Ok(self
                    .outline(uri)
                    .map(|(it, file)| navigation::symbols(&it, file, uri, client.nests_symbols())))
            }),
            Method::TextDocumentSemanticTokensFull => {
                typed::<SemanticTokensRequest>(params, |it| {
                    let data = self
                        .outline(&it.text_document.uri)
                        .map(|(it, file)| colours::tokens(&it, file));
                    Ok(data.map(|data| SemanticTokens { result_id: None, data }))
                })
            }
            Method::TextDocumentCodeAction => {
                typed::<CodeActionRequest>(params, |it| Ok(Some(self.fixes(&it))))
            }
            _ => Err(Refusal::new(ErrorCode::MethodNotFound, format!("unknown method `{method}`"))),
        }
    }

    /// The outline of a document's grammar, and the document's number in it.
    fn outline(&mut self, uri: &Uri) -> Option<(Arc<Outline>, usize)> {
        let key = self.workspace.key_of(uri)?;
        [self.checks.whole(&key), &key].into_iter().find_map(|root| {
            let read = || Arc::new(indexer::outline(self.workspace, root));
            let outline = self.outlines.entry(root.to_owned()).or_insert_with(read);
            Some((Arc::clone(outline), outline.file(&key)?))
        })
    }

    fn at<T>(
        &mut self,
        params: &TextDocumentPositionParams,
        answer: impl FnOnce(&Spot) -> Answer<Option<T>>,
    ) -> Answer<Option<T>> {
        let Some((outline, file)) = self.outline(&params.text_document.uri) else {
            return Ok(None);
        };
        answer(&Spot {
            outline: &outline,
            file,
            offset: outline.files[file].text.offset(params.position),
        })
    }

    fn fixes(
        &self,
        CodeActionParams { text_document, range, context, .. }: &CodeActionParams,
    ) -> Vec<CodeActionResponse> {
        let is_wanted = |kind: &CodeActionKind| {
            [CodeActionKind::Empty, CodeActionKind::QuickFix].contains(kind)
        };
        let key = self.workspace.key_of(&text_document.uri).filter(|_| self.client.takes_fixes());
        let key =
            key.filter(|_| context.only.as_ref().is_none_or(|kinds| kinds.iter().any(is_wanted)));
        let mut actions = Vec::new();
        for finding in key.map(|key| self.checks.findings(&key)).unwrap_or_default() {
            let diagnostic = &finding.diagnostic;
            let related = diagnostic.related_information.iter().flatten().map(|it| &it.location);
            let related = related.filter(|it| it.uri == text_document.uri).map(|it| it.range);
            if !related
                .chain([diagnostic.range])
                .any(|it| it.start <= range.end && range.start <= it.end)
            {
                continue;
            }
            for (index, (title, edits)) in finding.fixes.iter().enumerate() {
                actions.push(CodeActionResponse::CodeAction(CodeAction {
                    title: title.clone(),
                    kind: Some(CodeActionKind::QuickFix),
                    diagnostics: Some(vec![diagnostic.clone()]),
                    edit: Some(self.client.edit(self.workspace, edits.clone())),
                    is_preferred: Some(index == 0),
                    ..CodeAction::default()
                }));
            }
        }
        actions
    }
}
