//! A file in its grammar, as a request sees it.

use std::sync::Arc;

use lr_compiler::editor::{Document, Knowledge, Mark, Member, Name, NameKind, Role, Statement};
use lsp_types::{Position, Uri};
use serde_json::Value;

use crate::lsp::convert;
use crate::lsp::files::Files;
use crate::lsp::project::Project;
use crate::lsp::workspace::Workspace;

/// What the editor can show.
#[derive(Clone, Copy, Default)]
pub struct Abilities {
    pub nests_symbols: bool,
}

impl Abilities {
    pub fn of(capabilities: &Value) -> Self {
        let symbols = &capabilities["textDocument"]["documentSymbol"];
        Abilities {
            nests_symbols: symbols["hierarchicalDocumentSymbolSupport"] == true,
        }
    }
}

#[derive(Clone, Copy)]
pub struct View<'w> {
    pub abilities: Abilities,
    pub files: &'w Files,
    pub project: &'w Project,
    pub member: &'w Member,
    pub document: &'w Document,
    pub knowledge: Option<&'w Knowledge>,
}

/// What a request about a whole file needs, to be answered on another thread.
pub struct WholeFile {
    pub abilities: Abilities,
    pub document: Arc<Document>,
    pub knowledge: Option<Arc<Knowledge>>,
}

#[derive(Clone, Copy)]
pub struct Mention<'w> {
    pub member: &'w Member,
    pub mark: Mark,
    pub role: Role,
}

impl<'w> Mention<'w> {
    pub fn statement(self) -> Option<&'w Statement> {
        self.member.document.statement_at(self.mark.extent.start())
    }
}

impl<'w> View<'w> {
    pub fn of(workspace: &'w Workspace, abilities: Abilities, uri: &Uri) -> Option<Self> {
        let (project, member) = workspace.find(&convert::path(uri)?)?;
        Some(View {
            abilities,
            files: &workspace.files,
            project,
            member,
            document: &member.document,
            knowledge: project.knowledge.as_deref(),
        })
    }

    pub fn whole_file(self) -> WholeFile {
        WholeFile {
            abilities: self.abilities,
            document: Arc::clone(&self.member.document),
            knowledge: self.project.knowledge.clone(),
        }
    }

    pub fn offset(self, position: Position) -> usize {
        self.document.text.offset(convert::position(position))
    }

    /// In all files of the grammar.
    pub fn mentions(self, name: &Name) -> Vec<Mention<'w>> {
        let mut mentions = Vec::new();
        for member in &self.project.members.files {
            let found = member.document.mentions(name);
            mentions.extend(found.map(|(mark, role)| Mention { member, mark, role }));
        }
        mentions
    }

    /// A name's own statements, or else where other statements declare it.
    pub fn definitions(self, name: &Name) -> Vec<Mention<'w>> {
        let mut found = self.mentions(name);
        found.retain(|mention| mention.role != Role::Uses);
        keep_if_any(&mut found, |mention| mention.role == Role::Defines);
        if name.kind == NameKind::Feature {
            keep_if_any(&mut found, |mention| {
                let owner = mention.statement().and_then(|statement| statement.subject);
                let owner = owner.and_then(|owner| mention.member.document.name(owner));
                owner.is_some_and(|owner| may_introduce(self.knowledge, &owner, name))
            });
        }
        found
    }
}

/// Subtypes list a feature again to narrow its value. Only a compilation tells them apart.
pub fn may_introduce(knowledge: Option<&Knowledge>, ty: &Name, feature: &Name) -> bool {
    let introducer = knowledge.and_then(|it| it.introducer(&feature.text));
    introducer.is_none_or(|introducer| introducer == ty.text)
}

fn keep_if_any<T>(items: &mut Vec<T>, is_better: impl Fn(&T) -> bool) {
    if items.iter().any(&is_better) {
        items.retain(is_better);
    }
}
