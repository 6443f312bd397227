//! Takes suffix patterns, gives the automaton of endings, which undoes them all at once.
//!
//! A form comes from a stem by a *change* if it ends in what the change adds, and the change wins on
//! the stem. So the automaton reads the added letters, and then goes on with the patterns' contest
//! as if it had read the dropped ones.

mod cases;
mod contest;
mod states;

use std::collections::{BTreeMap, BTreeSet};

use lr_runtime::internal::format::endings::EndingTables;
use lr_runtime::internal::ids::{AffixId, ChangeId, IdVec, PatternId, all_ids};

use self::cases::{Case, cases};
use self::contest::{Contests, Entrant, StandingId};
use super::Affixes;
use crate::model::Pattern;

/// Patterns of which the best match wins, and the affixes that have just those.
pub type Rivals = BTreeMap<Vec<PatternId>, BTreeSet<AffixId>>;

struct Change {
    /// From the last letter on.
    added: Vec<char>,
    /// The contest after the dropped letters.
    standing: StandingId,
    affixes: Vec<AffixId>,
}

/// A contest whose patterns all have cases.
struct Plain<'r> {
    patterns: &'r [PatternId],
    cases: Vec<Vec<Case>>,
    affixes: &'r BTreeSet<AffixId>,
}

/// Takes out of `rivals` those that the automaton undoes. Lookup has to match the others.
pub fn endings(
    affixes: &Affixes,
    patterns: &IdVec<PatternId, &Pattern>,
    rivals: &mut Rivals,
) -> EndingTables {
    let (mut plain, mut others) = (Vec::new(), Rivals::new());
    let mut contests = Contests::new(affixes);
    for (ids, users) in &*rivals {
        let within_budget = |&id: &PatternId| {
            let cases = contests
                .has_work_left()
                .then(|| cases(affixes, patterns[id]))??;
            contests.work += cases.len() * (1 + patterns[id].pieces().count());
            Some(cases)
        };
        match ids.iter().map(within_budget).collect() {
            Some(cases) => plain.push(Plain {
                patterns: ids,
                cases,
                affixes: users,
            }),
            None => {
                others.insert(ids.clone(), users.clone());
            }
        }
    }
    let Some(tables) = automaton(affixes, patterns, &plain, contests) else {
        return EndingTables::default();
    };
    *rivals = others;
    tables
}

/// `None` if it would be too large.
fn automaton(
    affixes: &Affixes,
    patterns: &IdVec<PatternId, &Pattern>,
    plain: &[Plain],
    mut contests: Contests,
) -> Option<EndingTables> {
    // Changes are numbered in the order of their patterns, which is that of lookup's answers.
    let mut keys = BTreeSet::new();
    for (contest, each) in plain.iter().enumerate() {
        for (&id, cases) in each.patterns.iter().zip(&each.cases) {
            keys.extend(cases.iter().map(|case| change_key(id, case, contest)));
        }
    }
    let change_ids: BTreeMap<_, ChangeId> = keys.iter().zip(all_ids(keys.len())).collect();

    let mut starts = Vec::new();
    for (contest, each) in plain.iter().enumerate() {
        let mut entrants = Vec::new();
        for (place, (&id, cases)) in each.patterns.iter().zip(&each.cases).enumerate() {
            entrants.extend(cases.iter().map(|case| Entrant {
                slots: case.slots.clone(),
                place,
                change: change_ids[&change_key(id, case, contest)],
            }));
        }
        starts.push(contests.start(entrants));
    }

    let (mut tables, mut changes) = (EndingTables::default(), IdVec::default());
    for &(pattern, dropped, added, contest) in &keys {
        if !contests.has_work_left() {
            return None;
        }
        tables.push_change(pattern, patterns[pattern].shortens(), added, dropped);
        let read = |standing, letter| contests.after(standing, Some(letter));
        changes.add(Change {
            added: added.chars().rev().collect(),
            standing: dropped.chars().rev().fold(starts[contest], read),
            affixes: plain[contest].affixes.iter().copied().collect(),
        });
    }
    states::add_states(tables, affixes, contests, &changes)
}

fn change_key(pattern: PatternId, case: &Case, contest: usize) -> (PatternId, &str, &str, usize) {
    (pattern, &case.dropped, &case.added, contest)
}
