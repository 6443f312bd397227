//! The current text of each file: the editor's if it is open there, or else the saved one.
//!
//! A text that has not changed keeps its `Arc`, and so is neither scanned nor compiled again.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use lr_compiler::editor::{self, Content, Document, Members, Text};
use lsp_types::{TextDocumentContentChangeEvent, Uri};

use super::convert;

/// By their identities.
#[derive(Default)]
pub struct Files(HashMap<PathBuf, File>);

struct File {
    origin: Origin,
    text: Arc<Text>,
    /// One for each way in which the file has been read. They may be of an earlier text.
    documents: Vec<Arc<Document>>,
}

#[derive(PartialEq)]
enum Origin {
    Editor {
        uri: Uri,
        version: i32,
    },
    Disk {
        modified: Option<SystemTime>,
        size: u64,
    },
    /// It has been closed, and has to be compared with what is saved.
    Unknown,
}

impl Files {
    pub fn open(&mut self, path: &Path, uri: Uri, version: i32, text: &str) {
        self.set(path, Origin::Editor { uri, version }, Text::new(text));
    }

    pub fn change(
        &mut self,
        path: &Path,
        version: i32,
        changes: &[TextDocumentContentChangeEvent],
    ) {
        let Some(File {
            origin: Origin::Editor { uri, .. },
            text,
            ..
        }) = self.0.get(path)
        else {
            return;
        };
        let mut changed: Option<Text> = None;
        for change in changes {
            changed = Some(match change.range {
                Some(range) => {
                    let range = convert::position(range.start)..convert::position(range.end);
                    changed
                        .as_ref()
                        .unwrap_or(text)
                        .replace(range, &change.text)
                }
                None => Text::new(&change.text),
            });
        }
        if let Some(text) = changed {
            let uri = uri.clone();
            self.set(path, Origin::Editor { uri, version }, text);
        }
    }

    pub fn close(&mut self, path: &Path) {
        if let Some(file) = self.0.get_mut(path) {
            file.origin = Origin::Unknown;
        }
    }

    /// `None` unless it is open in the editor.
    pub fn version(&self, path: &Path) -> Option<i32> {
        match self.0.get(path)?.origin {
            Origin::Editor { version, .. } => Some(version),
            _ => None,
        }
    }

    /// In order, so that nothing depends on which was opened first.
    pub fn open_paths(&self) -> Vec<PathBuf> {
        let open = self.0.keys().filter(|path| self.version(path).is_some());
        let mut paths = Vec::from_iter(open.cloned());
        paths.sort_unstable();
        paths
    }

    /// The editor's own for an open file, which it may know through a link.
    pub fn uri(&self, path: &Path) -> Option<Uri> {
        match self.0.get(path).map(|file| &file.origin) {
            Some(Origin::Editor { uri, .. }) => Some(uri.clone()),
            _ => convert::uri(path),
        }
    }

    pub fn text(&mut self, path: &Path) -> Option<&Arc<Text>> {
        Some(&self.current(path)?.text)
    }

    pub fn members(&mut self, first: &Path, content: Content) -> Members {
        Members::of(first, content, &mut |path, content| {
            self.document(path, content)
        })
    }

    /// Forgets the files that are neither open nor needed.
    pub fn retain(&mut self, is_needed: impl Fn(&Path) -> bool) {
        let is_open = |file: &File| matches!(file.origin, Origin::Editor { .. });
        self.0.retain(|path, file| is_open(file) || is_needed(path));
    }

    fn document(&mut self, path: &Path, content: Content) -> Option<Arc<Document>> {
        let file = self.current(path)?;
        if let Some(known) = file.documents.iter_mut().find(|it| it.content == content) {
            if !Arc::ptr_eq(&known.text, &file.text) {
                *known = Arc::new(known.changed_to(Arc::clone(&file.text)));
            }
            return Some(Arc::clone(known));
        }
        let document = Arc::new(Document::new(Arc::clone(&file.text), content));
        file.documents.push(Arc::clone(&document));
        Some(document)
    }

    fn current(&mut self, path: &Path) -> Option<&mut File> {
        if self.version(path).is_none() {
            let found = fs::metadata(path).ok()?;
            let origin = Origin::Disk {
                modified: found.modified().ok(),
                size: found.len(),
            };
            if self.0.get(path).is_none_or(|file| file.origin != origin) {
                self.set(path, origin, Text::new(&editor::saved_text(path)?));
            }
        }
        self.0.get_mut(path)
    }

    fn set(&mut self, path: &Path, origin: Origin, text: Text) {
        match self.0.get_mut(path) {
            Some(file) if file.text.as_str() == text.as_str() => file.origin = origin,
            Some(file) => (file.origin, file.text) = (origin, Arc::new(text)),
            None => {
                let file = File {
                    origin,
                    text: Arc::new(text),
                    documents: Vec::new(),
                };
                self.0.insert(path.to_owned(), file);
            }
        }
    }
}
