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
    TextDocumentIdentifier, TextDocumentSyncKind, TextDocumentSyncOptions,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, from_value};

use super::transport::{Answer, Refusal};
use super::workspace::Workspace;
pub use view::Abilities;
use view::View;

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

pub fn answer(workspace: &Workspace, abilities: Abilities, method: &str, params: Value) -> Answer {
    let question = Question {
        workspace,
        abilities,
        params,
    };
    // A fault in one answer must not cost the writer the server.
    let answer = panic::catch_unwind(AssertUnwindSafe(|| question.dispatch(method)));
    let (code, message) = match answer {
        Ok(Some(Ok(result))) => return Ok(result),
        Ok(Some(Err(error))) => (ErrorCode::InvalidParams, error.to_string()),
        Ok(None) => (
            ErrorCode::MethodNotFound,
            format!("unknown method `{method}`"),
        ),
        Err(_) => (
            ErrorCode::InternalError,
            format!("`lr` failed on `{method}`"),
        ),
    };
    Err(Refusal(code, message))
}

struct Question<'w> {
    workspace: &'w Workspace,
    abilities: Abilities,
    params: Value,
}

impl Question<'_> {
    fn dispatch(self, method: &str) -> Option<serde_json::Result<String>> {
        Some(match method {
            GotoDefinition::METHOD => self.answer(navigation::definition),
            References::METHOD => self.answer(navigation::references),
            DocumentSymbolRequest::METHOD => self.answer(symbols::outline),
            HoverRequest::METHOD => self.answer(hover::hover),
            Completion::METHOD => self.answer(completion::completion),
            CodeActionRequest::METHOD => self.answer(fixes::fixes),
            SemanticTokensFullRequest::METHOD => self.answer(highlighting::of_file),
            SemanticTokensRangeRequest::METHOD => self.answer(highlighting::of_range),
            _ => return None,
        })
    }

    /// The answer about an unknown file is null.
    fn answer<P: DeserializeOwned, R: Serialize>(
        self,
        answer: fn(View, P) -> R,
    ) -> serde_json::Result<String> {
        let file: TextDocumentIdentifier = from_value(self.params["textDocument"].clone())?;
        let params = from_value(self.params)?;
        let view = View::of(self.workspace, self.abilities, &file.uri);
        serde_json::to_string(&view.map(|view| answer(view, params)))
    }
}
