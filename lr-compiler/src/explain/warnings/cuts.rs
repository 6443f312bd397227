//! Rules that change one end of a reentrancy of an entry, and so cut it.

use std::collections::BTreeSet;

use lr_runtime::internal::format::signature::Signature;
use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::{FeatureId, RuleId, ShapeId};

use crate::emit::Compilation;
use crate::method::automaton::{Automaton, Proof, ShapeState};
use crate::rules::{Interpreter, Program};
use crate::source::{Lint, Problem, limits};
use crate::typing::Paths;

pub struct Cut {
    rule: RuleId,
    changed: Vec<FeatureId>,
    other: Vec<FeatureId>,
}

/// Looks at the first exact application of each rule.
pub fn find(interpreter: &Interpreter, automaton: &Automaton) -> Vec<Cut> {
    let (signature, base) = (
        &interpreter.signature,
        &*automaton.states[ShapeState::INITIAL].words.covering()[0],
    );
    let (mut cuts, mut seen) = (Vec::new(), BTreeSet::new());
    let mut in_base = None;
    for state in &automaton.states {
        for arc in state.known_arcs() {
            let (Some(words), Proof::Certain(results)) = (state.words.exact(), &arc.proof) else {
                continue;
            };
            if !seen.insert(arc.rule) {
                continue;
            }
            let programs = &interpreter.rules.predicates[arc.rule];
            let written: BTreeSet<&[FeatureId]> = programs
                .iter()
                .flat_map(|program| &program.written_paths)
                .map(Vec::as_slice)
                .collect();
            let is_cut = |changed: &[FeatureId], other: &[FeatureId]| {
                other != changed
                    && is_left_alone(programs, &written, other)
                    && results.iter().any(|(input, result)| {
                        shares(signature, &words[*input], changed, other) == Some(true)
                            && shares(signature, result, changed, other) == Some(false)
                    })
            };
            cuts.extend(
                written
                    .iter()
                    .filter(|path| !path.is_empty())
                    .find_map(|&changed| {
                        let node = base
                            .view()
                            .follow(signature, changed.iter().copied())?
                            .address_in(base)?;
                        let paths = in_base
                            .get_or_insert_with(|| Paths::new(signature, base, &[base.root]));
                        let mut others = paths
                            .several(node, limits::CUT_PATHS)
                            .into_iter()
                            .map(|(_, path)| path);
                        let other = others.find(|other| is_cut(changed, other))?;
                        Some(Cut {
                            rule: arc.rule,
                            changed: changed.to_vec(),
                            other,
                        })
                    }),
            );
        }
    }
    cuts
}

/// Whether a rule's output stops short of a path, at a node that hands on.
fn is_left_alone(
    programs: &[Program],
    written: &BTreeSet<&[FeatureId]>,
    path: &[FeatureId],
) -> bool {
    let reached = (0..=path.len())
        .rfind(|&length| written.contains(&path[..length]))
        .unwrap_or(0);
    let hands_on = |program: &Program| {
        program
            .sites
            .ids()
            .any(|site| program.path_of(site) == path[..reached])
    };
    reached < path.len() && programs.iter().any(hands_on)
}

/// `None` if the word lacks one of the paths.
fn shares(
    signature: &Signature,
    word: &Graph,
    one: &[FeatureId],
    other: &[FeatureId],
) -> Option<bool> {
    let mut word = word.clone();
    let [one, other] = [one, other].map(|path| word.follow(signature, path.iter().copied()));
    Some(word.target(one?) == word.target(other?))
}

/// One for each rule, with the first entry in which it cuts.
pub fn warnings<'c>(
    compilation: &Compilation,
    cuts: impl Iterator<Item = (ShapeId, &'c Cut)>,
) -> Vec<Problem> {
    let mut seen = BTreeSet::new();
    let warning = |(shape, cut): (ShapeId, &Cut)| {
        let entry = compilation.shapes.shapes[shape].first_entry();
        let [changed, other] =
            [&cut.changed, &cut.other].map(|path| compilation.types.path_text(path));
        let message = format!(
            "the rule `{}` cuts a reentrancy of the entry `{}`",
            compilation.rule_name(cut.rule),
            compilation.entry_name(entry)
        );
        Problem::warning(Lint::CutReentrancy, message)
            .at(
                compilation.grammar.rules[cut.rule].name.span,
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
    cuts.filter(|(_, cut)| seen.insert(cut.rule))
        .map(warning)
        .collect()
}
