//! Takes the notes of all grammars, gives the diagnostics that the editor does not have yet.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use lr_compiler::editor::{Content, Note, Spot};
use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Location, NumberOrString,
    PublishDiagnosticsParams,
};

use super::convert;
use super::files::Files;
use super::project::Project;
use super::workspace::Workspace;

/// What the editor was last sent for each file.
#[derive(Default)]
pub struct Published(BTreeMap<PathBuf, PublishDiagnosticsParams>);

impl Published {
    /// A file whose grammar is being compiled keeps what it has.
    pub fn update(&mut self, workspace: &Workspace) -> Vec<PublishDiagnosticsParams> {
        let mut wanted = current(workspace);
        for path in self.0.keys() {
            wanted.entry(path.clone()).or_default();
        }
        let waiting = workspace.projects.iter().filter(|it| !it.is_current);
        for member in waiting.flat_map(|project| &project.members.files) {
            wanted.remove(&member.path);
        }
        let mut changed = Vec::new();
        for (path, diagnostics) in wanted {
            let Some(uri) = workspace.files.uri(&path) else {
                continue;
            };
            let version = workspace.files.version(&path);
            let new = PublishDiagnosticsParams::new(uri, diagnostics, version);
            let old = self.0.remove(&path);
            if old.as_ref() != Some(&new) {
                // The file was opened or closed under another name.
                let renamed = old.filter(|old| old.uri != new.uri);
                let clear = |old| PublishDiagnosticsParams::new(old, Vec::new(), None);
                changed.extend(renamed.map(|old| clear(old.uri)));
                changed.push(new.clone());
            }
            if version.is_some() || !new.diagnostics.is_empty() {
                self.0.insert(path, new);
            }
        }
        changed
    }
}

fn current(workspace: &Workspace) -> BTreeMap<PathBuf, Vec<Diagnostic>> {
    let open = workspace.files.open_paths().into_iter();
    let mut all = BTreeMap::from_iter(open.map(|path| (path, Vec::new())));
    for project in &workspace.projects {
        let mut add = |path: &Path, diagnostic| {
            let of_file = all.entry(path.to_owned()).or_default();
            // Two grammars may share a file.
            if !of_file.contains(&diagnostic) {
                of_file.push(diagnostic);
            }
        };
        for note in &project.notes {
            add(file_of(note, project), diagnostic(note, &workspace.files));
        }
        if matches!(project.root.content, Content::Tdl(_)) {
            add(&project.root.path, in_no_grammar());
        }
    }
    all
}

pub fn file_of<'p>(note: &'p Note, project: &'p Project) -> &'p Path {
    let main = note.spots.first();
    main.map_or(&project.root.path, |spot| &spot.path)
}

pub fn diagnostic(note: &Note, files: &Files) -> Diagnostic {
    let main = note.spots.first();
    let mut message = note.message.clone();
    if let Some(main) = main.filter(|spot| !spot.label.is_empty()) {
        let headline = message.find('\n').unwrap_or(message.len());
        message.insert_str(headline, &format!("\n{}", main.label));
    }
    let related = |spot: &Spot| {
        Some(DiagnosticRelatedInformation {
            location: Location::new(files.uri(&spot.path)?, convert::range(&spot.range)),
            message: match spot.label.as_str() {
                "" => "see here".to_owned(),
                label => label.to_owned(),
            },
        })
    };
    let related = Vec::from_iter(note.spots.iter().skip(1).filter_map(related));
    Diagnostic {
        range: main.map_or_else(Default::default, |spot| convert::range(&spot.range)),
        severity: Some(match note.is_error {
            true => DiagnosticSeverity::ERROR,
            false => DiagnosticSeverity::WARNING,
        }),
        code: (note.lint).map(|lint| NumberOrString::String(lint.to_string())),
        source: Some("lr".to_owned()),
        message,
        related_information: (!related.is_empty()).then_some(related),
        ..Diagnostic::default()
    }
}

fn in_no_grammar() -> Diagnostic {
    let message = "no grammar includes this file, so it is not checked\n\
                   help: include it, or name the grammar's config in the setting `grammar`";
    Diagnostic {
        severity: Some(DiagnosticSeverity::INFORMATION),
        source: Some("lr".to_owned()),
        message: message.to_owned(),
        ..Diagnostic::default()
    }
}
