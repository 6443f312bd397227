//! Takes some lines of a file, gives the edits that the diagnostics there suggest.

use std::collections::HashMap;

use lr_compiler::editor::Note;
use lsp_types::{CodeAction, CodeActionKind, CodeActionParams, TextEdit, WorkspaceEdit};

use super::view::View;
use crate::lsp::{convert, diagnostics};

pub fn fixes(view: View, params: CodeActionParams) -> Vec<CodeAction> {
    let only = params.context.only.as_ref();
    if only.is_some_and(|kinds| !kinds.contains(&CodeActionKind::QUICKFIX)) {
        return Vec::new();
    }
    let notes = view.project.notes.iter();
    let here = notes.filter(|note| diagnostics::file_of(note, view.project) == view.member.path);
    here.filter_map(|note| action(view, note, &params))
        .collect()
}

fn action(view: View, note: &Note, params: &CodeActionParams) -> Option<CodeAction> {
    let fix = note.fix.as_ref()?;
    let range = convert::range(&fix.range);
    let is_asked_for =
        (params.range.start.line..=params.range.end.line).contains(&range.start.line);
    // The text may have changed since it was compiled.
    let written = view
        .document
        .slice(convert::extent_in(&view.document.text, range));
    if !is_asked_for || written != fix.old {
        return None;
    }
    let edits = vec![TextEdit::new(range, fix.new.clone())];
    let changes = [(params.text_document.uri.clone(), edits)];
    Some(CodeAction {
        title: format!("Change `{}` to `{}`", fix.old, fix.new),
        kind: Some(CodeActionKind::QUICKFIX),
        diagnostics: Some(vec![diagnostics::diagnostic(note, view.files)]),
        edit: Some(WorkspaceEdit::new(HashMap::from(changes))),
        is_preferred: Some(true),
        ..CodeAction::default()
    })
}
