//! Section 3. Takes a shape's automaton, gives a *plan* for each word that is known exactly: the
//! patch that each certain rule amounts to on it.

use std::rc::Rc;

use lr_runtime::internal::format::rows::stable_hash;
use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::{IdVec, RuleId, TypeId};
use rustc_hash::FxHashMap;

use super::automaton::{Automaton, Proof, ShapeState};
use super::expansion::Expander;
use super::patch::{self, Patch};

/// A word that is made by a patch.
#[derive(Debug)]
pub struct Patched {
    pub patch: Patch,
    /// Its own plan, as a place in `Plans::plans`.
    pub plan: Option<usize>,
    /// Whether there is another way to the same structure.
    pub may_recur: bool,
    pub is_bound: bool,
}

#[derive(Debug)]
pub struct Plans {
    /// The shape's structures, each made from the constraint of a type.
    pub bases: Vec<(TypeId, Patched)>,
    /// The results of each plan, in the order of their rules.
    pub plans: Vec<Vec<(RuleId, Patched)>>,
}

/// Where `merges_duplicates` is false, nobody asks whether a word recurs.
pub fn plans(
    expander: &Expander,
    automaton: &Automaton,
    bases: &[Graph],
    merges_duplicates: bool,
) -> Plans {
    let (signature, rules) = (&expander.interpreter.signature, expander.interpreter.rules);
    let (mut firsts, mut count) = (IdVec::<ShapeState, usize>::default(), 0);
    for state in &automaton.states {
        firsts.add(count);
        count += state.words.exact().map_or(0, <[_]>::len);
    }
    let ways = if merges_duplicates {
        count_ways(automaton, bases)
    } else {
        FxHashMap::default()
    };
    let patched = |patch, word: &Graph, state: ShapeState| {
        let place = |words: &[Rc<Graph>]| words.binary_search_by(|each| (**each).cmp(word)).ok();
        Patched {
            patch,
            plan: automaton.states[state]
                .words
                .exact()
                .and_then(place)
                .map(|index| firsts[state] + index),
            may_recur: merges_duplicates && ways[&fingerprint(word)] > 1,
            is_bound: expander.interpreter.is_bound(word),
        }
    };

    let mut plans: Vec<Vec<_>> = std::iter::repeat_with(Vec::new).take(count).collect();
    for (id, state) in automaton.states.with_ids() {
        for arc in state.known_arcs() {
            let (Proof::Certain(results), Some(words)) = (&arc.proof, state.words.exact()) else {
                continue;
            };
            let spelling_rules = state.spelling_rules + usize::from(rules.spells(arc.rule));
            for (input, word) in results {
                let patch = patch::between(
                    signature,
                    &words[*input],
                    word,
                    Some((expander.stand_ins, spelling_rules)),
                );
                plans[firsts[id] + input].push((arc.rule, patched(patch, word, arc.target)));
            }
        }
    }
    plans
        .iter_mut()
        .for_each(|plan| plan.sort_by_key(|(rule, _)| *rule));
    let base = |word: &Graph| {
        let (ty, patch) = patch::from_type(signature, word, Some((expander.stand_ins, 0)));
        (ty, patched(patch, word, ShapeState::INITIAL))
    };
    Plans {
        bases: bases.iter().map(base).collect(),
        plans,
    }
}

/// Two words that share one only get compared when they need not be.
fn fingerprint(word: &Graph) -> u32 {
    stable_hash(word.cells.as_flattened())
}

fn count_ways(automaton: &Automaton, bases: &[Graph]) -> FxHashMap<u32, usize> {
    let arcs = automaton.states.iter().flat_map(|state| state.known_arcs());
    let results = arcs.flat_map(|arc| match &arc.proof {
        Proof::Certain(results) => results.as_slice(),
        Proof::Possible(_) => &[],
    });
    let mut ways = FxHashMap::default();
    for word in bases.iter().chain(results.map(|(_, word)| &**word)) {
        *ways.entry(fingerprint(word)).or_default() += 1;
    }
    ways
}
