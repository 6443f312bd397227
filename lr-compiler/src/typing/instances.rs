//! Takes the grammar's instances, gives their structures.

use lr_runtime::internal::graph::Graph;

use super::closed_world::ClosedWorld;
use super::names::{self, Statement};
use super::subject::Subject;
use super::types::{Scope, Types};
use crate::model::{Grammar, InstanceDef};
use crate::source::{Lint, Problem};

pub fn structure(
    scope: Scope,
    world: Option<&ClosedWorld>,
    instance: &InstanceDef,
    problems: &mut Vec<Problem>,
) -> Option<Graph> {
    let title = format!("the instance `{}`", scope.grammar.text(instance.name));
    let subject = Subject {
        title,
        name: instance.name,
        terms: vec![&instance.body],
    };
    names::check(scope, &subject.terms, Statement::Instance, problems).then_some(())?;
    match subject.alternatives(scope, world, &[]) {
        Ok(found) => found[0].graph.canonical(&scope.types.signature()),
        Err(problem) => {
            problems.extend(problem);
            None
        }
    }
}

/// Takes out the dispensable instances that have errors, and reports those as warnings.
pub fn drop_faulty_dispensables(grammar: &mut Grammar, types: &Types, problems: &mut Vec<Problem>) {
    let mut instances = std::mem::take(&mut grammar.instances).into_vec();
    let scope = Scope { grammar, types };
    instances.retain(|instance| {
        let mut faults = Vec::new();
        if !instance.is_dispensable || structure(scope, None, instance, &mut faults).is_some() {
            return true;
        }
        let note = format!("the instance `{}` is left out", grammar.text(instance.name));
        problems.extend(faults.into_iter().map(|fault| Problem {
            lint: fault.lint.or(Some(Lint::IgnoredInstance)),
            ..fault.note(&note)
        }));
        false
    });
    grammar.instances = instances.into();
}
