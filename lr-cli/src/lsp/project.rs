//! One grammar: its files as they are now, and what its compilations have found.

use std::sync::Arc;

use lr_compiler::Lint;
use lr_compiler::editor::{Knowledge, Member, Members, Note, Progress, Snapshot, Table};

use super::discovery::Root;
use super::files::Files;
use super::worker::Worker;

pub struct Project {
    pub root: Root,
    pub members: Members,
    /// Of the last text without errors.
    pub knowledge: Option<Arc<Knowledge>>,
    /// The faulty definitions that the knowledge lacks. A text with more of them is no good one.
    left_out: usize,
    pub notes: Vec<Note>,
    /// Whether the notes are about the text as it is now.
    pub is_current: bool,
    /// `None` for a file that is in no grammar.
    pub worker: Option<Worker>,
    tables: Vec<Table>,
}

impl Project {
    pub fn new(root: Root, worker: Option<Worker>) -> Self {
        Project {
            root,
            members: Members::default(),
            knowledge: None,
            left_out: 0,
            notes: Vec::new(),
            is_current: worker.is_none(),
            worker,
            tables: Vec::new(),
        }
    }

    /// Starts a compilation if any file has changed. True if the grammar has other files now.
    pub fn refresh(&mut self, files: &mut Files) -> bool {
        let members = files.members(&self.root.path, self.root.content);
        let old = std::mem::replace(&mut self.members, members).files;
        self.use_tables();
        let new = &self.members.files;
        let has_same_files = old
            .iter()
            .map(|it| &it.path)
            .eq(new.iter().map(|it| &it.path));
        let has_same_text =
            |(old, new): (&Member, &Member)| Arc::ptr_eq(&old.document.text, &new.document.text);
        if let Some(worker) = &mut self.worker
            && !(has_same_files && old.iter().zip(new).all(has_same_text))
        {
            let snapshot = |member: &Member| Snapshot {
                path: member.path.clone(),
                text: Arc::clone(&member.document.text),
                content: member.document.content,
                is_open: files.version(&member.path).is_some(),
            };
            worker.compile(new.iter().map(snapshot).collect());
            self.is_current = false;
        }
        !has_same_files
    }

    /// Takes a report on the current text.
    pub fn take(&mut self, progress: Progress) {
        match progress {
            Progress::Tables(tables) => {
                self.tables = tables;
                self.use_tables();
            }
            Progress::Partial {
                notes,
                has_all_errors,
            } => {
                // Without news, the warnings of the later steps stay until they are found anew.
                let is_among =
                    |note: &Note, all: &[Note]| all.iter().any(|it| it.message == note.message);
                let is_new =
                    |note: &Note| (has_all_errors || note.is_error) && !is_among(note, &self.notes);
                let is_mended =
                    |old: &Note| (old.is_error || leaves_out(old)) && !is_among(old, &notes);
                if notes.iter().any(is_new) || (has_all_errors && self.notes.iter().any(is_mended))
                {
                    (self.notes, self.is_current) = (notes, true);
                }
            }
            Progress::Done(notes, knowledge) => {
                let left_out = notes.iter().filter(|note| leaves_out(note)).count();
                (self.notes, self.is_current) = (notes, true);
                let mut spare = knowledge.map(Arc::from);
                if spare.is_some() && (self.knowledge.is_none() || left_out <= self.left_out) {
                    std::mem::swap(&mut self.knowledge, &mut spare);
                    self.left_out = left_out;
                }
                self.free(spare);
            }
        }
    }

    pub fn free(&self, knowledge: Option<Arc<Knowledge>>) {
        if let (Some(worker), Some(knowledge)) = (&self.worker, knowledge) {
            worker.free(knowledge);
        }
    }

    /// A word list has its names once the reader has been through its current text.
    fn use_tables(&mut self) {
        for member in &mut self.members.files {
            let is_current = |it: &&Table| Arc::ptr_eq(&it.document.text, &member.document.text);
            if let Some(table) = self.tables.iter().find(is_current) {
                member.document = Arc::clone(&table.document);
            }
        }
    }
}

impl Drop for Project {
    fn drop(&mut self) {
        let knowledge = self.knowledge.take();
        self.free(knowledge);
    }
}

/// A DELPH-IN grammar compiles without its faulty entries and rules.
fn leaves_out(note: &Note) -> bool {
    note.lint == Some(Lint::FaultyDefinition)
}
