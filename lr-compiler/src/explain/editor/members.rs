//! Takes a grammar's first file; gives all its files, by the paths that they mention.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::document::Document;
use super::outline::{Content, Link};
use crate::read::editing::{beside, has_extension, identity};
use crate::source::limits;

#[derive(Clone, Debug)]
pub struct Member {
    /// Its identity.
    pub path: PathBuf,
    /// The path that led to it, from which its own links count.
    pub reached_as: PathBuf,
    pub document: Arc<Document>,
}

#[derive(Debug, Default)]
pub struct Members {
    /// Those that exist, the first file first.
    pub files: Vec<Member>,
    /// False for a TDL file that is no config.
    pub is_grammar: bool,
}

struct Walk<'w> {
    open: &'w mut dyn FnMut(&Path, Content) -> Option<Arc<Document>>,
    files: Vec<Member>,
    seen: FxHashSet<PathBuf>,
    top: Option<(PathBuf, Content)>,
}

impl Members {
    /// `open` gives the document for the identity of a file.
    pub fn of(
        first: &Path,
        content: Content,
        open: &mut dyn FnMut(&Path, Content) -> Option<Arc<Document>>,
    ) -> Self {
        let mut walk = Walk {
            open,
            files: Vec::new(),
            seen: FxHashSet::default(),
            top: None,
        };
        walk.visit(first, content, 0);
        let top = walk.top.take();
        if let Some((top, content)) = &top {
            let is_table = |file: &Member| file.document.content == Content::Table;
            if !walk.files.iter().any(is_table) {
                walk.visit(&beside(first, "../irregs.tab"), Content::Table, 0);
            }
            walk.visit(top, *content, 0);
        }
        Members {
            files: walk.files,
            is_grammar: content == Content::Lr || top.is_some(),
        }
    }

    pub fn get(&self, path: &Path) -> Option<&Member> {
        self.files.iter().find(|file| file.path == path)
    }
}

impl Walk<'_> {
    fn visit(&mut self, reached_as: &Path, content: Content, depth: usize) {
        let path = identity(reached_as);
        if depth > limits::NESTING || !self.seen.insert(path.clone()) {
            return;
        }
        let Some(document) = (self.open)(&path, content) else {
            return;
        };
        self.files.push(Member {
            path,
            reached_as: reached_as.to_owned(),
            document: Arc::clone(&document),
        });
        for link in document.links() {
            let linked = linked_path(reached_as, link);
            if link.is_top {
                self.top = Some((linked, link.content));
            } else {
                self.visit(&linked, link.content, depth + 1);
            }
        }
    }
}

/// The file that a link in `file` names. TDL may leave out `.tdl`.
pub fn linked_path(file: &Path, link: &Link) -> PathBuf {
    let path = beside(file, &link.written);
    if matches!(link.content, Content::Lr | Content::Table) || has_extension(&path, "tdl") {
        return path;
    }
    let extended = beside(file, &format!("{}.tdl", link.written));
    if path.is_file() && !extended.is_file() {
        path
    } else {
        extended
    }
}
