//! Takes the open files, gives the grammars that they belong to, each kept compiled.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;

use lr_compiler::Options;
use lr_compiler::editor::{Content, Member};

use super::discovery::{Root, Search};
use super::event::Event;
use super::files::Files;
use super::project::Project;
use super::worker::Worker;

pub struct Workspace {
    pub files: Files,
    pub projects: Vec<Project>,
    /// Those of the editor's workspace.
    pub folders: Vec<PathBuf>,
    /// The grammar that a setting names.
    pub chosen: Option<PathBuf>,
    /// For each open file, the first file of its grammar.
    roots: HashMap<PathBuf, Root>,
    options: Options,
    events: Sender<Event>,
}

impl Workspace {
    pub fn new(options: Options, events: Sender<Event>) -> Self {
        Workspace {
            files: Files::default(),
            projects: Vec::new(),
            folders: Vec::new(),
            chosen: None,
            roots: HashMap::new(),
            options,
            events,
        }
    }

    /// Compiles the grammars whose files have changed.
    pub fn refresh(&mut self) -> io::Result<()> {
        let mut has_other_files = false;
        for project in &mut self.projects {
            has_other_files |= project.refresh(&mut self.files);
        }
        if has_other_files {
            self.regroup()?;
        }
        Ok(())
    }

    /// Finds the grammar of each open file anew, and forgets all other grammars.
    pub fn regroup(&mut self) -> io::Result<()> {
        let open = self.files.open_paths();
        let mut search = Search::new(self.chosen.as_deref(), &self.folders, &mut self.files);
        let roots = Vec::from_iter(open.iter().map(|path| search.root_of(path)));
        self.projects.retain(|it| roots.contains(&it.root));
        for root in &roots {
            if self.projects.iter().all(|project| project.root != *root) {
                let is_grammar = matches!(root.content, Content::Lr | Content::Settings);
                let start = || Worker::start(&root.path, &self.options, &self.events);
                let worker = is_grammar.then(start).transpose()?;
                self.projects.push(Project::new(root.clone(), worker));
            }
        }
        self.roots = open.into_iter().zip(roots).collect();
        for project in &mut self.projects {
            project.refresh(&mut self.files);
        }
        let has = |project: &Project, path: &Path| project.members.get(path).is_some();
        let is_needed = |path: &Path| self.projects.iter().any(|project| has(project, path));
        self.files.retain(is_needed);
        Ok(())
    }

    /// A file in its own grammar, or if it is not open, in any.
    pub fn find(&self, path: &Path) -> Option<(&Project, &Member)> {
        let root = self.roots.get(path);
        let projects = self.projects.iter();
        let mut projects = projects.filter(|it| root.is_none_or(|root| it.root == *root));
        projects.find_map(|project| Some((project, project.members.get(path)?)))
    }
}
