//! Takes what abstract lexicon expansion has seen, gives the warnings about rules and entries.

mod cuts;
mod dead_patterns;
mod duplicates;
mod endless;
mod evidence;
mod idle;
mod irregulars;
mod unspelled;
mod unused;

use std::collections::BTreeMap;

use evidence::Effect;
pub use evidence::Evidence;
use lr_runtime::internal::ids::{IdVec, RuleId, ShapeId};

use crate::emit::Compilation;
use crate::source::Problem;

pub fn find(compilation: &Compilation, evidence: &IdVec<ShapeId, Evidence>) -> Vec<Problem> {
    let mut effects = BTreeMap::<RuleId, Effect>::new();
    for (&rule, &effect) in evidence.iter().flat_map(|each| &each.effects) {
        let known = effects.entry(rule).or_insert(effect);
        *known = effect.max(*known);
    }
    let mut problems = unused::warnings(compilation, |rule| effects.contains_key(&rule));
    let unchanging = effects
        .iter()
        .filter(|(_, effect)| **effect == Effect::Nothing);
    problems.extend(unchanging.filter_map(|(&rule, _)| idle::warning(compilation, rule)));
    problems.extend(unspelled::warnings(compilation));
    problems.extend(dead_patterns::warnings(compilation));
    // A DELPH-IN table often serves more entries than a config loads, and twins differ in their names.
    if !compilation.grammar.settings.is_lenient {
        problems.extend(irregulars::warnings(compilation));
        problems.extend(duplicates::warnings(compilation));
    }
    let cuts = evidence
        .with_ids()
        .flat_map(|(shape, each)| each.cuts.iter().map(move |cut| (shape, cut)));
    problems.extend(cuts::warnings(compilation, cuts));
    let cycles = evidence
        .with_ids()
        .flat_map(|(shape, each)| each.cycles.iter().map(move |cycle| (shape, cycle)));
    problems.extend(endless::warnings(compilation, cycles.collect()));
    problems
}
