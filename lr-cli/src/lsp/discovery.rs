//! Takes an open file, gives the first file of the grammar that it belongs to.

use std::collections::VecDeque;
use std::fs;
use std::path::{Path, PathBuf};

use lr_compiler::editor::{self, Content, NameKind};

use super::files::Files;
use super::limits;

/// The file from which the others are reached, and what it holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Root {
    pub path: PathBuf,
    pub content: Content,
}

impl Root {
    /// As the compiler reads a grammar's first file.
    pub fn grammar(path: PathBuf) -> Self {
        let content = match has_extension(&path, "tdl") {
            true => Content::Settings,
            false => Content::Lr,
        };
        Root { path, content }
    }

    /// A file that no grammar includes.
    fn alone(path: &Path) -> Self {
        let content = if has_extension(path, "lr") {
            Content::Lr
        } else if has_extension(path, "tdl") {
            Content::Tdl(NameKind::Type)
        } else {
            Content::Table
        };
        let path = path.to_owned();
        Root { path, content }
    }

    fn includes(&self, file: &Path, files: &mut Files) -> bool {
        let members = files.members(&self.path, self.content);
        members.is_grammar && members.get(file).is_some()
    }
}

pub struct Search<'s> {
    /// The grammar that a setting names.
    chosen: Option<&'s Path>,
    /// Those of the editor's workspace.
    folders: &'s [PathBuf],
    files: &'s mut Files,
    /// The grammar files in those folders, listed at most once for all open files.
    in_workspace: Option<Vec<PathBuf>>,
}

impl<'s> Search<'s> {
    pub fn new(chosen: Option<&'s Path>, folders: &'s [PathBuf], files: &'s mut Files) -> Self {
        Search {
            chosen,
            folders,
            files,
            in_workspace: None,
        }
    }

    pub fn root_of(&mut self, file: &Path) -> Root {
        let chosen = self.chosen.map(|path| Root::grammar(path.to_owned()));
        if let Some(chosen) = chosen.filter(|root| root.includes(file, self.files)) {
            return chosen;
        }
        // A config is a grammar even if another includes it, and even while it is being mended.
        if has_extension(file, "tdl") && self.may_be_config(file) {
            let root = Root::grammar(file.to_owned());
            if is_usual_config(file) || root.includes(file, self.files) {
                return root;
            }
        }
        let mut found = self.best_of(near(file), file, None);
        if found
            .as_ref()
            .is_none_or(|root| root.content == Content::Lr)
        {
            let listed = self.in_workspace.get_or_insert_with(|| under(self.folders));
            let further = [listed.clone(), self.files.open_paths()].concat();
            found = self.best_of(further, file, found);
        }
        found.unwrap_or_else(|| Root::alone(file))
    }

    /// The first config that includes the file, or the outermost `.lr` file that does.
    fn best_of(
        &mut self,
        paths: Vec<PathBuf>,
        file: &Path,
        mut found: Option<Root>,
    ) -> Option<Root> {
        for path in paths {
            if !self.may_include(&path, file) {
                continue;
            }
            let inner = found.as_ref().map_or(file, |root| &root.path);
            let root = Root::grammar(path);
            if root.includes(inner, self.files) {
                if root.content == Content::Settings {
                    return Some(root);
                }
                found = Some(root);
            }
        }
        found
    }

    fn may_include(&mut self, path: &Path, file: &Path) -> bool {
        if has_extension(path, "lr") {
            return !has_extension(file, "tdl");
        }
        has_extension(path, "tdl") && !has_extension(file, "lr") && self.may_be_config(path)
    }

    fn may_be_config(&mut self, path: &Path) -> bool {
        if is_usual_config(path) || path.parent().is_some_and(|folder| folder.ends_with("ace")) {
            return true;
        }
        let is_large = fs::metadata(path).is_ok_and(|it| it.len() > limits::CONFIG_BYTES);
        !is_large && (self.files.text(path)).is_some_and(|it| it.as_str().contains("grammar-top"))
    }
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    let extension = path.extension();
    extension.is_some_and(|it| it.eq_ignore_ascii_case(wanted))
}

fn is_usual_config(path: &Path) -> bool {
    path.ends_with("config.tdl")
}

/// What lies in the folders above a file and in their folders `ace`, the nearest first.
fn near(file: &Path) -> Vec<PathBuf> {
    let above = file.ancestors().skip(1).take(limits::SEARCHED_ANCESTORS);
    let folders = above.flat_map(|folder| [folder.join("ace"), folder.to_owned()]);
    let paths = folders.flat_map(|folder| listing(&folder));
    paths.filter_map(grammar_file).collect()
}

/// What lies in some folders and below them, but for hidden files and the output of builds.
fn under(folders: &[PathBuf]) -> Vec<PathBuf> {
    let (mut waiting, mut found) = (VecDeque::from_iter(folders.iter().cloned()), Vec::new());
    while let Some(folder) = waiting.pop_front() {
        let paths = listing(&folder);
        if found.len() >= limits::SEARCHED_NAMES {
            break;
        }
        if paths.iter().any(|path| path.ends_with("CACHEDIR.TAG")) {
            continue;
        }
        let is_folder = |path: &&PathBuf| fs::symlink_metadata(path).is_ok_and(|it| it.is_dir());
        waiting.extend(paths.iter().filter(is_folder).cloned());
        found.extend(paths);
    }
    found.into_iter().filter_map(grammar_file).collect()
}

fn grammar_file(path: PathBuf) -> Option<PathBuf> {
    let is_grammar = has_extension(&path, "lr") || has_extension(&path, "tdl");
    is_grammar.then(|| editor::identity(&path))
}

/// `config.tdl` first, then by name.
fn listing(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let shown = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut paths = Vec::from_iter(shown.take(limits::SEARCHED_NAMES).map(|entry| entry.path()));
    paths.sort_unstable();
    paths.sort_by_key(|path| !is_usual_config(path));
    paths
}
