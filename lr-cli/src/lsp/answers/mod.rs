//! Takes a request about a file, gives its response. Nothing here changes the workspace.

mod completion;
mod fixes;
mod highlighting;
mod hover;
mod navigation;
mod symbols;
mod view;

use std::panic::{self, AssertUnwindSafe};

use lsp_server::ErrorCode;
use lsp_types::request::{
    CodeActionRequest, Completion, DocumentSymbolRequest, GotoDefinition, HoverRequest, References,
    Request as _, SemanticTokensFullRequest, SemanticTokensRangeRequest,
};
use lsp_types::{
    CodeActionProviderCapability, CompletionOptions, HoverProviderCapability, OneOf,
    PositionEncodingKind, SemanticTokensFullOptions, SemanticTokensOptions, ServerCapabilities,
    TextDocumentSyncKind, TextDocumentSyncOptions,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, from_value};

use super::transport::{Answer, Refusal};
use super::workspace::Workspace;
pub use view::Abilities;
use view::{View, WholeFile};

pub fn capabilities() -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..Default::default()
    };
    let tokens = SemanticTokensOptions {
        legend: highlighting::legend(),
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    ServerCapabilities {
        position_encoding: Some(PositionEncodingKind::UTF16),
        text_document_sync: Some(sync.into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        hover_provider: Some(HoverProviderCapability::Simple(true)),
        code_action_provider: Some(CodeActionProviderCapability::Simple(true)),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some([".", "[", "@"].map(String::from).into()),
            ..Default::default()
        }),
        semantic_tokens_provider: Some(tokens.into()),
        ..Default::default()
    }
}

pub enum Reply {
    Now(Answer),
    /// The work is in proportion to a whole file, so it must not hold up other requests.
    Later(Work),
}

pub type Work = Box<dyn FnOnce() -> Answer + Send>;

pub fn reply(workspace: &Workspace, abilities: Abilities, method: &str, params: Value) -> Reply {
    let question = Question {
        workspace,
        abilities,
        params,
    };
    match method {
        GotoDefinition::METHOD => question.now(navigation::definition),
        References::METHOD => question.now(navigation::references),
        DocumentSymbolRequest::METHOD => question.later(symbols::outline),
        HoverRequest::METHOD => question.now(hover::hover),
        Completion::METHOD => question.now(completion::completion),
        CodeActionRequest::METHOD => question.now(fixes::fixes),
        SemanticTokensFullRequest::METHOD => question.later(highlighting::of_file),
        SemanticTokensRangeRequest::METHOD => question.now(highlighting::of_range),
        _ => {
            let message = format!("unknown method `{method}`");
            Reply::Now(Err(Refusal(ErrorCode::MethodNotFound, message)))
        }
    }
}

struct Question<'w> {
    workspace: &'w Workspace,
    abilities: Abilities,
    params: Value,
}

impl<'w> Question<'w> {
    fn now<P: DeserializeOwned, R: Serialize>(self, answer: fn(View, P) -> R) -> Reply {
        Reply::Now(answered(self.view(), self.params, answer))
    }

    fn later<P, R>(self, answer: fn(&WholeFile, P) -> R) -> Reply
    where
        P: DeserializeOwned + 'static,
        R: Serialize + 'static,
    {
        let (file, params) = (self.view().map(View::whole_file), self.params);
        Reply::Later(Box::new(move || answered(file.as_ref(), params, answer)))
    }

    fn view(&self) -> Option<View<'w>> {
        let uri = self.params["textDocument"]["uri"].as_str()?.parse().ok()?;
        View::of(self.workspace, self.abilities, &uri)
    }
}

/// The answer about an unknown file is null.
fn answered<F, P: DeserializeOwned, R: Serialize>(
    file: Option<F>,
    params: Value,
    answer: impl FnOnce(F, P) -> R,
) -> Answer {
    let params =
        from_value(params).map_err(|error| Refusal(ErrorCode::InvalidParams, error.to_string()))?;
    let work = || serde_json::to_string(&file.map(|file| answer(file, params)));
    // A fault in one answer must not cost the writer the server.
    match panic::catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(result)) => Ok(result),
        _ => Err(Refusal(
            ErrorCode::InternalError,
            "`lr` failed on this request".to_owned(),
        )),
    }
}
