//! Section 2.3, tabling. Finds the states that hold the same words, and drops the arcs that can
//! only derive a word a second time.

use lr_runtime::raw::cell::NONE;
use lr_runtime::raw::graph::Graph;
use lr_runtime::raw::spelling::form_hash;
use rustc_hash::FxHashMap;

use super::expansion::{Automaton, State};
use crate::interpret::Rules;
use crate::model::Settings;

#[derive(Default)]
pub struct StateTable {
    by_hash: FxHashMap<u32, Vec<usize>>,
}

fn hash(words: &[Graph]) -> u32 {
    words.iter().fold(0, |hash, word| {
        hash.rotate_left(5) ^ form_hash(word.cells.as_flattened())
    })
}

impl StateTable {
    pub fn insert(&mut self, words: &[Graph], state: usize) {
        self.by_hash.entry(hash(words)).or_default().push(state);
    }

    pub fn find(&self, states: &[State], words: &[Graph], exact: bool) -> Option<usize> {
        let alike = self.by_hash.get(&hash(words))?;
        alike
            .iter()
            .copied()
            .find(|&id| states[id].exact == exact && states[id].words == words)
    }
}

/// Where duplicates are one word: drops each arc into an exact state that a better route reaches
/// with the same affixes. Takes and gives a trimmed automaton, whose first routes are the best.
pub fn drop_duplicates(mut automaton: Automaton, rules: &Rules, settings: &Settings) -> Automaton {
    if !settings.merge_duplicates {
        return automaton;
    }
    let count = automaton.states.len();
    let routes: Vec<Vec<u32>> = (0..count).map(|id| automaton.route(id)).collect();
    let affix = |rule: &u32| Some(rules.affixes[*rule as usize]).filter(|&affix| affix != NONE);
    let spellings: Vec<Vec<u32>> = routes
        .iter()
        .map(|route| route.iter().filter_map(affix).collect())
        .collect();
    let spells_alike = |from: usize, rule: u32, to: usize| {
        spellings[from]
            .iter()
            .copied()
            .chain(affix(&rule))
            .eq(spellings[to].iter().copied())
    };

    // A state that is also reached with other affixes stands for several forms.
    let mut mixed = vec![false; count];
    let mut work = Vec::new();
    for (id, state) in automaton.states.iter().enumerate() {
        work.extend(
            state
                .known_arcs()
                .filter(|arc| !spells_alike(id, arc.rule, arc.target))
                .map(|arc| arc.target),
        );
    }
    while let Some(id) = work.pop() {
        if !std::mem::replace(&mut mixed[id], true) {
            work.extend(automaton.states[id].known_arcs().map(|arc| arc.target));
        }
    }
    // A word is sure to arrive by the first route only if each state on it is exact.
    let mut certain = vec![automaton.states[0].exact; count];
    for (id, state) in automaton.states.iter().enumerate().skip(1) {
        certain[id] = state.exact && certain[state.parent];
    }
    let parents: Vec<usize> = automaton.states.iter().map(|state| state.parent).collect();
    for id in (0..count).filter(|&id| certain[id] && !mixed[id]) {
        for arcs in automaton.states[id].arcs.iter_mut().flatten() {
            arcs.retain(|arc| {
                let is_first_route = arc.target != 0
                    && parents[arc.target] == id
                    && routes[arc.target].last() == Some(&arc.rule);
                is_first_route || !certain[arc.target] || !spells_alike(id, arc.rule, arc.target)
            });
        }
    }
    automaton.trimmed()
}
