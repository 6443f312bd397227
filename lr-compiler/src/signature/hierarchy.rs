//! Takes the type definitions, gives the numbered hierarchy with its missing meets.

use lr_runtime::raw::cell::NONE;
use lr_runtime::raw::signature::BuiltIns;

use super::{Types, meets, order};
use crate::diagnostic::Problem;
use crate::image::table::{Row, Table};
use crate::limits;
use crate::model::Grammar;

pub fn build(grammar: &Grammar, problems: &mut Vec<Problem>) -> Option<Types> {
    let too_many = || {
        Problem::error(format!("the grammar has more than {} types", limits::TYPES))
            .help("this is a limit of the compiler; added meets count too")
    };
    if grammar.types.len() > limits::TYPES {
        problems.push(too_many().at(
            grammar.types[limits::TYPES].name.span,
            "the first past the limit",
        ));
        return None;
    }
    let mut faulty: Vec<bool> = vec![false; grammar.types.len()];
    let mut parents = declared_parents(grammar, &mut faulty, problems);
    let written = break_cycles(grammar, &mut parents, &mut faulty, problems)?;
    let (_, mut parents) = order::renumber(&parents, &written);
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
    let (_, mut parents) = order::renumber(&parents, &all);
    order::keep_nearest(&mut parents);

    let definitions: Vec<_> = all
        .iter()
        .map(|&ty| written.get(ty as usize).map(|&index| index as usize))
        .collect();
    let mut type_of_symbol = vec![NONE; grammar.symbols.count()];
    let mut meet_names = (1..)
        .map(|number| format!("glbtype{number}"))
        .filter(|name| grammar.symbols.find(name).is_none());
    let mut names = Vec::new();
    for (ty, definition) in definitions.iter().enumerate() {
        names.push(match definition.map(|index| grammar.types[index].name) {
            Some(name) => {
                type_of_symbol[name.symbol.index()] = ty as u32;
                grammar.text(name).to_owned()
            }
            None => meet_names.next()?,
        });
    }
    let symbols = grammar.built_ins;
    let [string, list, cons, null] = [symbols.string, symbols.list, symbols.cons, symbols.null]
        .map(|symbol| type_of_symbol[symbol.index()]);
    Some(Types {
        names,
        feature_names: Vec::new(),
        faulty: definitions
            .iter()
            .map(|definition| definition.is_some_and(|index| faulty[index]))
            .collect(),
        definitions,
        type_of_symbol,
        feature_of_symbol: Vec::new(),
        layout_of_type: Vec::new(),
        descendants: order::descendants(&parents),
        parents: parents.into_iter().map(Row::of).collect(),
        constraints: Table::with_rows(all.len()),
        constraint_appends: Table::default(),
        layouts: Table::default(),
        slots: Vec::new(),
        introducers: Vec::new(),
        built_ins: BuiltIns {
            string,
            list,
            cons,
            null,
            first: NONE,
            rest: NONE,
        },
    })
}

fn declared_parents(
    grammar: &Grammar,
    faulty: &mut [bool],
    problems: &mut Vec<Problem>,
) -> Vec<Vec<u32>> {
    let mut index_of = vec![NONE; grammar.symbols.count()];
    for (index, definition) in grammar.types.iter().enumerate() {
        index_of[definition.name.symbol.index()] = index as u32;
    }
    for symbol in &grammar.broken {
        if let Some(faulty) = faulty.get_mut(index_of[symbol.index()] as usize) {
            *faulty = true;
        }
    }
    let top = index_of[grammar.built_ins.top.index()];
    let mut all = Vec::new();
    for (index, definition) in grammar.types.iter().enumerate() {
        let mut parents = Vec::new();
        for &parent in &definition.parents {
            match index_of[parent.symbol.index()] {
                NONE => {
                    faulty[index] = true;
                    crate::describe::names::report_unknown_type(grammar, parent, problems);
                }
                found => parents.push(found),
            }
        }
        parents.sort_unstable();
        parents.dedup();
        if parents.is_empty() && index as u32 != top {
            parents.push(top);
        }
        all.push(parents);
    }
    if !std::mem::take(&mut all[top as usize]).is_empty() {
        let top = &grammar.types[top as usize];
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
    parents: &mut [Vec<u32>],
    faulty: &mut [bool],
    problems: &mut Vec<Problem>,
) -> Option<Vec<u32>> {
    for _ in 0..=limits::ERRORS {
        let ordered = order::parents_first(parents);
        let mut placed = vec![false; parents.len()];
        for &ty in &ordered {
            placed[ty as usize] = true;
        }
        let Some(mut ty) = placed.iter().position(|&placed| !placed) else {
            return Some(ordered);
        };
        let (mut trail, mut visited) = (Vec::new(), vec![false; parents.len()]);
        while !std::mem::replace(&mut visited[ty], true) {
            trail.push(ty);
            ty = *parents[ty]
                .iter()
                .find(|&&parent| !placed[parent as usize])? as usize;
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

fn cycle_problem(grammar: &Grammar, cycle: &[usize]) -> Problem {
    const SHOWN: usize = 8;
    let name = |index: usize| grammar.types[cycle[index % cycle.len()]].name;
    let mut problem = Problem::error(format!(
        "the type `{}` stands under itself",
        grammar.text(name(0))
    ));
    for (index, &ty) in cycle.iter().enumerate().take(SHOWN) {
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
