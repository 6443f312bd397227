//! Takes the plans of all shapes, gives the patches that get functions: those of the most entries.

use std::cmp::Reverse;
use std::collections::VecDeque;

use lr_runtime::internal::format::automaton::Action;
use lr_runtime::internal::format::patches::PackedPatch;
use lr_runtime::internal::ids::{RuleId, ShapeId, StateId};
use rustc_hash::FxHashMap;

use crate::method::natural_classes::Classes;
use crate::method::patch::Patch;
use crate::method::plans::Plans;
use crate::source::limits;

/// What a rule amounts to on some words, and the first state at which it does.
#[derive(Clone, Debug)]
pub struct RulePatch {
    pub patch: Patch,
    pub rule: RuleId,
    pub state: StateId,
}

/// `shapes` come with their numbers of entries.
pub fn most_used<'p>(
    classes: &Classes,
    shapes: impl Iterator<Item = (ShapeId, &'p Plans, usize)>,
) -> Vec<RulePatch> {
    let (mut all, mut places) = (Vec::new(), FxHashMap::<&PackedPatch, usize>::default());
    for (shape, plans, entries) in shapes {
        let mut is_seen = vec![false; plans.plans.len()];
        let firsts = plans.bases.iter().filter_map(|(_, base)| base.plan);
        let mut waiting: VecDeque<_> = firsts.map(|plan| (plan, classes.starts[shape])).collect();
        while let Some((plan, state)) = waiting.pop_front() {
            if std::mem::replace(&mut is_seen[plan], true) {
                continue;
            }
            for (rule, result) in &plans.plans[plan] {
                let place = *places.entry(&result.patch.packed).or_insert_with(|| {
                    all.push((0, &result.patch, *rule, state));
                    all.len() - 1
                });
                all[place].0 += entries;
                let clause = classes.states[state]
                    .iter()
                    .find(|clause| clause.rule == *rule);
                debug_assert!(clause.is_some_and(|clause| clause.action == Action::Certain));
                waiting.extend(result.plan.zip(clause.map(|clause| clause.next)));
            }
        }
    }
    all.sort_by_key(|&(entries, ..)| Reverse(entries));
    let mut room = limits::PATCH_STATEMENTS;
    let fits = |(_, patch, ..): &(usize, &Patch, RuleId, StateId)| {
        room.checked_sub(patch.packed.statements())
            .map(|left| room = left)
            .is_some()
    };
    let chosen = all
        .into_iter()
        .filter(|(_, patch, ..)| patch.packed.statements() <= limits::FUNCTION_STATEMENTS)
        .take_while(fits);
    chosen
        .map(|(_, patch, rule, state)| RulePatch {
            patch: patch.clone(),
            rule,
            state,
        })
        .collect()
}
