//! Rules that apply to no entry, each with the clash that most often stops it.

use std::collections::BTreeMap;

use lr_runtime::internal::graph::{Cause, Unifier};
use lr_runtime::internal::ids::{IdVec, RuleId};
use rayon::prelude::*;

use crate::emit::Compilation;
use crate::explain::obstacle::Obstacle;
use crate::source::{Lint, Problem, limits};
use crate::typing::clash::Clash;

/// A rule that the follow relation allows where the budget ended counts as used.
pub fn warnings(compilation: &Compilation, was_applied: impl Fn(RuleId) -> bool) -> Vec<Problem> {
    let mut used: IdVec<RuleId, bool> = compilation.rules.ids().map(was_applied).collect();
    for transition in compilation.classes.states.iter().flatten() {
        used[transition.rule] = true;
    }
    let unused: Vec<RuleId> = compilation
        .rules
        .ids()
        .filter(|&rule| !used[rule])
        .collect();
    let warning = |(index, &rule): (usize, &RuleId)| {
        let problem = applies_to_no_entry(compilation, rule)
            .help("loosen its input, add an entry for it, or remove it");
        if index < limits::WARNINGS_OF_A_KIND {
            with_obstacle(compilation, rule, problem)
        } else {
            problem
        }
    };
    unused.par_iter().enumerate().map(warning).collect()
}

/// The warning, still without its cause and its help.
pub fn applies_to_no_entry(compilation: &Compilation, rule: RuleId) -> Problem {
    let name = compilation.rule_name(rule);
    let span = compilation.grammar.rules[rule].name.span;
    Problem::warning(
        Lint::UnusedRule,
        format!("the rule `{name}` applies to no entry"),
    )
    .at(span, "nor to any derived word")
}

fn with_obstacle(compilation: &Compilation, rule: RuleId, problem: Problem) -> Problem {
    let (scope, signature) = (compilation.scope(), compilation.types.signature());
    let mut shapes: Vec<_> = compilation.shapes.shapes.iter().collect();
    shapes.sort_by_key(|shape| std::cmp::Reverse(shape.entries.len()));
    shapes.truncate(limits::SHAPES_FOR_A_CLASH);
    // Finding where values were written is slow, so shapes are first grouped by the bare types.
    let mut stopped = BTreeMap::new();
    for shape in shapes {
        let mut unifier = Unifier::new(&signature, shape.bases[0].clone());
        let input = &compilation.rules.predicates[rule][0].structure;
        let key = match (unifier.add_graph(unifier.graph.root, input), unifier.cause) {
            (Err(_), Cause::Values(one, other)) => {
                let [one, other] = [one, other].map(|at| unifier.type_at(at));
                Some((one.min(other), one.max(other)))
            }
            _ => None,
        };
        stopped.entry(key).or_insert((0, shape)).0 += shape.entries.len();
    }
    let Some((count, shape)) = stopped.into_values().rev().max_by_key(|(count, _)| *count) else {
        return problem;
    };
    let entry = shape.first_entry();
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
