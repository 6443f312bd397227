//! The files that a compilation has read, and places in them.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use lr_runtime::internal::ids::{Id, IdVec};

lr_runtime::declare_ids! {
    /// A file, in the order of reading.
    FileId,
}

/// A range of bytes in the decoded text of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The place of what is built in, and so written nowhere.
    pub const NOWHERE: Span = Span {
        file: FileId::new(u32::MAX),
        start: 0,
        end: 0,
    };
}

#[derive(Clone, Debug)]
pub struct SourceFile {
    /// As it is opened and shown: the grammar's own path, joined with those of its includes.
    pub path: PathBuf,
    /// Decoded, with line feeds for line ends. That of an `.lr` grammar is in NFC.
    pub text: String,
    /// Of the bytes as they were read.
    pub hash: blake3::Hash,
}

#[derive(Clone, Debug, Default)]
pub struct Sources {
    /// Every file that was read, whether or not it could be decoded.
    pub files: IdVec<FileId, SourceFile>,
    /// Files that were looked for and would have been read, had they been there.
    pub absent: Vec<PathBuf>,
    /// An editor's texts, which are read instead of the files with these identities.
    pub unsaved: HashMap<PathBuf, Arc<str>>,
}

/// A place as people count it: lines and columns from 1, columns in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Sources {
    pub fn file(&self, span: Span) -> Option<&SourceFile> {
        self.files.get(span.file.index())
    }
}

impl SourceFile {
    pub fn position(&self, offset: u32) -> Position {
        let before = &self.text[..self.text.floor_char_boundary(offset as usize)];
        let line_start = before.rfind('\n').map_or(0, |at| at + 1);
        Position {
            line: before.matches('\n').count() + 1,
            column: before[line_start..].chars().count() + 1,
        }
    }
}
