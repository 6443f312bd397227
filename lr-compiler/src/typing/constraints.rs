//! Gives each type its constraint: its parents' constraints and its own descriptions, unified.
//!
//! Which other constraints a unification needs shows only as it runs. When one is missing, that
//! one is made first and the unification is started again.

use lr_runtime::internal::format::cell::{self, Cell};
use lr_runtime::internal::format::write::{Stored, Table, Writer};
use lr_runtime::internal::graph::{Cause, Copier, Graph};
use lr_runtime::internal::ids::{Address, IdVec, TypeId};

use super::clash::{self, Written};
use super::describer::Describer;
use super::names::{self, Statement};
use super::types::{Scope, Types};
use crate::model::{Grammar, Term};
use crate::source::{Problem, Span, limits};

enum Attempt {
    Done(Graph),
    Needs(TypeId),
    /// With no problem where the cause has been reported.
    Fails(Option<Problem>),
}

pub fn add(grammar: &Grammar, types: &mut Types, problems: &mut Vec<Problem>) -> Option<()> {
    check_descriptions(grammar, types, problems);
    let count = types.names.len();
    let (mut copier, mut under_way) = (Copier::default(), IdVec::filled(false, count));
    // With each leaf written out, a constraint can be exponentially larger than its cells.
    let mut nodes = IdVec::filled(0, count);
    for start in types.names.ids() {
        let mut stack = vec![start];
        while let Some(&ty) = stack.last() {
            if types.faulty[ty] || has_constraint(types, ty) {
                under_way[ty] = false;
                stack.pop();
                continue;
            }
            under_way[ty] = true;
            let problem = match attempt(Scope { grammar, types }, ty, &mut copier) {
                Attempt::Needs(other) if types.faulty[other] => None,
                Attempt::Needs(other) if under_way[other] => {
                    Some(contains_itself(grammar, types, &stack, other))
                }
                Attempt::Needs(other) => {
                    stack.push(other);
                    continue;
                }
                Attempt::Fails(problem) => problem,
                Attempt::Done(graph) => match store(grammar, types, ty, &graph, &mut nodes) {
                    Ok(()) => continue,
                    Err(problem) => Some(problem),
                },
            };
            problems.extend(problem);
            types.faulty[ty] = true;
            if stored_bytes(types) > limits::TABLE_BYTES {
                return None;
            }
        }
    }
    // A faulty type gets the constraint that says nothing, so that every type has one.
    for ty in types.names.ids() {
        if !has_constraint(types, ty) {
            let bare = bare_node(types, ty);
            types.tables.set_constraint(ty, &bare.cells, &[]);
        }
    }
    Some(())
}

fn has_constraint(types: &Types, ty: TypeId) -> bool {
    types.tables.constraints.reader().length(ty) != 0
}

fn stored_bytes(types: &Types) -> usize {
    types.tables.constraints.reader().size()
}

fn check_descriptions(grammar: &Grammar, types: &mut Types, problems: &mut Vec<Problem>) {
    let mut has_appends = false;
    for ty in types.names.ids() {
        for term in own_constraints(grammar, types, ty) {
            let scope = Scope { grammar, types };
            let sound = names::check(scope, &[term], Statement::Type, problems)
                && has_its_features(scope, ty, term, problems);
            types.faulty[ty] |= !sound;
            term.walk(&mut |part| has_appends |= matches!(part, Term::Append(..)));
        }
    }
    if has_appends {
        types.tables.constraint_appends = Table::with_rows(types.names.len());
    }
}

/// A constraint cannot give its type a feature.
fn has_its_features(scope: Scope, ty: TypeId, term: &Term, problems: &mut Vec<Problem>) -> bool {
    let (types, signature) = (scope.types, scope.types.signature());
    match term {
        Term::And(parts) => parts
            .iter()
            .all(|part| has_its_features(scope, ty, part, problems)),
        Term::Features(values) => values.iter().all(|(path, _)| {
            let Some(feature) = types.feature(path[0].symbol) else {
                return false;
            };
            let fits = signature.has_feature(ty, feature)
                || types.asides.misplaced.contains(&path[0].span);
            if !fits
                && !signature
                    .below(TypeId::TOP)
                    .any(|above| types.faulty[above] && signature.subsumes(above, ty))
            {
                let (name, owner) = (
                    types.feature_name(feature),
                    types.name(signature.introducer(feature)),
                );
                let problem = Problem::error(format!(
                    "the type `{}` has no feature `{name}`",
                    types.name(ty)
                ))
                .at(path[0].span, format!("introduced by `{owner}`"))
                .help(format!(
                    "put `{}` under `{owner}`, or give the whole path to `{name}`",
                    types.name(ty)
                ));
                problems.push(problem);
            }
            fits
        }),
        _ => true,
    }
}

fn own_constraints<'g>(grammar: &'g Grammar, types: &Types, ty: TypeId) -> &'g [Term] {
    types.definitions[ty].map_or(&[], |id| &grammar.types[id].constraints)
}

fn place(grammar: &Grammar, types: &Types, ty: TypeId) -> Span {
    // An added meet is shown at the first written type under it, which has its fault too.
    let written = types
        .signature()
        .below(ty)
        .find_map(|below| types.definitions[below]);
    written.map_or(Span::NOWHERE, |id| grammar.types[id].name.span)
}

fn bare_node(types: &Types, ty: TypeId) -> Graph {
    let layout = types.layout_of_type[ty];
    let arity = types.tables.layouts.reader().length(layout);
    let root = if arity == 0 {
        Cell::leaf(ty)
    } else {
        Cell::node(ty, layout)
    };
    let mut cells = vec![Cell::leaf(TypeId::TOP).unit(); 1 + arity];
    cells[0] = root.unit();
    Graph {
        cells,
        ..Graph::default()
    }
}

fn attempt(scope: Scope, ty: TypeId, copier: &mut Copier) -> Attempt {
    let (types, signature) = (scope.types, scope.types.signature());
    let is_missing = |other: &TypeId| !signature.has_constraint(*other);
    let parents = signature.parents(ty);
    if let Some(parent) = parents.iter().find(is_missing) {
        return Attempt::Needs(parent);
    }
    let regained = types.asides.regained.get(&ty).into_iter().flatten();
    let terms: Vec<&Term> = [&ty]
        .into_iter()
        .chain(regained)
        .flat_map(|&owner| own_constraints(scope.grammar, types, owner))
        .collect();
    let mut describer = Describer::new(scope, &signature, bare_node(types, ty));
    let mut build = || {
        for parent in parents.iter() {
            let inherited = describer.unifier.graph.push_constraint(&signature, parent);
            describer.unifier.unify(Address::FIRST, inherited)?;
        }
        for term in &terms {
            describer.forget_tags();
            describer.add(Address::FIRST, term)?;
            describer.add_defaults()?;
        }
        describer.unifier.wake()?;
        copier
            .copy(&signature, &describer.unifier.graph)
            .map_or_else(|| describer.unifier.fail(Cause::Cycle), Ok)
    };
    let (name, span) = (types.name(ty), || place(scope.grammar, types, ty));
    let Ok(graph) = build() else {
        if let Cause::Unfinished(other) = describer.unifier.cause {
            return Attempt::Needs(other);
        }
        let written: Vec<_> = terms.into_iter().map(Written::at_root).collect();
        let subject = format!("the type `{}`", written_name(scope, ty));
        return Attempt::Fails(clash::explain(
            scope,
            &describer,
            &[(Address::FIRST, &written)],
            &subject,
            span(),
        ));
    };
    let root = graph.resolve(Address::FIRST).1;
    let is_atom = !root.is_node();
    if root.is_text() || root.ty() != ty || is_atom && !graph.appends.is_empty() {
        let problem = Problem::error(format!("the constraint on `{name}` changes its type"))
            .at(span(), "not every structure of this type can satisfy it")
            .help("say that with the hierarchy: put this type under the one that the constraint names");
        return Attempt::Fails(Some(problem));
    }
    match leaves(types, &graph)
        .into_iter()
        .find(|leaf| is_missing(leaf) && !(is_atom && *leaf == ty))
    {
        Some(other) => Attempt::Needs(other),
        None => Attempt::Done(graph),
    }
}

fn written_name<'a>(scope: Scope<'a>, ty: TypeId) -> &'a str {
    let types = scope.types;
    types.name(
        types
            .signature()
            .below(ty)
            .find(|&below| types.definitions[below].is_some())
            .unwrap_or(ty),
    )
}

/// The types of a canonical graph's leaves, but for those without features.
fn leaves(types: &Types, graph: &Graph) -> Vec<TypeId> {
    let layouts = types.tables.layouts.reader();
    let mut found = Vec::new();
    for (_, cell) in cell::scan(&graph.cells) {
        if cell.is_leaf() && layouts.length(types.layout_of_type[cell.ty()]) != 0 {
            found.push(cell.ty());
        }
    }
    found
}

fn store(
    grammar: &Grammar,
    types: &mut Types,
    ty: TypeId,
    graph: &Graph,
    nodes: &mut IdVec<TypeId, usize>,
) -> Result<(), Problem> {
    let size = graph.cells.len()
        + leaves(types, graph)
            .iter()
            .map(|&leaf| nodes[leaf])
            .sum::<usize>();
    nodes[ty] = size;
    let name = types.name(ty).to_owned();
    let excess = if size > limits::STRUCTURE_NODES {
        format!(
            "a structure of type `{name}` has more than {} nodes",
            limits::STRUCTURE_NODES
        )
    } else {
        types
            .tables
            .set_constraint(ty, &graph.cells, &graph.appends);
        if stored_bytes(types) <= limits::TABLE_BYTES {
            return Ok(());
        }
        format!(
            "the type constraints take more than {} bytes",
            limits::TABLE_BYTES
        )
    };
    Err(Problem::error(excess)
        .at(place(grammar, types, ty), "past the limit")
        .help("give some features values of more general types"))
}

fn contains_itself(grammar: &Grammar, types: &Types, stack: &[TypeId], again: TypeId) -> Problem {
    let cycle = &stack[stack.iter().position(|&ty| ty == again).unwrap_or(0)..];
    let mut problem = Problem::error(format!(
        "a structure of type `{}` would have to contain another, without end",
        types.name(again)
    ));
    for (index, &ty) in cycle.iter().enumerate().take(limits::SHOWN_CYCLE_LINKS) {
        let next = *cycle.get(index + 1).unwrap_or(&again);
        let verb = if next != ty && types.signature().subsumes(next, ty) {
            "is a"
        } else {
            "must contain a"
        };
        let mut span = place(grammar, types, ty);
        for term in own_constraints(grammar, types, ty) {
            term.walk(&mut |part| match part {
                Term::Type(name) if types.ty(name.symbol) == Some(next) => span = name.span,
                _ => {}
            });
        }
        problem = problem.at(
            span,
            format!("a `{}` {verb} `{}`", types.name(ty), types.name(next)),
        );
    }
    problem.help("break this cycle in appropriateness with a value type that also has a subtype without the feature, as `list` has `null`")
}
