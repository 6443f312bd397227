//! Takes the type definitions, gives the numbered hierarchy with its missing meets.

use lr_runtime::internal::format::hierarchy::HierarchyTables;
use lr_runtime::internal::format::signature::SignatureTables;
use lr_runtime::internal::format::write::{Table, Value};
use lr_runtime::internal::ids::{Id, IdVec, TypeId};

use super::types::{Asides, Types};
use super::{meets, names, order};
use crate::model::{DefinitionId, Grammar, Symbol};
use crate::source::{Problem, limits};

type Parents = IdVec<DefinitionId, Vec<DefinitionId>>;

pub fn build(grammar: &Grammar, problems: &mut Vec<Problem>) -> Option<Types> {
    let too_many = || {
        Problem::error(format!("the grammar has more than {} types", limits::TYPES))
            .help("this is a limit of the compiler; added meets count too")
    };
    if let Some(excess) = grammar.types.get(limits::TYPES) {
        problems.push(too_many().at(excess.name.span, "the first past the limit"));
        return None;
    }
    let mut faulty = IdVec::filled(false, grammar.types.len());
    let mut parents = declared_parents(grammar, &mut faulty, problems);
    let written = break_cycles(grammar, &mut parents, &mut faulty, problems)?;
    let mut parents = order::renumber(&parents, &written);
    order::keep_nearest(&mut parents);
    let Ok(parents) = meets::close(parents) else {
        let message = format!(
            "the hierarchy needs more than {} added meets, or too much work to find them",
            limits::ADDED_MEETS
        );
        problems.push(
            Problem::error(message)
                .help("cross-classify the types along fewer dimensions, or use features for some"),
        );
        return None;
    };
    if parents.len() > limits::TYPES {
        problems.push(too_many());
        return None;
    }
    let all = order::parents_first(&parents);
    let mut parents = order::renumber(&parents, &all);
    order::keep_nearest(&mut parents);

    let definitions: IdVec<TypeId, _> = all
        .iter()
        .map(|ty| written.get(ty.index()).copied())
        .collect();
    let mut type_of_symbol = IdVec::filled(None, grammar.symbols.count());
    let mut meet_names = (1..)
        .map(|number| format!("glbtype{number}"))
        .filter(|name| grammar.symbols.find(name).is_none());
    let mut names = IdVec::default();
    for (ty, definition) in definitions.with_ids() {
        names.add(match definition.map(|id| grammar.types[id].name) {
            Some(name) => {
                type_of_symbol[name.symbol] = Some(ty);
                grammar.text(name).to_owned()
            }
            None => meet_names.next()?,
        });
    }
    for &(alias, symbol) in &grammar.aliases {
        type_of_symbol[alias] = type_of_symbol[symbol];
    }
    let string = type_of_symbol[grammar.built_ins.string].expect("the readers define `string`");
    Some(Types {
        names,
        feature_names: IdVec::default(),
        faulty: definitions
            .iter()
            .map(|definition| definition.is_some_and(|id| faulty[id]))
            .collect(),
        definitions,
        tables: SignatureTables {
            hierarchy: HierarchyTables::new(&parents),
            constraints: Table::with_rows(all.len()),
            string: Value(string),
            ..SignatureTables::default()
        },
        type_of_symbol,
        asides: Asides::default(),
        feature_of_symbol: IdVec::default(),
        layout_of_type: IdVec::default(),
    })
}

fn declared_parents(
    grammar: &Grammar,
    faulty: &mut IdVec<DefinitionId, bool>,
    problems: &mut Vec<Problem>,
) -> Parents {
    let mut definition_of = IdVec::<Symbol, _>::filled(None, grammar.symbols.count());
    for (id, definition) in grammar.types.with_ids() {
        definition_of[definition.name.symbol] = Some(id);
    }
    for id in grammar
        .broken
        .iter()
        .filter_map(|&symbol| definition_of[symbol])
    {
        faulty[id] = true;
    }
    let top = definition_of[grammar.built_ins.top].expect("the readers define the top type");
    let mut all = Parents::default();
    for (id, definition) in grammar.types.with_ids() {
        let mut parents = Vec::new();
        for &parent in &definition.parents {
            match definition_of[parent.symbol] {
                Some(found) => parents.push(found),
                None => {
                    faulty[id] = true;
                    names::report_unknown_type(grammar, parent, problems);
                }
            }
        }
        parents.sort_unstable();
        parents.dedup();
        if parents.is_empty() && id != top {
            parents.push(top);
        }
        all.add(parents);
    }
    if !std::mem::take(&mut all[top]).is_empty() {
        let top = &grammar.types[top];
        let problem = Problem::error(format!(
            "the top type `{}` cannot stand under another",
            grammar.text(top.name)
        ));
        problems.push(
            problem
                .at(top.parents[0].span, "named as its supertype")
                .help("leave it out here"),
        );
    }
    all
}

/// Reports each cycle and hangs one of its types under the top; gives the types, parents first.
fn break_cycles(
    grammar: &Grammar,
    parents: &mut Parents,
    faulty: &mut IdVec<DefinitionId, bool>,
    problems: &mut Vec<Problem>,
) -> Option<Vec<DefinitionId>> {
    for _ in 0..=limits::ERRORS {
        let ordered = order::parents_first(parents);
        let mut placed = IdVec::filled(false, parents.len());
        for &ty in &ordered {
            placed[ty] = true;
        }
        let Some(mut ty) = placed.ids().find(|&ty| !placed[ty]) else {
            return Some(ordered);
        };
        let (mut trail, mut visited) = (Vec::new(), IdVec::filled(false, parents.len()));
        while !std::mem::replace(&mut visited[ty], true) {
            trail.push(ty);
            ty = *parents[ty].iter().find(|&&parent| !placed[parent])?;
        }
        let cycle = &trail[trail.iter().position(|&each| each == ty)?..];
        problems.push(cycle_problem(grammar, cycle));
        for &member in cycle {
            faulty[member] = true;
            parents[member] = vec![ordered[0]];
        }
    }
    None
}

fn cycle_problem(grammar: &Grammar, cycle: &[DefinitionId]) -> Problem {
    let name = |index: usize| grammar.types[cycle[index % cycle.len()]].name;
    let mut problem = Problem::error(format!(
        "the type `{}` stands under itself",
        grammar.text(name(0))
    ));
    for (index, &ty) in cycle.iter().enumerate().take(limits::SHOWN_CYCLE_LINKS) {
        let parent = name(index + 1);
        let written = grammar.types[ty]
            .parents
            .iter()
            .find(|written| written.symbol == parent.symbol);
        let label = format!(
            "`{}` is put under `{}`",
            grammar.text(name(index)),
            grammar.text(parent)
        );
        problem = problem.at(written.unwrap_or(&parent).span, label);
    }
    problem.help("remove one link of this cycle in the hierarchy")
}
