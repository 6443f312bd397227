//! Takes a path, gives the places in the grammar that say what its value is.

use lr_runtime::internal::format::signature::Lists;
use lr_runtime::internal::ids::{FeatureId, TypeId};
use rustc_hash::FxHashSet;

use super::types::Scope;
use crate::model::{ListEnd, Name, Term};
use crate::source::{Span, limits};

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Value {
    Type(TypeId),
    Text(String),
}

/// A place that gives a path a value.
#[derive(Clone, Debug)]
pub struct Fact {
    pub value: Value,
    pub span: Span,
    /// The type in whose constraint it stands, if it is inherited.
    pub owner: Option<TypeId>,
    /// The feature that implies the value, if it is not written.
    pub implied_by: Option<FeatureId>,
}

impl Fact {
    fn of_type(ty: TypeId, span: Span, owner: Option<TypeId>) -> Fact {
        Fact {
            value: Value::Type(ty),
            span,
            owner,
            implied_by: None,
        }
    }
}

pub struct Origins<'a> {
    scope: Scope<'a>,
    pub facts: Vec<Fact>,
    waiting: Vec<(TypeId, Vec<FeatureId>)>,
    seen: FxHashSet<(TypeId, Vec<FeatureId>)>,
    steps: usize,
}

impl<'a> Origins<'a> {
    pub fn new(scope: Scope<'a>) -> Self {
        Origins {
            scope,
            facts: Vec::new(),
            waiting: Vec::new(),
            seen: FxHashSet::default(),
            steps: 0,
        }
    }

    /// Has `finish` look in the constraints of a type and of those above it.
    pub fn add_type(&mut self, ty: TypeId, path: &[FeatureId]) {
        self.steps += path.len();
        if self.steps < limits::ORIGIN_STEPS
            && self.scope.types.signature().has_feature(ty, path[0])
            && self.seen.insert((ty, path.to_vec()))
        {
            self.waiting.push((ty, path.to_vec()));
        }
    }

    pub fn finish(mut self) -> Vec<Fact> {
        let Scope { grammar, types } = self.scope;
        let signature = types.signature();
        let mut done = 0;
        while let Some((ty, path)) = self.waiting.get(done).cloned() {
            done += 1;
            for term in types.definitions[ty]
                .iter()
                .flat_map(|&id| &grammar.types[id].constraints)
            {
                self.add_term(term, &path, Some(ty));
            }
            for parent in signature.parents(ty).iter() {
                self.add_type(parent, &path);
            }
        }
        self.facts
    }

    pub fn add_term(&mut self, term: &Term, path: &[FeatureId], owner: Option<TypeId>) {
        self.steps += 1;
        match term {
            Term::Type(name) => {
                if let Some(ty) = self.scope.types.ty(name.symbol) {
                    self.add_value(ty, path, Fact::of_type(ty, name.span, owner));
                }
            }
            Term::Text(text, span) if path.is_empty() => {
                self.facts.push(Fact {
                    value: Value::Text(text.to_string()),
                    span: *span,
                    owner,
                    implied_by: None,
                });
            }
            Term::Text(..) | Term::Regex(..) | Term::Tag { .. } => {}
            Term::Features(values) => {
                for (written, value) in values {
                    self.add_path(written, value, path, owner);
                }
            }
            Term::And(parts) | Term::Or(parts, _) => {
                for part in parts {
                    self.add_term(part, path, owner);
                }
            }
            Term::List { items, end, span } => self.add_list(items, end, *span, path, owner),
            Term::Append(lists, span) => {
                let Some(Lists { list, .. }) = self.scope.types.signature().lists() else {
                    return;
                };
                self.add_value(list, path, Fact::of_type(list, *span, owner));
                self.add_term(&lists[0], path, owner);
            }
            Term::New(inner, _) | Term::Default { term: inner, .. } => {
                self.add_term(inner, path, owner)
            }
        }
    }

    fn add_value(&mut self, ty: TypeId, path: &[FeatureId], fact: Fact) {
        if path.is_empty() {
            self.facts.push(fact)
        } else {
            self.add_type(ty, path)
        }
    }

    fn add_path(
        &mut self,
        written: &[Name],
        value: &Term,
        mut path: &[FeatureId],
        owner: Option<TypeId>,
    ) {
        for name in written {
            let Some(feature) = self.scope.types.feature(name.symbol) else {
                return;
            };
            let ty = self.scope.types.signature().introducer(feature);
            self.add_value(
                ty,
                path,
                Fact {
                    implied_by: Some(feature),
                    ..Fact::of_type(ty, name.span, owner)
                },
            );
            if path.split_off_first() != Some(&feature) {
                return;
            }
        }
        self.add_term(value, path, owner);
    }

    fn add_list(
        &mut self,
        items: &[Term],
        end: &ListEnd,
        span: Span,
        mut path: &[FeatureId],
        owner: Option<TypeId>,
    ) {
        let Some(lists) = self.scope.types.signature().lists() else {
            return;
        };
        let fact = |ty| Fact::of_type(ty, span, owner);
        for item in items {
            match path.split_off_first() {
                None => return self.facts.push(fact(lists.cons)),
                Some(&feature) if feature == lists.first => {
                    return self.add_term(item, path, owner);
                }
                Some(&feature) if feature == lists.rest => {}
                Some(_) => return,
            }
        }
        match end {
            ListEnd::Closed => self.add_value(lists.null, path, fact(lists.null)),
            ListEnd::Open => self.add_value(lists.list, path, fact(lists.list)),
            ListEnd::Rest(rest) => self.add_term(rest, path, owner),
        }
    }
}
