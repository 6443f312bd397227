//! Rules that apply to no entry, each with the clash that most often stops it.

use std::collections::BTreeMap;

use lr_runtime::raw::graph::{Failure, Unifier, View};
use rayon::prelude::*;

use crate::describe::clash::Clash;
use crate::describe::obstacle::Obstacle;
use crate::diagnostic::{Lint, Problem};
use crate::pipeline::Compilation;

/// The shapes with the most entries stand for the others.
const MOST_SHAPES: usize = 200;
/// Unused rules that get their clash; more than this are not shown anyway.
const MOST_EXPLAINED: usize = 50;

/// A rule that the follow relation allows where the budget ended counts as used.
pub fn warnings(compilation: &Compilation, was_applied: impl Fn(u32) -> bool) -> Vec<Problem> {
    let mut used: Vec<bool> = (0..compilation.rules().count()).map(was_applied).collect();
    for transition in compilation.classes.states.iter().flatten() {
        used[transition.rule as usize] = true;
    }
    let unused: Vec<u32> = (0..compilation.rules().count())
        .filter(|&rule| !used[rule as usize])
        .collect();
    let warning = |(index, &rule): (usize, &u32)| {
        let problem = applies_to_no_entry(compilation, rule)
            .help("loosen its input, add an entry for it, or remove it");
        if index < MOST_EXPLAINED {
            with_obstacle(compilation, rule, problem)
        } else {
            problem
        }
    };
    unused.par_iter().enumerate().map(warning).collect()
}

/// The warning, still without its cause and its help.
pub fn applies_to_no_entry(compilation: &Compilation, rule: u32) -> Problem {
    let name = compilation.rule_name(rule);
    let span = compilation.grammar.rules[rule as usize].name.span;
    Problem::warning(
        Lint::UnusedRule,
        format!("the rule `{name}` applies to no entry"),
    )
    .at(span, "nor to any derived word")
}

fn with_obstacle(compilation: &Compilation, rule: u32, problem: Problem) -> Problem {
    let (scope, signature) = (compilation.scope(), compilation.types.signature());
    let mut shapes: Vec<_> = compilation.shapes.shapes.iter().collect();
    shapes.sort_by_key(|shape| std::cmp::Reverse(shape.entries));
    shapes.truncate(MOST_SHAPES);
    // Finding where values were written is slow, so shapes are first grouped by the bare types.
    let mut stopped = BTreeMap::new();
    for shape in shapes {
        let mut unifier = Unifier::new(&signature, shape.bases[0].clone());
        let input = unifier
            .graph
            .absorb(&compilation.rules().predicates[rule as usize].alternatives[0].structure);
        let failure = unifier
            .unify(0, input)
            .map_or(unifier.failure, |()| Failure::Other);
        let ty = |at| View::new(&unifier.graph.cells, at).ty(&signature);
        let key = if let Failure::Clash(one, other) = failure {
            Some((ty(one).min(ty(other)), ty(one).max(ty(other))))
        } else {
            None
        };
        stopped.entry(key).or_insert((0, shape)).0 += shape.entries;
    }
    let Some((count, shape)) = stopped.into_values().rev().max_by_key(|(count, _)| *count) else {
        return problem;
    };
    let entry = shape.first_entry;
    let which = match count {
        1 => format!("the entry `{}`", compilation.entry_name(entry)),
        _ => format!(
            "{count} entries, such as `{}`",
            compilation.entry_name(entry)
        ),
    };
    let with_clash = |problem, clash: &Clash, side| {
        let (one, other) = (clash.value_text(scope, 0), clash.value_text(scope, 1));
        let place = clash.place(scope);
        let note = format!("in {which}, {one} clashes with {other} at {place}{side}");
        clash.label(scope, problem).note(note)
    };
    match compilation.obstacle(
        entry,
        &[],
        &compilation.shapes.fill_in(&shape.bases[0], entry),
        rule,
    ) {
        Obstacle::Input(clash) => with_clash(problem, &clash, ""),
        Obstacle::Output(clash) => with_clash(problem, &clash, " of its output")
            .help("mention the value in its output, or mark it `new` so that it is not handed on"),
        Obstacle::Cycle => problem.note(format!("in {which}, it would make a cycle")),
        Obstacle::Append => problem.note(format!("in {which}, no lists satisfy its append")),
        Obstacle::Other => problem,
    }
}
