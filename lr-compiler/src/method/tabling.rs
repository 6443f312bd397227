//! Section 2.3, tabling. Finds the states that hold the same words, and drops the arcs that can
//! only derive a word a second time.

use std::rc::Rc;

use lr_runtime::internal::format::rows::stable_hash;
use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::{AffixId, IdVec, RuleId};
use rustc_hash::FxHashMap;

use super::automaton::{Automaton, ShapeState, State, Words};
use crate::model::Settings;
use crate::rules::Rules;

#[derive(Default)]
pub struct StateTable {
    by_hash: FxHashMap<u32, Vec<ShapeState>>,
}

fn hash(words: &[Rc<Graph>]) -> u32 {
    words.iter().fold(0, |hash, word| {
        hash.rotate_left(5) ^ stable_hash(word.cells.as_flattened())
    })
}

impl StateTable {
    pub fn insert(&mut self, words: &Words, state: ShapeState) {
        self.by_hash
            .entry(hash(words.covering()))
            .or_default()
            .push(state);
    }

    /// A state that has all the arcs that `new` would get.
    pub fn find(
        &self,
        states: &IdVec<ShapeState, State>,
        new: &State,
        rules: &Rules,
    ) -> Option<ShapeState> {
        let serves = |old: &State| match new.words {
            // Stand-ins for forms are numbered by the spelling rules so far.
            Words::Exact(_) => {
                rules.orth_path().is_empty() || old.spelling_rules == new.spelling_rules
            }
            // A state tries only the followers of its own rule. Those cover its words, but not all
            // that an approximation of its words subsumes.
            Words::Approximate(_) => old.rule() == new.rule(),
        };
        let mut alike = self
            .by_hash
            .get(&hash(new.words.covering()))?
            .iter()
            .copied();
        alike.find(|&id| serves(&states[id]) && states[id].words == new.words)
    }
}

/// Where duplicates are one word: drops each arc into an exact state that a better route reaches
/// with the same affixes. Takes and gives a trimmed automaton, whose first routes are the best.
pub fn drop_duplicates(mut automaton: Automaton, rules: &Rules, settings: &Settings) -> Automaton {
    if !settings.merge_duplicates {
        return automaton;
    }
    let states = &automaton.states;
    let routes: IdVec<ShapeState, Vec<RuleId>> =
        states.ids().map(|id| automaton.route(id)).collect();
    let affixes =
        |route: &Vec<RuleId>| route.iter().filter_map(|&rule| rules.affix(rule)).collect();
    let spellings: IdVec<ShapeState, Vec<AffixId>> = routes.iter().map(affixes).collect();
    let spells_alike = |from, rule, to| {
        spellings[from]
            .iter()
            .copied()
            .chain(rules.affix(rule))
            .eq(spellings[to].iter().copied())
    };

    // A state that is also reached with other affixes stands for several forms.
    let mut is_mixed = IdVec::filled(false, states.len());
    let mut work = Vec::new();
    for (id, state) in states.with_ids() {
        let respelling = state
            .known_arcs()
            .filter(|arc| !spells_alike(id, arc.rule, arc.target));
        work.extend(respelling.map(|arc| arc.target));
    }
    while let Some(id) = work.pop() {
        if !std::mem::replace(&mut is_mixed[id], true) {
            work.extend(states[id].known_arcs().map(|arc| arc.target));
        }
    }
    // A word is sure to arrive by the first route only if each state on it is exact.
    let mut is_sure = IdVec::<ShapeState, bool>::default();
    for state in states {
        is_sure.add(
            state.words.exact().is_some() && state.origin.is_none_or(|(parent, _)| is_sure[parent]),
        );
    }
    let parents: IdVec<ShapeState, _> = states
        .iter()
        .map(|state| state.origin.map(|(parent, _)| parent))
        .collect();
    for id in states.ids().filter(|&id| is_sure[id] && !is_mixed[id]) {
        for arcs in automaton.states[id].known_groups_mut() {
            arcs.retain(|arc| {
                let is_first_route =
                    parents[arc.target] == Some(id) && routes[arc.target].last() == Some(&arc.rule);
                is_first_route || !is_sure[arc.target] || !spells_alike(id, arc.rule, arc.target)
            });
        }
    }
    automaton.trimmed()
}
