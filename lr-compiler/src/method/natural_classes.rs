//! Section 2.3. Takes the pruned automata of all shapes, gives one automaton in which states with
//! the same future are one. The shapes that start in the same state are a natural class.

use lr_runtime::raw::cell::NONE;
use rustc_hash::FxHashMap;

use super::expansion::{Automaton, Expander, GROUPS};
use super::unfolding::KnownTransfer;
use crate::image::table::{Row, Table};

/// An automaton without its structures.
pub struct Outline {
    states: Vec<OutlineState>,
}

struct OutlineState {
    arcs: Vec<(u32, KnownTransfer, usize)>,
    /// For each group that was not explored, the rule whose followers stand in; else `None`.
    open: [Option<u32>; 3],
}

impl Outline {
    pub fn of(automaton: &Automaton) -> Self {
        let outline = |state: &super::expansion::State| OutlineState {
            arcs: state
                .known_arcs()
                .map(|arc| (arc.rule, arc.transfer.clone(), arc.target))
                .collect(),
            open: state
                .arcs
                .each_ref()
                .map(|arcs| arcs.is_none().then_some(state.rule)),
        };
        Outline {
            states: automaton.states.iter().map(outline).collect(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Transition {
    pub rule: u32,
    /// A row of `Classes::transfers`; 0 is the rule's general transfer.
    pub transfer: u32,
    pub next: u32,
}

#[derive(Debug)]
pub struct Classes {
    /// For each state, its transitions in the order of their rules.
    pub states: Vec<Vec<Transition>>,
    /// For each shape, its initial state.
    pub starts: Vec<u32>,
    pub transfers: Table,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Unmerged {
    known: Vec<Transition>,
    open: [Option<u32>; 3],
}

pub fn merge(expander: &Expander, outlines: &[&Outline]) -> Classes {
    // The first states are those of the follow relation: one for "after this rule".
    let after = |rule| Unmerged {
        known: Vec::new(),
        open: [Some(rule); 3],
    };
    let mut states: Vec<Unmerged> = (0..expander.rules.count()).map(after).collect();
    let mut transfers = Table::default();
    transfers.push(&[]);
    let mut known = FxHashMap::default();
    let starts = outlines
        .iter()
        .map(|outline| add(outline, &mut states, &mut known, &mut transfers))
        .collect();

    let fill_in = |state: Unmerged| {
        let mut transitions = state.known;
        for (group, last) in GROUPS.into_iter().zip(state.open) {
            let candidates = last.map_or(&[][..], |last| expander.candidates(last, group));
            transitions.extend(candidates.iter().map(|&rule| Transition {
                rule,
                transfer: 0,
                next: rule,
            }));
        }
        transitions.sort_unstable();
        transitions
    };
    minimized(Classes {
        states: states.into_iter().map(fill_in).collect(),
        starts,
        transfers,
    })
}

/// Adds an automaton and gives its initial state. Most states lead to no cycle and are merged
/// here, from the leaves up, which leaves little for `minimized` to do.
fn add(
    outline: &Outline,
    states: &mut Vec<Unmerged>,
    known: &mut FxHashMap<Unmerged, u32>,
    transfers: &mut Table,
) -> u32 {
    let mut numbers = vec![NONE; outline.states.len()];
    let mut translate = |state: &OutlineState, numbers: &[u32]| {
        let transition = |(rule, transfer, target): &(u32, KnownTransfer, usize)| Transition {
            rule: *rule,
            transfer: transfer
                .as_ref()
                .map_or(0, |known| transfers.intern(&known.row().0)),
            next: numbers[*target],
        };
        Unmerged {
            known: state.arcs.iter().map(transition).collect(),
            open: state.open,
        }
    };
    for (id, state) in outline.states.iter().enumerate().rev() {
        if state.arcs.iter().all(|arc| numbers[arc.2] != NONE) {
            numbers[id] = *known
                .entry(translate(state, &numbers))
                .or_insert_with_key(|state| {
                    states.push(state.clone());
                    states.len() as u32 - 1
                });
        }
    }
    let others: Vec<usize> = (0..numbers.len())
        .filter(|&id| numbers[id] == NONE)
        .collect();
    for (number, &id) in (states.len() as u32..).zip(&others) {
        numbers[id] = number;
    }
    states.extend(
        others
            .iter()
            .map(|&id| translate(&outline.states[id], &numbers)),
    );
    numbers[0]
}

/// Moore's refinement, and then only the states that some shape reaches.
fn minimized(classes: Classes) -> Classes {
    let Classes {
        states,
        starts,
        transfers,
    } = classes;
    let labels =
        |state: &Vec<Transition>| Row::of(state.iter().flat_map(|each| [each.rule, each.transfer]));
    let mut table = Table::default();
    let mut blocks: Vec<u32> = states
        .iter()
        .map(|state| table.intern(&labels(state).0))
        .collect();
    let mut count = 0;
    while count != table.rows().count() {
        count = std::mem::take(&mut table).rows().count();
        let future = |(state, &block): (&Vec<Transition>, &u32)| {
            table.intern(
                &Row::of([block])
                    .numbers(state.iter().map(|each| blocks[each.next as usize]))
                    .0,
            )
        };
        blocks = states.iter().zip(&blocks).map(future).collect();
    }
    let (mut numbers, mut kept) = (vec![NONE; count as usize], Vec::new());
    let mut number = |state: u32, kept: &mut Vec<u32>| {
        let number = &mut numbers[blocks[state as usize] as usize];
        if *number == NONE {
            *number = kept.len() as u32;
            kept.push(state);
        }
        *number
    };
    let starts = starts
        .into_iter()
        .map(|start| number(start, &mut kept))
        .collect();
    let mut merged = Vec::new();
    while let Some(&state) = kept.get(merged.len()) {
        let renumbered = |each: &Transition| Transition {
            next: number(each.next, &mut kept),
            ..*each
        };
        merged.push(states[state as usize].iter().map(renumbered).collect());
    }
    Classes {
        states: merged,
        starts,
        transfers,
    }
}
