//! Section 4. Takes a shape's automaton, gives for each of its forms what all the words share.

use std::collections::BTreeSet;

use lr_runtime::internal::format::lifts::{Advice, Sequence, Spelling};
use lr_runtime::internal::format::spelling::Speller;
use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::{EntryId, IdVec};

use super::advice::Adviser;
use super::automaton::{Automaton, Group, State};
use super::branches::{self, Branch};
use super::expansion::Expander;
use super::outlook::Outlooks;
use super::patch::{self, Patch};
use super::routes::{Routes, SilentLifts, Stage};
use super::spellings;
use crate::source::limits;
use crate::typing::parents_first;

#[derive(Debug)]
pub struct Lift {
    pub spelling: Spelling,
    pub advice: Advice,
    /// Makes the lifted structure of the shape's first.
    pub patch: Patch,
    pub branches: IdVec<Stage, Branch>,
}

pub struct Lifter<'a> {
    pub expander: &'a Expander<'a>,
    pub adviser: &'a Adviser<'a>,
    pub outlooks: &'a Outlooks,
    pub speller: &'a Speller<'a>,
}

impl Lifter<'_> {
    /// `stems` are folded, and stand for all that the shape's entries have.
    pub fn lift(
        &self,
        automaton: &Automaton,
        base: &Graph,
        stems: &[(EntryId, String)],
    ) -> Vec<Lift> {
        let Expander {
            interpreter,
            stand_ins,
            effort,
            ..
        } = *self.expander;
        let (signature, may_be_endless) = (&interpreter.signature, has_silent_cycle(automaton));
        let (mut lifts, mut known, mut spent) = (Vec::new(), SilentLifts::default(), 0);
        for sequences in self.sets(automaton, stems, may_be_endless) {
            let shortest = sequences.iter().map(Sequence::len).min().unwrap_or(0);
            if spent > effort.budget_at(shortest) {
                break;
            }
            let routes = Routes::new(automaton, interpreter.rules, &sequences);
            spent += routes.stages.len() * limits::BRANCH_COST;
            // A single word is its own lifted structure. But where its form may have endless other
            // words, what they all share cannot be found by deriving them.
            let is_single_word = routes.is_single_word(automaton);
            if is_single_word && !may_be_endless {
                continue;
            }
            let lifted = routes.lifted(signature, automaton, &mut known);
            // The runtime knows the form of the words, but not those on the way to it.
            let spelling_rules = sequences[0].len();
            let last_form = sequences
                .iter()
                .all(|each| each.len() == spelling_rules)
                .then_some(spelling_rules);
            let structure = stand_ins.forget_forms(signature, &lifted[Stage::FIRST], last_form);
            spent += structure.cells.len() * limits::LIFTED_CELL_COST;
            lifts.push(Lift {
                spelling: Spelling::of(&sequences),
                advice: if is_single_word {
                    Advice::Derive
                } else {
                    self.adviser
                        .advise(signature, automaton, &routes, &structure)
                },
                patch: patch::between(
                    signature,
                    base,
                    &structure,
                    Some((stand_ins, spelling_rules)),
                ),
                branches: branches::branches(signature, &routes, &lifted, self.outlooks),
            });
        }
        lifts
    }

    /// The sets of affix sequences that lookup is likely to ask for, the shortest first.
    fn sets(
        &self,
        automaton: &Automaton,
        stems: &[(EntryId, String)],
        may_be_endless: bool,
    ) -> Vec<Vec<Sequence>> {
        let sequences = spellings::sequences(self.expander, automaton);
        let mut sets: BTreeSet<Vec<Sequence>> =
            spellings::by_patterns(self.expander, &sequences).collect();
        for (entry, stem) in stems {
            sets.extend(
                spellings::by_form(self.speller, (*entry, stem), &sequences)
                    .into_iter()
                    .map(|(_, set)| set),
            );
        }
        // Any other set can be put together from single sequences.
        if may_be_endless {
            sets.extend(sequences.into_iter().map(|sequence| vec![sequence]));
        }
        let mut sets = Vec::from_iter(sets);
        sets.sort_by_key(|set| set.iter().map(Sequence::len).min());
        sets
    }
}

fn has_silent_cycle(automaton: &Automaton) -> bool {
    let targets = |state: &State| {
        state
            .group(Group::Silent)
            .unwrap_or_default()
            .iter()
            .map(|arc| arc.target)
            .collect()
    };
    let targets: Vec<Vec<_>> = automaton.states.iter().map(targets).collect();
    parents_first(&targets).len() < targets.len()
}
