//! Takes a description in the `.lr` language, gives the structures that it describes.

use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::Id;
use lr_runtime::{Structure, internal};

use super::inspector::Inspector;
use crate::model::Name;
use crate::read;
use crate::source::{self, Error, FileId, Problem, Sources, Span, on_large_stacks};
use crate::typing::names::{self, Statement};
use crate::typing::{Scope, Subject};

impl<'l> Inspector<'l> {
    /// One structure for each alternative of its disjunctions.
    pub fn describe(self, text: &str) -> Result<Vec<Structure<'l>>, Error> {
        let (mut sources, mut problems) = (self.sources.clone(), Vec::new());
        let built = on_large_stacks(1, || self.build(text, &mut sources, &mut problems));
        let graphs = built.unwrap_or_else(|problem| {
            problems.push(*problem);
            None
        });
        problems.retain(|problem| problem.lint.is_none());
        match graphs {
            Some(graphs) if problems.is_empty() => {
                let structure = |graph| internal::structure(self.lexicon, graph);
                Ok(graphs.into_iter().map(structure).collect())
            }
            _ => Err(Error {
                diagnostics: source::diagnostics(problems, &sources, &[]),
                files: Vec::new(),
            }),
        }
    }

    fn build(
        self,
        text: &str,
        sources: &mut Sources,
        problems: &mut Vec<Problem>,
    ) -> Option<Vec<Graph>> {
        // Errors spell the description's unknown names through the grammar's symbols.
        let mut grammar = self.compilation.grammar.clone();
        let span = Span {
            file: FileId::from_index(sources.files.len()),
            start: 0,
            end: text.len() as u32,
        };
        let term = read::read_description(text, &mut grammar, sources, problems)?;
        let scope = Scope {
            grammar: &grammar,
            types: &self.compilation.types,
        };
        names::check(scope, &[&term], Statement::Lexical, problems).then_some(())?;
        let subject = Subject {
            title: "the description".to_owned(),
            name: Name {
                symbol: grammar.built_ins.top,
                span,
            },
            terms: vec![&term],
        };
        let found = subject.alternatives(scope, None, &[]);
        let found = found.map_err(|problem| problems.extend(problem)).ok()?;
        found
            .iter()
            .map(|each| each.graph.canonical(&self.signature))
            .collect()
    }
}
