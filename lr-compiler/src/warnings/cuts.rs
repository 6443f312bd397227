//! Rules that change one end of a reentrancy of an entry, and so cut it.

use std::collections::BTreeSet;

use lr_runtime::raw::graph::Graph;
use lr_runtime::raw::signature::Signature;

use super::Evidence;
use crate::describe::paths::Paths;
use crate::diagnostic::{Lint, Problem};
use crate::method::expansion::{Automaton, Expander};
use crate::pipeline::Compilation;

const MOST_PATHS: usize = 8;

pub struct Cut {
    rule: u32,
    changed: Vec<u32>,
    other: Vec<u32>,
}

/// Looks at the first exact application of each rule.
pub fn find(expander: &Expander, automaton: &Automaton) -> Vec<Cut> {
    let (signature, base) = (expander.signature, &automaton.states[0].words[0]);
    let (mut cuts, mut seen) = (Vec::new(), BTreeSet::new());
    let mut in_base = None;
    for state in automaton.states.iter().filter(|state| state.exact) {
        for arc in state.known_arcs().filter(|arc| seen.insert(arc.rule)) {
            let programs = &expander.rules.predicates[arc.rule as usize].alternatives;
            let written: BTreeSet<&[u32]> = programs
                .iter()
                .flat_map(|program| &program.written_paths)
                .map(Vec::as_slice)
                .collect();
            // An end is left alone if the rule's output stops short of it, at a node that hands on.
            let is_left_alone = |path: &[u32]| {
                let reached = (0..=path.len())
                    .rfind(|&length| written.contains(&path[..length]))
                    .unwrap_or(0);
                let hands_on = |program: &crate::method::rule_predicate::Program| {
                    (0..program.sites.len()).any(|site| {
                        crate::method::transfer::path_of(&program.sites, site) == path[..reached]
                    })
                };
                reached < path.len() && programs.iter().any(hands_on)
            };
            let mut result = None;
            let cut = written
                .iter()
                .filter(|path| !path.is_empty())
                .find_map(|&changed| {
                    let node = base
                        .view()
                        .follow(signature, changed.iter().copied())?
                        .address_in(&base.cells)?;
                    let paths = in_base
                        .get_or_insert_with(|| Paths::new(signature, base, &[base.root]))
                        .several(node, MOST_PATHS);
                    let other = paths.into_iter().map(|(_, path)| path).find(|other| {
                        if other == changed
                            || !is_left_alone(other)
                            || shares(signature, &state.words[0], changed, other) != Some(true)
                        {
                            return false;
                        }
                        let apply = || {
                            expander.rules.apply(
                                &mut expander.rules.machine(signature),
                                arc.rule,
                                &state.words[0],
                            )
                        };
                        result
                            .get_or_insert_with(apply)
                            .iter()
                            .flatten()
                            .any(|word| shares(signature, word, changed, other) == Some(false))
                    })?;
                    Some(Cut {
                        rule: arc.rule,
                        changed: changed.to_vec(),
                        other,
                    })
                });
            cuts.extend(cut);
        }
    }
    cuts
}

/// `None` if the word lacks one of the paths.
fn shares(signature: &Signature, word: &Graph, one: &[u32], other: &[u32]) -> Option<bool> {
    let mut word = word.clone();
    let [one, other] = [one, other].map(|path| {
        path.iter()
            .try_fold(word.root, |at, &feature| word.child(signature, at, feature))
    });
    Some(word.resolve(one?).0 == word.resolve(other?).0)
}

/// One for each rule, with the first entry in which it cuts.
pub fn warnings(compilation: &Compilation, evidence: &[&Evidence]) -> Vec<Problem> {
    let mut seen = BTreeSet::new();
    let cuts = evidence
        .iter()
        .zip(&compilation.shapes.shapes)
        .flat_map(|(each, shape)| each.cuts.iter().map(|cut| (cut, shape.first_entry)));
    let warning = |(cut, entry): (&Cut, usize)| {
        let [changed, other] =
            [&cut.changed, &cut.other].map(|path| compilation.types.path_text(path));
        let message = format!(
            "the rule `{}` cuts a reentrancy of the entry `{}`",
            compilation.rule_name(cut.rule),
            compilation.entry_name(entry)
        );
        Problem::warning(Lint::CutReentrancy, message)
            .at(
                compilation.grammar.rules[cut.rule as usize].name.span,
                format!("changes `{changed}` but not `{other}`"),
            )
            .at(
                compilation.grammar.entries[entry].name.span,
                "here the two are one",
            )
            .help(format!(
                "to keep them one, give `{changed}` and `{other}` the same tag in the rule's output"
            ))
    };
    cuts.filter(|(cut, _)| seen.insert(cut.rule))
        .map(warning)
        .collect()
}
