//! Sections 2.3 and 2.4. Takes the pruned automata of all shapes, gives one automaton in which
//! states with the same future are one. Each state is an interaction predicate, and the shapes that
//! start in the same state are a natural class.

use std::hash::Hash;

use lr_runtime::internal::format::automaton::{Action, Clause};
use lr_runtime::internal::ids::{Id, IdVec, ProgramId, RuleId, ShapeId, StateId};
use rustc_hash::FxHashMap;

use super::automaton::{Automaton, GROUPS, Group, Proof, ShapeState, State};
use super::expansion::Expander;
use crate::rules::Unfolding;

/// An automaton without its structures.
pub struct Outline {
    states: IdVec<ShapeState, OutlineState>,
}

struct OutlineState {
    is_final: bool,
    arcs: Vec<(RuleId, Knowledge, ShapeState)>,
    unexplored: Unexplored,
}

enum Knowledge {
    Certain,
    Possible(Option<Unfolding>),
}

/// The groups for which the followers of the last rule stand in.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Unexplored {
    last: Option<RuleId>,
    groups: Vec<Group>,
}

impl Outline {
    pub fn of(automaton: &Automaton) -> Self {
        let knowledge = |proof: &Proof| match proof {
            Proof::Certain(_) => Knowledge::Certain,
            Proof::Possible(unfolding) => Knowledge::Possible(unfolding.clone()),
        };
        let outline = |state: &State| {
            let groups: Vec<Group> = GROUPS
                .into_iter()
                .filter(|&group| state.group(group).is_none())
                .collect();
            OutlineState {
                is_final: state.is_final(),
                arcs: state
                    .known_arcs()
                    .map(|arc| (arc.rule, knowledge(&arc.proof), arc.target))
                    .collect(),
                unexplored: Unexplored {
                    last: state.rule().filter(|_| !groups.is_empty()),
                    groups,
                },
            }
        };
        Outline {
            states: automaton.states.iter().map(outline).collect(),
        }
    }
}

#[derive(Debug)]
pub struct Classes {
    /// For each state, its clauses in the order of their rules.
    pub states: IdVec<StateId, Vec<Clause>>,
    /// False for a state that has only bound stems.
    pub is_final: IdVec<StateId, bool>,
    pub starts: IdVec<ShapeId, StateId>,
    /// The programs that come after those of the rules.
    pub versions: Vec<(RuleId, Unfolding)>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Unmerged {
    is_final: bool,
    known: Vec<Clause>,
    unexplored: Unexplored,
}

struct Merger {
    /// The first are those of the follow relation: one for "after this rule".
    states: IdVec<StateId, Unmerged>,
    known: FxHashMap<Unmerged, StateId>,
    first_version: usize,
    versions: Vec<(RuleId, Unfolding)>,
    version_ids: FxHashMap<(RuleId, Unfolding), ProgramId>,
}

pub fn merge<'o>(expander: &Expander, outlines: impl Iterator<Item = &'o Outline>) -> Classes {
    let rules = expander.interpreter.rules;
    let after = |rule| Unmerged {
        is_final: true,
        known: Vec::new(),
        unexplored: Unexplored {
            last: Some(rule),
            groups: GROUPS.to_vec(),
        },
    };
    let mut merger = Merger {
        states: rules.ids().map(after).collect(),
        known: FxHashMap::default(),
        first_version: rules.tables.code.count(),
        versions: Vec::new(),
        version_ids: FxHashMap::default(),
    };
    let starts = outlines.map(|outline| merger.add(outline)).collect();

    let fill_in = |Unmerged {
                       mut known,
                       unexplored,
                       ..
                   }| {
        for group in unexplored.groups {
            known.extend(
                expander
                    .candidates(unexplored.last, group)
                    .iter()
                    .map(|&rule| Clause {
                        rule,
                        action: Action::Try(ProgramId::general(rule)),
                        next: StateId::from_index(rule.index()),
                    }),
            );
        }
        known.sort_unstable();
        known
    };
    minimized(Classes {
        is_final: merger.states.iter().map(|state| state.is_final).collect(),
        states: merger.states.into_vec().into_iter().map(fill_in).collect(),
        starts,
        versions: merger.versions,
    })
}

impl Merger {
    /// Adds an automaton and gives its initial state. Most states lead to no cycle and are merged
    /// here, from the leaves up, which leaves little for `minimized` to do.
    fn add(&mut self, outline: &Outline) -> StateId {
        let mut ids = IdVec::filled(None, outline.states.len());
        for (id, state) in outline.states.with_ids().rev() {
            if let Some(state) = self.translate(state, &ids) {
                ids[id] = Some(
                    *self
                        .known
                        .entry(state)
                        .or_insert_with_key(|state| self.states.add(state.clone())),
                );
            }
        }
        let others: Vec<ShapeState> = ids.ids().filter(|&id| ids[id].is_none()).collect();
        for (index, &id) in (self.states.len()..).zip(&others) {
            ids[id] = Some(StateId::from_index(index));
        }
        for id in others {
            let state = self.translate(&outline.states[id], &ids);
            self.states
                .add(state.expect("every state has its id by now"));
        }
        ids[ShapeState::INITIAL].expect("every state has its id by now")
    }

    /// `None` while one of its targets has no id.
    fn translate(
        &mut self,
        state: &OutlineState,
        ids: &IdVec<ShapeState, Option<StateId>>,
    ) -> Option<Unmerged> {
        let clause = |&(rule, ref knowledge, target): &(RuleId, Knowledge, ShapeState)| {
            let next = ids[target]?;
            let action = match knowledge {
                Knowledge::Certain => Action::Certain,
                Knowledge::Possible(None) => Action::Try(ProgramId::general(rule)),
                Knowledge::Possible(Some(unfolding)) => Action::Try(self.version(rule, unfolding)),
            };
            Some(Clause { rule, action, next })
        };
        Some(Unmerged {
            is_final: state.is_final,
            known: state.arcs.iter().map(clause).collect::<Option<_>>()?,
            unexplored: state.unexplored.clone(),
        })
    }

    fn version(&mut self, rule: RuleId, unfolding: &Unfolding) -> ProgramId {
        *self
            .version_ids
            .entry((rule, unfolding.clone()))
            .or_insert_with_key(|version| {
                self.versions.push(version.clone());
                ProgramId::from_index(self.first_version + self.versions.len() - 1)
            })
    }
}

/// A number for each state that equal keys share, and how many numbers there are.
fn partition<Key: Hash + Eq>(keys: impl Iterator<Item = Key>) -> (IdVec<StateId, usize>, usize) {
    let mut numbers = FxHashMap::default();
    let number = |key| {
        let next = numbers.len();
        *numbers.entry(key).or_insert(next)
    };
    (keys.map(number).collect(), numbers.len())
}

/// Moore's refinement, and then only the states that some shape reaches.
fn minimized(
    Classes {
        states,
        is_final,
        starts,
        versions,
    }: Classes,
) -> Classes {
    let labels =
        |state: &Vec<Clause>| Vec::from_iter(state.iter().map(|each| (each.rule, each.action)));
    let ((mut blocks, mut count), mut count_before) =
        (partition(states.iter().map(labels).zip(&is_final)), 0);
    while count != count_before {
        count_before = count;
        let future = |(id, state): (StateId, &Vec<Clause>)| {
            (
                blocks[id],
                Vec::from_iter(state.iter().map(|each| blocks[each.next])),
            )
        };
        (blocks, count) = partition(states.with_ids().map(future));
    }
    let (mut ids, mut kept) = (vec![None; count], IdVec::<StateId, StateId>::default());
    let mut id_of = |state: StateId, kept: &mut IdVec<_, _>| {
        *ids[blocks[state]].get_or_insert_with(|| kept.add(state))
    };
    let starts = starts
        .iter()
        .map(|&start| id_of(start, &mut kept))
        .collect();
    let mut merged = IdVec::default();
    while let Some(&state) = kept.get(merged.len()) {
        let renumbered = |each: &Clause| Clause {
            next: id_of(each.next, &mut kept),
            ..*each
        };
        merged.add(states[state].iter().map(renumbered).collect());
    }
    Classes {
        states: merged,
        is_final: kept.iter().map(|&state| is_final[state]).collect(),
        starts,
        versions,
    }
}
