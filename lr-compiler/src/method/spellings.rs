//! Section 4. Takes a shape's automaton, gives the sets of affix sequences that make one form.
//!
//! *walked* is past, perfect and passive, and *given* only the last two. So which sequences belong
//! together depends on the stem.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use lr_runtime::internal::format::lifts::Sequence;
use lr_runtime::internal::format::spelling::Speller;
use lr_runtime::internal::ids::{AffixId, EntryId};
use lr_runtime::internal::spelling::Effort;

use super::automaton::{Automaton, GROUPS, Group, ShapeState};
use super::expansion::Expander;
use crate::source::limits;

/// The affix sequences that make words, all of which the expansion has reached, the shortest first.
pub fn sequences(expander: &Expander, automaton: &Automaton) -> Vec<Sequence> {
    let rules = expander.interpreter.rules;
    let (mut found, mut reached) = (Vec::new(), 0);
    let mut waiting = VecDeque::from([(Sequence::new(), BTreeSet::from([ShapeState::INITIAL]))]);
    while reached < limits::LIFTED_SEQUENCES
        && let Some((affixes, landing)) = waiting.pop_front()
    {
        let Some(states) = silent_closure(automaton, landing) else {
            continue;
        };
        let (mut next, mut unexplored) = (
            BTreeMap::<Option<AffixId>, BTreeSet<ShapeState>>::new(),
            BTreeSet::new(),
        );
        for state in states.iter().map(|&id| &automaton.states[id]) {
            for &group in &GROUPS[1..] {
                let arcs = state.group(group);
                unexplored.extend(arcs.is_none().then_some((state.rule(), group)));
                for arc in arcs.unwrap_or_default() {
                    next.entry(rules.affix(arc.rule))
                        .or_default()
                        .insert(arc.target);
                }
            }
        }
        for (last, group) in unexplored {
            if !next.is_empty() {
                expander
                    .candidates(last, group)
                    .iter()
                    .for_each(|&rule| drop(next.remove(&rules.affix(rule))));
            }
        }
        if affixes.len() < limits::LIFTED_SEQUENCE_LENGTH {
            waiting.extend(
                next.into_iter().map(|(affix, landing)| {
                    (affixes.iter().copied().chain(affix).collect(), landing)
                }),
            );
        }
        reached += 1;
        if states.iter().any(|&id| automaton.states[id].is_final()) {
            found.push(affixes);
        }
    }
    found
}

/// `None` if the budget ended before all were found.
fn silent_closure(
    automaton: &Automaton,
    mut states: BTreeSet<ShapeState>,
) -> Option<BTreeSet<ShapeState>> {
    let mut work: Vec<ShapeState> = states.iter().copied().collect();
    while let Some(id) = work.pop() {
        let targets = automaton.states[id]
            .group(Group::Silent)?
            .iter()
            .map(|arc| arc.target);
        work.extend(targets.filter(|&target| states.insert(target)));
    }
    Some(states)
}

/// The forms that these sequences make of a stem, in their order, each with all that make it, sorted.
pub fn by_form(
    speller: &Speller,
    (entry, stem): (EntryId, &str),
    sequences: &[Sequence],
) -> Vec<(String, Vec<Sequence>)> {
    let mut forms: Vec<(String, Vec<Sequence>)> = Vec::new();
    for sequence in sequences
        .iter()
        .filter(|sequence| speller.allows_rules(sequence.len()))
    {
        let step = |stems: Vec<String>, &affix: &AffixId| {
            stems
                .iter()
                .flat_map(|stem| speller.generate(affix, stem, entry, &Effort::default()))
                .filter(|form| form.len() <= limits::FOLLOWED_FORM_BYTES)
                .take(limits::FORMS_OF_A_SEQUENCE)
                .collect()
        };
        for form in sequence.iter().fold(vec![stem.to_owned()], step) {
            match forms.iter_mut().find(|(known, _)| *known == form) {
                Some((_, others)) => others.push(sequence.clone()),
                None => forms.push((form, vec![sequence.clone()])),
            }
        }
    }
    for (_, sequences) in &mut forms {
        sequences.sort_unstable();
        sequences.dedup();
    }
    forms
}

/// The sets, each sorted, whose affixes differ only in their irregular forms. Every regular stem
/// has one form for such a set.
pub fn by_patterns(
    expander: &Expander,
    sequences: &[Sequence],
) -> impl Iterator<Item = Vec<Sequence>> + use<> {
    let families = &expander.interpreter.rules.affixes.families;
    let mut sets = BTreeMap::<Sequence, BTreeSet<Sequence>>::new();
    for sequence in sequences {
        sets.entry(sequence.iter().map(|&affix| families[affix]).collect())
            .or_default()
            .insert(sequence.clone());
    }
    sets.into_values().map(Vec::from_iter)
}
