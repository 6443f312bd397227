//! Gives each type its constraint: its parents' constraints and its own descriptions, unified.
//!
//! Which other constraints a unification needs shows only as it runs. When one is missing, that
//! one is made first and the unification is started again.

use lr_runtime::raw::cell::{self, NONE};
use lr_runtime::raw::graph::{Copier, Failure, Graph};
use lr_runtime::raw::signature::TOP;
use lr_runtime::raw::table::numbers;

use super::Types;
use crate::describe::clash::{self, Written};
use crate::describe::names::{self, Statement};
use crate::describe::{Describer, Scope};
use crate::diagnostic::Problem;
use crate::image::table::{Row, Table};
use crate::limits;
use crate::model::{Grammar, Term};
use crate::source::Span;

enum Outcome {
    Done(Graph),
    Needs(u32),
    /// With no problem where the cause has been reported.
    Fails(Option<Problem>),
}

pub fn add(grammar: &Grammar, types: &mut Types, problems: &mut Vec<Problem>) -> Option<()> {
    check_descriptions(grammar, types, problems);
    let count = types.names.len();
    let (mut copier, mut under_way) = (Copier::default(), vec![false; count]);
    // With each leaf written out, a constraint can be exponentially larger than its cells.
    let mut nodes = vec![0; count];
    for start in 0..count as u32 {
        let mut stack = vec![start];
        while let Some(&ty) = stack.last() {
            if types.faulty[ty as usize] || !types.constraints.rows().row(ty).is_empty() {
                under_way[ty as usize] = false;
                stack.pop();
                continue;
            }
            under_way[ty as usize] = true;
            let problem = match attempt(Scope { grammar, types }, ty, &mut copier) {
                Outcome::Needs(other) if types.faulty[other as usize] => None,
                Outcome::Needs(other) if under_way[other as usize] => {
                    Some(contains_itself(grammar, types, &stack, other))
                }
                Outcome::Needs(other) => {
                    stack.push(other);
                    continue;
                }
                Outcome::Fails(problem) => problem,
                Outcome::Done(graph) => match store(grammar, types, ty, &graph, &mut nodes) {
                    Ok(()) => continue,
                    Err(problem) => Some(problem),
                },
            };
            problems.extend(problem);
            types.faulty[ty as usize] = true;
            if types.constraints.bytes() > limits::TABLE_BYTES {
                return None;
            }
        }
    }
    // A faulty type gets the constraint that says nothing, so that every type has one.
    for ty in (0..count as u32)
        .filter(|&ty| types.constraints.rows().row(ty).is_empty())
        .collect::<Vec<_>>()
    {
        let bare = bare_node(types, ty);
        types.constraints.set(ty, &bare.cells);
    }
    Some(())
}

fn check_descriptions(grammar: &Grammar, types: &mut Types, problems: &mut Vec<Problem>) {
    let mut has_appends = false;
    for ty in 0..types.names.len() {
        for term in own_constraints(grammar, types, ty as u32) {
            let scope = Scope { grammar, types };
            let sound = names::check(scope, &[term], Statement::Type, problems)
                && has_its_features(scope, ty as u32, term, problems);
            types.faulty[ty] |= !sound;
            term.walk(&mut |part| has_appends |= matches!(part, Term::Append(..)));
        }
    }
    if has_appends {
        types.constraint_appends = Table::with_rows(types.names.len());
    }
}

/// A constraint cannot give its type a feature.
fn has_its_features(scope: Scope, ty: u32, term: &Term, problems: &mut Vec<Problem>) -> bool {
    let (types, signature) = (scope.types, scope.types.signature());
    match term {
        Term::And(parts) => parts
            .iter()
            .all(|part| has_its_features(scope, ty, part, problems)),
        Term::Features(values) => values.iter().all(|(path, _)| {
            let Some(feature) = types.feature(path[0].symbol) else {
                return false;
            };
            let fits = signature.has_feature(ty, feature);
            if !fits
                && !signature
                    .below(TOP)
                    .any(|above| types.faulty[above as usize] && signature.subsumes(above, ty))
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

fn own_constraints<'g>(grammar: &'g Grammar, types: &Types, ty: u32) -> &'g [Term] {
    types.definitions[ty as usize].map_or(&[], |index| &grammar.types[index].constraints)
}

fn place(grammar: &Grammar, types: &Types, ty: u32) -> Span {
    // An added meet is shown at the first written type under it, which has its fault too.
    let written = types
        .signature()
        .below(ty)
        .find_map(|below| types.definitions[below as usize]);
    written.map_or(Span::NOWHERE, |index| grammar.types[index].name.span)
}

fn bare_node(types: &Types, ty: u32) -> Graph {
    let layout = types.layout_of_type[ty as usize];
    let arity = types.layouts.rows().row(layout).len();
    let root = if arity == 0 {
        cell::leaf(ty)
    } else {
        cell::node(ty, layout)
    };
    Graph {
        cells: Row::of([root]).numbers(vec![cell::leaf(TOP); arity]).0,
        ..Graph::default()
    }
}

fn attempt(scope: Scope, ty: u32, copier: &mut Copier) -> Outcome {
    let (types, signature) = (scope.types, scope.types.signature());
    let is_missing = |other: &u32| signature.constraints.row(*other).is_empty();
    let parents = numbers(signature.parents.row(ty));
    if let Some(parent) = parents.clone().find(is_missing) {
        return Outcome::Needs(parent);
    }
    let terms = own_constraints(scope.grammar, types, ty);
    let mut describer = Describer::new(scope, &signature, bare_node(types, ty));
    let mut build = || {
        for parent in parents.clone() {
            let inherited = describer.unifier.graph.push_constraint(&signature, parent);
            describer.unifier.unify(0, inherited)?;
        }
        for term in terms {
            describer.forget_tags();
            describer.add(0, term)?;
        }
        describer.unifier.wake()?;
        copier
            .copy(&signature, &describer.unifier.graph)
            .or_else(|| describer.unifier.fail(Failure::Cycle))
    };
    let (name, span) = (types.name(ty), || place(scope.grammar, types, ty));
    let Some(graph) = build() else {
        if let Failure::Unfinished(other) = describer.unifier.failure {
            return Outcome::Needs(other);
        }
        let written: Vec<_> = terms.iter().map(Written::at_root).collect();
        let subject = format!("the type `{}`", written_name(scope, ty));
        return Outcome::Fails(clash::explain(
            scope,
            &describer.unifier,
            &[(0, &written)],
            &subject,
            span(),
        ));
    };
    let root = graph.resolve(0).1;
    let is_atom = cell::kind(root) != cell::NODE;
    if cell::kind(root) == cell::TEXT
        || cell::type_of(root) != ty
        || is_atom && !graph.appends.is_empty()
    {
        let problem = Problem::error(format!("the constraint on `{name}` changes its type"))
            .at(span(), "not every structure of this type can satisfy it")
            .help("say that with the hierarchy: put this type under the one that the constraint names");
        return Outcome::Fails(Some(problem));
    }
    match leaves(types, &graph)
        .into_iter()
        .find(|leaf| is_missing(leaf) && !(is_atom && *leaf == ty))
    {
        Some(other) => Outcome::Needs(other),
        None => Outcome::Done(graph),
    }
}

fn written_name<'a>(scope: Scope<'a>, ty: u32) -> &'a str {
    let types = scope.types;
    types.name(
        types
            .signature()
            .below(ty)
            .find(|&below| types.definitions[below as usize].is_some())
            .unwrap_or(ty),
    )
}

/// The types of a canonical graph's leaves, but for those without features.
fn leaves(types: &Types, graph: &Graph) -> Vec<u32> {
    let (cells, layouts) = (graph.cells.as_slice(), types.layouts.rows());
    let (mut found, mut at) = (Vec::new(), 0);
    while at < cells.len() {
        let value = cell::read(cells[at]);
        if cell::kind(value) == cell::LEAF
            && !layouts
                .row(types.layout_of_type[cell::type_of(value) as usize])
                .is_empty()
        {
            found.push(cell::type_of(value));
        }
        at += if cell::kind(value) == cell::TEXT {
            cell::text_cells(cells, at).len()
        } else {
            1
        };
    }
    found
}

fn store(
    grammar: &Grammar,
    types: &mut Types,
    ty: u32,
    graph: &Graph,
    nodes: &mut [usize],
) -> Result<(), Problem> {
    let size = graph.cells.len()
        + leaves(types, graph)
            .iter()
            .map(|&leaf| nodes[leaf as usize])
            .sum::<usize>();
    nodes[ty as usize] = size;
    let name = types.name(ty).to_owned();
    let excess = if size > limits::STRUCTURE_NODES {
        format!(
            "a structure of type `{name}` has more than {} nodes",
            limits::STRUCTURE_NODES
        )
    } else {
        types.constraints.set(ty, &graph.cells);
        if !graph.appends.is_empty() {
            types
                .constraint_appends
                .set(ty, &Row::of(graph.appends.as_flattened().iter().copied()).0);
        }
        if types.constraints.bytes() <= limits::TABLE_BYTES {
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

fn contains_itself(grammar: &Grammar, types: &Types, stack: &[u32], again: u32) -> Problem {
    const SHOWN: usize = 8;
    let cycle = &stack[stack.iter().position(|&ty| ty == again).unwrap_or(0)..];
    let mut problem = Problem::error(format!(
        "a structure of type `{}` would have to contain another, without end",
        types.name(again)
    ));
    for (index, &ty) in cycle.iter().enumerate().take(SHOWN) {
        let next = *cycle.get(index + 1).unwrap_or(&again);
        let verb = if next != ty && types.signature().subsumes(next, ty) {
            "is a"
        } else {
            "must contain a"
        };
        let mut span = place(grammar, types, ty);
        for term in own_constraints(grammar, types, ty) {
            term.walk(&mut |part| match part {
                Term::Type(name) if types.ty(name.symbol).unwrap_or(NONE) == next => {
                    span = name.span
                }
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
