//! Takes places in the compiler's text of a file; gives them in the editor's text.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use lr_runtime::internal::ids::IdVec;

use super::outline::{Content, Extent};
use super::text::Text;
use crate::read::editing::identity;
use crate::source::{FileId, Label, Sources, Span};

/// A file as the editor has it when a compilation starts.
#[derive(Clone, Debug)]
pub struct Snapshot {
    /// Its identity.
    pub path: PathBuf,
    pub text: Arc<Text>,
    pub content: Content,
    /// Its text counts instead of what is saved.
    pub is_open: bool,
}

pub struct Places<'s> {
    sources: &'s Sources,
    /// For each file that was read, its identity and its snapshot.
    files: IdVec<FileId, (PathBuf, Option<&'s Snapshot>)>,
    /// The compiler's texts, with their lines counted once they are needed.
    compiled: IdVec<FileId, Option<Arc<Text>>>,
}

impl<'s> Places<'s> {
    pub fn new(sources: &'s Sources, snapshots: &'s [Snapshot]) -> Self {
        let files = sources.files.iter().map(|file| {
            let path = identity(&file.path);
            let snapshot = snapshots.iter().find(|each| each.path == path);
            (path, snapshot)
        });
        Places {
            sources,
            files: files.collect(),
            compiled: IdVec::filled(None, sources.files.len()),
        }
    }

    pub fn path(&self, file: FileId) -> &Path {
        &self.files[file].0
    }

    pub fn snapshots(&self) -> impl Iterator<Item = (FileId, &'s Snapshot)> {
        let files = self.files.with_ids();
        files.filter_map(|(id, (_, snapshot))| Some((id, (*snapshot)?)))
    }

    /// The editor's text.
    pub fn text(&mut self, file: FileId) -> Arc<Text> {
        match self.files[file].1 {
            Some(snapshot) => Arc::clone(&snapshot.text),
            None => self.compiled(file),
        }
    }

    pub fn of_span(&mut self, span: Span) -> Extent {
        let (compiled, text) = (self.compiled(span.file), self.text(span.file));
        let [start, end] = [span.start, span.end].map(|offset| {
            let offset = compiled.as_str().floor_char_boundary(offset as usize);
            let line = compiled.line_of(offset);
            text.offset_after(line, &compiled.as_str()[compiled.line(line).start..offset])
        });
        Extent::new(start, end)
    }

    pub fn of_label(&mut self, label: &Label) -> Option<(FileId, Extent)> {
        let mut files = self.sources.files.with_ids();
        let (file, _) = files.find(|(_, file)| file.path == label.file)?;
        let compiled = self.compiled(file);
        let ends = [
            (label.line, label.column),
            (label.end_line, label.end_column),
        ];
        let [start, end] = ends.map(|(line, column)| {
            let line = compiled.line(line - 1);
            let found = compiled.as_str()[line.clone()]
                .char_indices()
                .nth(column - 1);
            found.map_or(line.end, |(at, _)| line.start + at) as u32
        });
        Some((file, self.of_span(Span { file, start, end })))
    }

    fn compiled(&mut self, file: FileId) -> Arc<Text> {
        let count_lines = || Arc::new(Text::new(&self.sources.files[file].text));
        Arc::clone(self.compiled[file].get_or_insert_with(count_lines))
    }
}
