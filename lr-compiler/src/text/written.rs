//! Takes a mapping rule's description, gives what is written in it and in its types, path by path.

use lr_runtime::internal::format::text::Path;
use lr_runtime::internal::ids::TypeId;
use rustc_hash::FxHashSet;

use crate::model::{ListEnd, Term};
use crate::source::{Sources, Span, limits};
use crate::typing::Scope;

#[derive(Default)]
pub struct Written<'g> {
    pub expressions: Vec<(Path, &'g str, Span)>,
    pub texts: Vec<(Path, &'g str, Span)>,
    /// Where a type or a string is written.
    pub values: Vec<Path>,
}

struct Collector<'g> {
    scope: Scope<'g>,
    sources: &'g Sources,
    written: Written<'g>,
    /// The types that have been met at each path, and those of them that are still to be read.
    met: FxHashSet<(Path, TypeId)>,
    unread: Vec<(Path, TypeId)>,
}

impl<'g> Written<'g> {
    /// The names of `body` have been checked.
    pub fn of(scope: Scope<'g>, sources: &'g Sources, body: &'g Term) -> Self {
        let mut collector = Collector {
            scope,
            sources,
            written: Written::default(),
            met: FxHashSet::default(),
            unread: Vec::new(),
        };
        collector.add(&Path::new(), body);
        while let Some((path, ty)) = collector.unread.pop() {
            collector.inherit(&path, ty);
        }
        collector.written
    }
}

impl<'g> Collector<'g> {
    fn add(&mut self, path: &Path, term: &'g Term) {
        let types = self.scope.types;
        match term {
            Term::Regex(text, span) => self.written.expressions.push((path.clone(), text, *span)),
            Term::Text(text, span) if self.is_expression(*span) => {
                self.written.expressions.push((path.clone(), text, *span));
            }
            Term::Text(text, span) => {
                self.written.texts.push((path.clone(), text, *span));
                self.written.values.push(path.clone());
            }
            Term::Type(name) => {
                if let Some(ty) = types.ty(name.symbol) {
                    self.meet(path, ty);
                }
            }
            Term::Features(values) => {
                for (names, value) in values {
                    self.add(&[&path[..], &types.features(names)].concat(), value);
                }
            }
            Term::And(parts) => parts.iter().for_each(|part| self.add(path, part)),
            Term::List { items, end, .. } => self.add_list(path.clone(), items, end),
            _ => {}
        }
    }

    fn add_list(&mut self, mut path: Path, items: &'g [Term], end: &'g ListEnd) {
        let Some(lists) = self.scope.types.signature().lists() else {
            return;
        };
        for item in items {
            self.add(&[&path[..], &[lists.first]].concat(), item);
            path.push(lists.rest);
        }
        match end {
            ListEnd::Rest(rest) => self.add(&path, rest),
            ListEnd::Closed => self.written.values.push(path),
            ListEnd::Open => {}
        }
    }

    /// In a type, the reader takes an expression for a string.
    fn is_expression(&self, span: Span) -> bool {
        let source = self.sources.file(span);
        let rest = source.and_then(|file| file.text.get(span.start as usize..));
        rest.is_some_and(|rest| rest.starts_with('^'))
    }

    fn meet(&mut self, path: &Path, ty: TypeId) {
        self.written.values.push(path.clone());
        if self.met.len() < limits::TYPES_OF_A_MAPPING_RULE && self.met.insert((path.clone(), ty)) {
            self.unread.push((path.clone(), ty));
        }
    }

    fn inherit(&mut self, path: &Path, ty: TypeId) {
        let Scope { grammar, types } = self.scope;
        let tested = self.written.values.len();
        for parent in types.signature().parents(ty).iter() {
            self.meet(path, parent);
        }
        let definition = types.definitions[ty].map(|id| &grammar.types[id]);
        for constraint in definition.iter().flat_map(|each| &each.constraints) {
            self.add(path, constraint);
        }
        // Below the rule's own types, a test of the type stands for all that it implies.
        if !path.is_empty() {
            self.written.values.truncate(tested);
        }
    }
}
