//! Rules that fit some word's structure, but whose patterns match the form of none.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use lr_runtime::internal::ids::{RuleId, StateId};
use lr_runtime::internal::spelling::normalize;
use rustc_hash::FxHashSet;

use super::unused::applies_to_no_entry;
use crate::emit::Compilation;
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
    let mut waiting: VecDeque<(StateId, String)> = (compilation.shapes.entries.iter())
        .map(|entry| {
            let stem = normalize(&entry.stem, speller.fold_case.get());
            (classes.starts[entry.shape], stem.into_owned())
        })
        .collect();
    let (mut seen, mut budget) = (FxHashSet::default(), limits::SPELLED_BYTES);
    while let Some((state, form)) = waiting.pop_front().filter(|_| !doubted.is_empty()) {
        for transition in &classes.states[state] {
            let forms = match speller.affix_of(transition.rule) {
                None => vec![form.clone()],
                Some(affix) => speller.generate(affix, &form),
            };
            budget = budget.checked_sub((form.len() + 1) * forms.len().max(1))?;
            if forms.is_empty() {
                offered
                    .entry(transition.rule)
                    .or_insert_with(|| form.clone());
            } else {
                doubted.remove(&transition.rule);
            }
            let next = forms.into_iter().map(|form| (transition.next, form));
            waiting.extend(next.filter(|next| seen.insert(next.clone())));
        }
    }
    offered.retain(|rule, _| doubted.contains(rule));
    Some(offered)
}
