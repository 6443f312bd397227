//! Reads a stem from its end, and tells which changes win on it: those of the longest match, and of
//! the first pattern among equally long ones.

use lr_runtime::internal::ids::{ChangeId, IdVec};
use rustc_hash::FxHashMap;

use super::cases::Slot;
use crate::rules::Affixes;
use crate::source::limits;

lr_runtime::declare_ids! {
    EntrantId,
    StandingId,
}

/// A case of one of the patterns that compete.
pub struct Entrant {
    pub slots: Vec<Slot>,
    /// Its pattern's place among them.
    pub place: usize,
    pub change: ChangeId,
}

/// How a contest stands after some letters.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Standing {
    /// The entrants that may match more letters, each with the number of slots behind it.
    running: Vec<(EntrantId, usize)>,
    /// The changes that win unless a longer match comes.
    leaders: Vec<ChangeId>,
}

pub enum Verdict {
    Wins,
    Loses,
    Open,
}

pub struct Contests<'a> {
    affixes: &'a Affixes,
    entrants: IdVec<EntrantId, Entrant>,
    standings: IdVec<StandingId, Standing>,
    ids: FxHashMap<Standing, StandingId>,
    steps: FxHashMap<(StandingId, Option<char>), StandingId>,
    /// How many partial matches have been looked at.
    pub work: usize,
}

impl<'a> Contests<'a> {
    pub fn new(affixes: &'a Affixes) -> Self {
        Contests {
            affixes,
            entrants: IdVec::default(),
            standings: IdVec::default(),
            ids: FxHashMap::default(),
            steps: FxHashMap::default(),
            work: 0,
        }
    }

    pub fn has_work_left(&self) -> bool {
        self.work <= limits::ENDING_WORK
    }

    pub fn slots(&self) -> impl Iterator<Item = Slot> {
        self.entrants.iter().flat_map(|each| &each.slots).copied()
    }

    /// A new contest, before any letter.
    pub fn start(&mut self, entrants: Vec<Entrant>) -> StandingId {
        let add = |entrant| (self.entrants.add(entrant), 0);
        let reached = entrants.into_iter().map(add).collect();
        self.standing(reached, Vec::new())
    }

    /// `letter` is `None` for one that no pattern names, and at the start of the stem.
    pub fn after(&mut self, standing: StandingId, letter: Option<char>) -> StandingId {
        if let Some(&known) = self.steps.get(&(standing, letter)) {
            return known;
        }
        let mut bytes = [0; 4];
        let text = letter.map_or("", |letter| letter.encode_utf8(&mut bytes));
        let has = |set| self.affixes.letter_sets[set].contains(text);
        let advance = |&(id, done): &(EntrantId, usize)| match self.entrants[id].slots[done] {
            Slot::Letter(wanted) => (letter == Some(wanted)).then_some((id, done + 1)),
            Slot::OneOf(set) => has(set).then_some((id, done + 1)),
            Slot::RunOf(set) => has(set).then_some((id, done)),
        };
        let Standing { running, leaders } = &self.standings[standing];
        self.work += running.len();
        let reached = running.iter().filter_map(advance).collect();
        let next = self.standing(reached, leaders.clone());
        self.steps.insert((standing, letter), next);
        next
    }

    pub fn verdict(&mut self, standing: StandingId, change: ChangeId) -> Verdict {
        let Standing { running, leaders } = &self.standings[standing];
        self.work += 1 + running.len();
        let is_own = |&(id, _): &(EntrantId, usize)| self.entrants[id].change == change;
        match leaders.contains(&change) {
            true if running.iter().all(is_own) => Verdict::Wins,
            false if !running.iter().any(is_own) => Verdict::Loses,
            _ => Verdict::Open,
        }
    }

    fn standing(
        &mut self,
        mut reached: Vec<(EntrantId, usize)>,
        mut leaders: Vec<ChangeId>,
    ) -> StandingId {
        let (mut running, mut matched) = (Vec::new(), Vec::new());
        while let Some((id, done)) = reached.pop() {
            let entrant = &self.entrants[id];
            match entrant.slots.get(done) {
                None => matched.push((entrant.place, entrant.change)),
                Some(Slot::RunOf(_)) => {
                    running.push((id, done));
                    reached.push((id, done + 1));
                }
                Some(_) => running.push((id, done)),
            }
        }
        running.sort_unstable();
        running.dedup();
        matched.sort_unstable();
        if let Some(&(first, _)) = matched.first() {
            let best = matched.iter().take_while(|each| each.0 == first);
            leaders = best.map(|each| each.1).collect();
        }
        *self
            .ids
            .entry(Standing { running, leaders })
            .or_insert_with_key(|standing| self.standings.add(standing.clone()))
    }
}
