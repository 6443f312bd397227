//! Takes the grammar's instances, gives their structures.

use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::{IdVec, InstanceId};

use super::closed_world::ClosedWorld;
use super::names::{self, Statement};
use super::subject::Subject;
use super::types::{Scope, Types};
use crate::model::{EntryDef, Grammar, Guess, InstanceDef};
use crate::source::{Lint, Problem};

fn structure(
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

/// The structures of which a word has to unify with one; none if all are words.
pub fn word_tests(
    scope: Scope,
    world: Option<&ClosedWorld>,
    problems: &mut Vec<Problem>,
) -> Option<Vec<Graph>> {
    let Some((name, term)) = &scope.grammar.settings.words else {
        return Some(Vec::new());
    };
    let subject = Subject {
        title: "the setting `words`".to_owned(),
        name: *name,
        terms: vec![term],
    };
    names::check(scope, &subject.terms, Statement::Lexical, problems).then_some(())?;
    let found = subject
        .alternatives(scope, world, &[])
        .map_err(|problem| problems.extend(problem))
        .ok()?;
    found
        .iter()
        .map(|each| each.graph.canonical(&scope.types.signature()))
        .collect()
}

/// A DELPH-IN grammar's generic entries stay instances, and become entries too.
pub fn add_generic_entries(grammar: &mut Grammar) {
    let status = grammar
        .symbols
        .find("generic-lex-entry")
        .filter(|_| !grammar.settings.closed_world);
    for instance in grammar
        .instances
        .iter()
        .filter(|each| status.is_some() && each.status == status)
    {
        let mut name = instance.name;
        if grammar
            .entries
            .iter()
            .any(|entry| entry.name.symbol == name.symbol)
        {
            name.symbol = grammar.symbols.intern(&format!(
                "{}:generic-lex-entry",
                grammar.symbols.text(name.symbol)
            ));
        }
        grammar.entries.add(EntryDef {
            name,
            stem: None,
            head: None,
            guess: Some(Guess::Any),
            body: instance.body.clone(),
        });
    }
}

/// The structures of all instances. A dispensable one that has a fault is taken out of the grammar,
/// with one warning.
pub fn structures(
    grammar: &mut Grammar,
    types: &Types,
    world: Option<&ClosedWorld>,
    problems: &mut Vec<Problem>,
) -> IdVec<InstanceId, Graph> {
    let mut instances = std::mem::take(&mut grammar.instances).into_vec();
    let (scope, mut graphs) = (Scope { grammar, types }, IdVec::default());
    instances.retain(|instance| {
        let mut faults = Vec::new();
        let graph = structure(scope, world, instance, &mut faults);
        let is_sound = graph.map(|graph| graphs.add(graph)).is_some();
        if is_sound || !instance.is_dispensable {
            problems.extend(faults);
        } else if let Some(fault) = faults.into_iter().find(|fault| fault.lint.is_none()) {
            let note = format!("the instance `{}` is left out", grammar.text(instance.name));
            problems.push(fault.named(Lint::IgnoredInstance).note(note));
        }
        is_sound
    });
    grammar.instances = instances.into();
    graphs
}
