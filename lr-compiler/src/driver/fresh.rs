//! One run of the compiler: takes a way to read a grammar, gives all that is known of it, or its
//! errors.

use std::path::Path;

use super::options::Options;
use super::pipeline;
use crate::emit::Compilation;
use crate::model::Grammar;
use crate::read;
use crate::source::{self, Diagnostic, Error, Problem, Sources, default_threads, on_large_stacks};

pub struct Fresh {
    pub compilation: Compilation,
    pub sources: Sources,
    pub warnings: Vec<Diagnostic>,
}

impl Fresh {
    pub fn from_file(path: &Path, options: &Options, threads: usize) -> Result<Self, Error> {
        Fresh::new(
            |sources, problems| read::read(path, sources, problems),
            options,
            threads,
        )
    }

    pub fn from_text(path: &Path, text: &str, options: &Options) -> Result<Self, Error> {
        Fresh::new(
            |sources, problems| read::read_text(path, text, sources, problems),
            options,
            default_threads(),
        )
    }

    fn new(
        read: impl FnOnce(&mut Sources, &mut Vec<Problem>) -> Option<Grammar> + Send,
        options: &Options,
        threads: usize,
    ) -> Result<Self, Error> {
        let (mut sources, mut problems, mut levels) = (Sources::default(), Vec::new(), Vec::new());
        let compilation = on_large_stacks(threads, || {
            options.step("reading");
            let mut grammar = read(&mut sources, &mut problems)?;
            if let Some(query) = &options.query {
                // Its errors are told when it is asked.
                let term =
                    read::read_description(query, &mut grammar, &mut sources, &mut Vec::new());
                grammar.queries.extend(term);
            }
            levels.clone_from(&grammar.lint_levels);
            let mut compilation = pipeline::run(grammar, options, &mut problems)?;
            crate::text::add_tables(&mut compilation, &mut sources, &mut problems);
            Some(compilation)
        });
        let compilation = compilation.unwrap_or_else(|problem| {
            problems.push(*problem);
            None
        });
        let diagnostics = source::diagnostics(problems, &sources, &options.levels_over(&levels));
        match compilation {
            Some(compilation) if !diagnostics.iter().any(Diagnostic::is_error) => Ok(Fresh {
                compilation,
                sources,
                warnings: diagnostics,
            }),
            _ => {
                let files = sources
                    .files
                    .into_vec()
                    .into_iter()
                    .map(|file| file.path)
                    .collect();
                Err(Error { diagnostics, files })
            }
        }
    }
}
