//! Takes the merged automaton, gives the orders in which affixes can occur. With them lookup undoes
//! only affixes that could be there, and gives only entries whose class takes them.

use lr_runtime::raw::cell::NONE;
use lr_runtime::raw::spelling::{ANY_ORDER, affix_bit};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

use super::table::{Row, Table};
use crate::affixes::Affixes;
use crate::method::natural_classes::Classes;

/// Transitions that the subset construction looks at; past that, any order is accepted.
const MOST_WORK: usize = 1 << 21;

pub struct AffixOrder {
    /// For each state, the affixes that can come next.
    pub next: Vec<u64>,
    /// For each affix, those that can come right before it.
    pub preceders: Vec<u64>,
    /// The most spelling rules on any path; `NONE` if a cycle has one.
    pub longest: u32,
    /// The deterministic automaton over affixes, and each shape's first state in it.
    pub automaton: Table,
    pub starts: Vec<u32>,
}

impl AffixOrder {
    pub fn new(classes: &Classes, affixes: &Affixes) -> Self {
        let affix_of = |rule: u32| affixes.of_rule[rule as usize];
        let mut next = vec![0; classes.states.len()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (id, state) in classes.states.iter().enumerate().rev() {
                let bits = state
                    .iter()
                    .fold(0, |bits, each| match affix_of(each.rule) {
                        NONE => bits | next[each.next as usize],
                        affix => bits | affix_bit(affix),
                    });
                changed |= std::mem::replace(&mut next[id], bits) != bits;
            }
        }
        let count = affixes.affixes.len();
        let mut followers = vec![0; count];
        for each in classes
            .states
            .iter()
            .flatten()
            .filter(|each| affix_of(each.rule) != NONE)
        {
            followers[affix_of(each.rule) as usize] |= next[each.next as usize];
        }
        let preceders_of = |affix| {
            let earlier = (0..)
                .zip(&followers)
                .filter(|(_, bits)| *bits & affix_bit(affix) != 0);
            earlier.fold(0, |bits, (earlier, _)| bits | affix_bit(earlier))
        };
        let preceders = (0..count as u32).map(preceders_of).collect();
        let (automaton, starts) = determinize(classes, &affixes.of_rule);
        AffixOrder {
            next,
            preceders,
            longest: longest(classes, &affixes.of_rule),
            automaton,
            starts,
        }
    }
}

fn longest(classes: &Classes, affix_of: &[u32]) -> u32 {
    const COUNTED: u32 = 32;
    let mut lengths = vec![0; classes.states.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (id, state) in classes.states.iter().enumerate().rev() {
            let through = state.iter().map(|each| {
                lengths[each.next as usize] + u32::from(affix_of[each.rule as usize] != NONE)
            });
            let length = through.max().unwrap_or(0);
            if length > COUNTED {
                return NONE;
            }
            changed |= std::mem::replace(&mut lengths[id], length) != length;
        }
    }
    lengths.into_iter().max().unwrap_or(0)
}

/// Breadth first, so that the budget goes to the short sequences.
fn determinize(classes: &Classes, affix_of: &[u32]) -> (Table, Vec<u32>) {
    let mut sets: Vec<Vec<u32>> = vec![Vec::new()];
    let mut numbers = FxHashMap::default();
    let mut number = |set: Vec<u32>, sets: &mut Vec<Vec<u32>>| {
        *numbers.entry(set).or_insert_with_key(|set| {
            sets.push(set.clone());
            sets.len() as u32 - 1
        })
    };
    let starts = classes
        .starts
        .iter()
        .map(|&start| number(vec![start], &mut sets))
        .collect();
    let mut table = Table::default();
    table.push(&[]);
    let (mut visited_for, mut work) = (vec![0; classes.states.len()], 0);
    while let Some(set) = sets.get(table.rows().count() as usize) {
        let (mut waiting, mut moves) = (set.clone(), BTreeMap::<u32, Vec<u32>>::new());
        let id = table.rows().count();
        while let Some(state) = waiting.pop() {
            if std::mem::replace(&mut visited_for[state as usize], id) == id {
                continue;
            }
            work += classes.states[state as usize].len();
            for each in &classes.states[state as usize] {
                match affix_of[each.rule as usize] {
                    NONE => waiting.push(each.next),
                    affix => moves.entry(affix).or_default().push(each.next),
                }
            }
        }
        let arcs = moves.into_iter().flat_map(|(affix, mut targets)| {
            targets.sort_unstable();
            targets.dedup();
            [
                affix,
                if work > MOST_WORK {
                    ANY_ORDER
                } else {
                    number(targets, &mut sets)
                },
            ]
        });
        table.push(&Row::of(arcs).0);
    }
    (table, starts)
}
