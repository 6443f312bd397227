//! Rules that fit some word's structure, but whose patterns match the form of none.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use lr_runtime::internal::ids::RuleId;

use super::unused::applies_to_no_entry;
use crate::emit::Compilation;
use crate::method::forms::Walk;
use crate::model::Pattern;
use crate::source::{Problem, limits};

pub fn warnings(compilation: &Compilation) -> Vec<Problem> {
    let warning = |(rule, form): (RuleId, String)| {
        applies_to_no_entry(compilation, rule)
            .note(format!(
                "its patterns do not match {form:?}, or any other word that fits its input"
            ))
            .help("add a pattern that matches, or an irregular form")
    };
    let unmatched = unmatched(compilation).unwrap_or_default();
    unmatched.into_iter().map(warning).collect()
}

/// The rules whose patterns leave some forms out.
fn selective_rules(compilation: &Compilation) -> BTreeSet<RuleId> {
    let is_selective = |patterns: &[Pattern]| {
        !patterns.is_empty() && patterns.iter().all(|pattern| !pattern.from.is_empty())
    };
    let transitions = compilation.classes.states.iter().flatten();
    transitions
        .map(|transition| transition.rule)
        .filter(|&rule| {
            let rule = &compilation.grammar.rules[rule];
            is_selective(&rule.prefixes) || is_selective(&rule.suffixes)
        })
        .collect()
}

/// Takes every stem through its automaton. Gives the rules that matched no form, each with the
/// first that it was offered.
fn unmatched(compilation: &Compilation) -> Option<BTreeMap<RuleId, String>> {
    let (speller, classes) = (compilation.image().speller, &compilation.classes);
    let (mut doubted, mut offered) = (selective_rules(compilation), BTreeMap::new());
    if doubted.is_empty() {
        return None;
    }
    let walk = Walk {
        classes,
        shapes: &compilation.shapes,
        speller: &speller,
        budget: limits::SPELLED_BYTES,
    };
    let is_complete = walk.run(
        |_| true,
        |step| {
            // A generic entry may have any stem.
            if step.forms.is_empty() && compilation.grammar.entries[step.entry].guess.is_none() {
                offered
                    .entry(step.rule)
                    .or_insert_with(|| step.stem.to_owned());
            } else {
                doubted.remove(&step.rule);
            }
            if doubted.is_empty() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        },
    );
    offered.retain(|rule, _| doubted.contains(rule));
    is_complete.then_some(offered)
}
