//! Section 4. The part of an automaton that leads to the words with one form, and what the words
//! that each of its branches leads to share.

use std::rc::Rc;

use lr_runtime::internal::format::lifts::Sequence;
use lr_runtime::internal::format::signature::Signature;
use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::{AffixId, IdVec, RuleId};
use rustc_hash::FxHashMap;

use super::automaton::{Automaton, ShapeState};
use super::summary::generalize_all;
use crate::rules::Rules;
use crate::typing::parents_first;

lr_runtime::declare_ids! {
    /// A state together with the affixes that have been used on the way to it.
    Stage,
}

impl Stage {
    pub const FIRST: Stage = Stage::new(0);
}

pub struct Routes {
    pub stages: IdVec<Stage, StageInfo>,
}

pub struct StageInfo {
    pub state: ShapeState,
    /// Whether its words have the form.
    pub is_final: bool,
    /// Whether no further affix leads to the form again.
    is_last: bool,
    pub arcs: Vec<(RuleId, Stage)>,
}

/// For a state, the generalization of its words and all that silent rules make of them.
pub type SilentLifts = FxHashMap<ShapeState, Rc<Graph>>;

impl Routes {
    /// All words of `sequences` have been reached by the expansion.
    pub fn new(automaton: &Automaton, rules: &Rules, sequences: &[Sequence]) -> Routes {
        let mut places = IdVec::<Stage, (ShapeState, &[AffixId])>::default();
        let start = (ShapeState::INITIAL, &[][..]);
        let mut ids = FxHashMap::from_iter([(start, places.add(start))]);
        let mut stages = IdVec::default();
        while let Some(&(state, used)) = places.get(stages.len()) {
            let longer = || {
                sequences.iter().filter(move |sequence| {
                    sequence.len() > used.len() && sequence.starts_with(used)
                })
            };
            let mut arcs = Vec::new();
            for arc in automaton.states[state].known_arcs() {
                let next = match rules.affix(arc.rule) {
                    None => Some(used),
                    Some(affix) => longer()
                        .find(|sequence| sequence[used.len()] == affix)
                        .map(|sequence| &sequence[..=used.len()]),
                };
                let Some(place) = next.map(|next| (arc.target, next)) else {
                    continue;
                };
                arcs.push((
                    arc.rule,
                    *ids.entry(place).or_insert_with(|| places.add(place)),
                ));
            }
            stages.add(StageInfo {
                state,
                is_final: automaton.states[state].is_final()
                    && sequences.iter().any(|sequence| **sequence == *used),
                is_last: longer().next().is_none(),
                arcs,
            });
        }
        Routes { stages }.without_dead_ends()
    }

    fn without_dead_ends(self) -> Routes {
        let mut is_alive: IdVec<Stage, bool> =
            self.stages.iter().map(|stage| stage.is_final).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (id, stage) in self.stages.with_ids().rev() {
                if !is_alive[id] && stage.arcs.iter().any(|arc| is_alive[arc.1]) {
                    (is_alive[id], changed) = (true, true);
                }
            }
        }
        let mut stages = IdVec::<Stage, StageInfo>::default();
        let old = self.stages.into_vec().into_iter().zip(&is_alive);
        let ids: IdVec<Stage, Option<Stage>> = old
            .map(|(stage, is_alive)| is_alive.then(|| stages.add(stage)))
            .collect();
        for stage in stages.iter_mut() {
            stage.arcs = stage
                .arcs
                .iter()
                .filter_map(|&(rule, target)| Some((rule, ids[target]?)))
                .collect();
        }
        Routes { stages }
    }

    pub fn is_single_word(&self, automaton: &Automaton) -> bool {
        self.stages.iter().all(|stage| {
            stage.arcs.len() == usize::from(!stage.is_final)
                && matches!(automaton.states[stage.state].words.exact(), Some([_]))
        })
    }

    /// The stages, each after all that it leads to; those that lead to a cycle are left out.
    fn leaves_first(&self) -> Vec<Stage> {
        let targets = |stage: &StageInfo| stage.arcs.iter().map(|arc| arc.1).collect();
        parents_first(&self.stages.iter().map(targets).collect::<Vec<_>>())
    }

    pub fn has_cycle(&self) -> bool {
        self.leaves_first().len() < self.stages.len()
    }

    /// For each stage, the generalization of the words that it leads to, found from the bottom up.
    pub fn lifted(
        &self,
        signature: &Signature,
        automaton: &Automaton,
        known: &mut SilentLifts,
    ) -> IdVec<Stage, Rc<Graph>> {
        let reuse = |stage: &StageInfo| known.get(&stage.state).filter(|_| stage.is_last).cloned();
        let mut lifted: IdVec<Stage, Option<Rc<Graph>>> = self.stages.iter().map(reuse).collect();
        let update = |lifted: &mut IdVec<Stage, Option<Rc<Graph>>>, id: Stage| {
            let stage = &self.stages[id];
            let own = automaton.states[stage.state]
                .free_words()
                .filter(|_| stage.is_final);
            let parts: Vec<&Rc<Graph>> = own
                .chain(stage.arcs.iter().filter_map(|arc| lifted[arc.1].as_ref()))
                .collect();
            let new = match parts[..] {
                [] => return false,
                [only] => Rc::clone(only),
                _ => Rc::new(generalize_all(signature, parts.into_iter().map(Rc::as_ref))),
            };
            // With appends a generalization is not unique, so only this makes the rounds end.
            let new = match &lifted[id] {
                Some(old) if *old != new => Rc::new(generalize_all(signature, [&**old, &*new])),
                _ => new,
            };
            lifted[id]
                .replace(Rc::clone(&new))
                .is_none_or(|old| old != new)
        };
        for id in self.leaves_first() {
            if lifted[id].is_none() {
                update(&mut lifted, id);
            }
        }
        let cyclic: Vec<Stage> = self
            .stages
            .ids()
            .rev()
            .filter(|&id| lifted[id].is_none())
            .collect();
        while cyclic.iter().filter(|&&id| update(&mut lifted, id)).count() > 0 {}

        let lifted: IdVec<Stage, Rc<Graph>> = lifted
            .into_vec()
            .into_iter()
            .map(|graph| graph.expect("every stage leads to a word"))
            .collect();
        let last = self
            .stages
            .iter()
            .zip(&lifted)
            .filter(|(stage, _)| stage.is_last);
        known.extend(last.map(|(stage, graph)| (stage.state, Rc::clone(graph))));
        lifted
    }
}
