//! Takes the changes and their contests, gives the states and steps of the automaton of endings.

use std::collections::{BTreeMap, BTreeSet};

use lr_runtime::internal::format::endings::{EndingTables, Step};
use lr_runtime::internal::format::write::{Row, Value};
use lr_runtime::internal::ids::{ChangeId, EndingId, IdVec, LetterSetId};
use rustc_hash::FxHashMap;

use super::Change;
use super::cases::Slot;
use super::contest::{Contests, StandingId, Verdict};
use crate::rules::Affixes;

/// The changes that are still in doubt after some letters.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct State {
    /// Those with added letters still to come, each with the number that has been read.
    reading: Vec<(ChangeId, usize)>,
    /// Those that wait for the outcome of their contest.
    competing: Vec<(ChangeId, StandingId)>,
}

struct Builder<'a> {
    tables: EndingTables,
    contests: Contests<'a>,
    changes: &'a IdVec<ChangeId, Change>,
    states: IdVec<EndingId, State>,
    ids: FxHashMap<State, EndingId>,
}

/// `None` if the automaton would be too large.
pub(super) fn add_states(
    mut tables: EndingTables,
    affixes: &Affixes,
    contests: Contests,
    changes: &IdVec<ChangeId, Change>,
) -> Option<EndingTables> {
    let mut samples = vec![None];
    for letters in alike_letters(affixes, &contests, changes) {
        let column = u8::try_from(samples.len()).ok()?;
        samples.push(letters.first().copied());
        for code in letters.into_iter().map(|letter| letter as usize) {
            tables.columns.resize(tables.columns.len().max(code + 1), 0);
            tables.columns[code] = column;
        }
    }
    tables.width = Value(samples.len());
    let mut builder = Builder {
        tables,
        contests,
        changes,
        states: IdVec::default(),
        ids: FxHashMap::default(),
    };
    let first = builder.step_to(State {
        reading: changes.ids().map(|change| (change, 0)).collect(),
        competing: Vec::new(),
    })?;
    builder.tables.first = Value(first);
    let mut done = 0;
    while let Some(state) = builder.states.get(done).cloned() {
        done += 1;
        for &letter in &samples {
            let next = builder.after(&state, letter);
            let step = builder.step_to(next)?;
            builder.tables.steps.push(step);
        }
    }
    Some(builder.tables)
}

/// The letters that the patterns name, in groups that no pattern tells apart.
fn alike_letters(affixes: &Affixes, contests: &Contests, changes: &[Change]) -> Vec<Vec<char>> {
    let added = changes.iter().flat_map(|change| &change.added);
    let (mut single, mut sets) = (BTreeSet::from_iter(added.copied()), BTreeSet::new());
    for slot in contests.slots() {
        match slot {
            Slot::Letter(letter) => single.insert(letter),
            Slot::OneOf(set) | Slot::RunOf(set) => sets.insert(set),
        };
    }
    let mut sets_of = BTreeMap::<char, Vec<LetterSetId>>::new();
    for set in sets {
        let letters = affixes.letter_sets[set].iter().flat_map(|it| it.chars());
        for letter in letters.filter(|letter| !single.contains(letter)) {
            sets_of.entry(letter).or_default().push(set);
        }
    }
    let mut groups = BTreeMap::<Vec<LetterSetId>, Vec<char>>::new();
    for (letter, sets) in sets_of {
        groups.entry(sets).or_default().push(letter);
    }
    let single = single.into_iter().map(|letter| vec![letter]);
    single.chain(groups.into_values()).collect()
}

impl Builder<'_> {
    fn after(&mut self, state: &State, letter: Option<char>) -> State {
        self.contests.work += 1 + state.reading.len();
        let read = |&(change, done): &(ChangeId, usize)| {
            (Some(self.changes[change].added[done]) == letter).then_some((change, done + 1))
        };
        let compete = |&(change, standing): &_| (change, self.contests.after(standing, letter));
        State {
            reading: state.reading.iter().filter_map(read).collect(),
            competing: state.competing.iter().map(compete).collect(),
        }
    }

    /// Takes out of a state what has been decided. `None` past the limits.
    fn step_to(&mut self, mut state: State) -> Option<Step> {
        state.reading.retain(|&(id, done)| {
            let change = &self.changes[id];
            if done == change.added.len() {
                state.competing.push((id, change.standing));
            }
            done < change.added.len()
        });
        state.competing.sort_unstable();
        let mut found = Vec::new();
        state.competing.retain(|&(change, standing)| {
            let verdict = self.contests.verdict(standing, change);
            if let Verdict::Wins = verdict {
                let affixes = &self.changes[change].affixes;
                found.extend(affixes.iter().map(|&affix| (change, affix)));
            }
            matches!(verdict, Verdict::Open)
        });
        self.contests.work += found.len();
        let lists = &mut self.tables.change_lists;
        let ids = self.states.len().max(lists.count());
        if !self.contests.has_work_left() || ids >= Step::IDS {
            return None;
        }
        Some(Step {
            found: (!found.is_empty()).then(|| lists.intern(&Row::of_pairs(found))),
            next: (state != State::default()).then(|| {
                *self
                    .ids
                    .entry(state)
                    .or_insert_with_key(|state| self.states.add(state.clone()))
            }),
        })
    }
}
