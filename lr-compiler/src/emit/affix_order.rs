//! Takes the merged automaton, gives the orders in which affixes can occur. With them lookup undoes
//! only affixes that could be there, and gives only entries whose class takes them.

use std::collections::BTreeMap;

use lr_runtime::internal::format::automaton::{Clause, affix_set};
use lr_runtime::internal::ids::{AffixId, Id, IdVec, OrderId, RuleId, ShapeId, StateId};
use rustc_hash::FxHashMap;

use crate::method::natural_classes::Classes;
use crate::model::Pattern;
use crate::rules::Affixes;
use crate::source::limits;

type AffixSet = Vec<u32>;

pub struct AffixOrder {
    /// For each state, the affixes that can come next.
    pub next: IdVec<StateId, AffixSet>,
    /// For each affix, those that can come right before it.
    pub preceders: IdVec<AffixId, AffixSet>,
    /// The most spelling rules on any path, unless a cycle has one.
    pub longest: Option<usize>,
    /// The same for those with a pattern that shortens a form.
    pub most_shortenings: Option<usize>,
    /// The deterministic automaton over affixes, and each shape's first state in it.
    pub automaton: IdVec<OrderId, Order>,
    pub starts: IdVec<ShapeId, OrderId>,
}

fn add_all(set: &mut AffixSet, others: &AffixSet) {
    set.iter_mut()
        .zip(others)
        .for_each(|(own, other)| *own |= other);
}

impl AffixOrder {
    pub fn new(classes: &Classes, affixes: &Affixes) -> Self {
        let empty = vec![0; affix_set::width(affixes.affixes.len())];
        let mut next = IdVec::filled(empty.clone(), classes.states.len());
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (id, state) in classes.states.with_ids().rev() {
                let mut set = empty.clone();
                for clause in state {
                    match affixes.of_rule[clause.rule] {
                        Some(affix) => affix_set::insert(&mut set, affix),
                        None => add_all(&mut set, &next[clause.next]),
                    }
                }
                changed |= set != next[id];
                next[id] = set;
            }
        }
        let mut followers = IdVec::filled(empty.clone(), affixes.affixes.len());
        for clause in classes.states.iter().flatten() {
            if let Some(affix) = affixes.of_rule[clause.rule] {
                add_all(&mut followers[affix], &next[clause.next]);
            }
        }
        let mut preceders = IdVec::filled(empty, affixes.affixes.len());
        for (earlier, followers) in followers.with_ids() {
            for later in preceders
                .ids()
                .filter(|&later| affix_set::contains(followers, later))
            {
                affix_set::insert(&mut preceders[later], earlier);
            }
        }
        let shortens = affixes
            .affixes
            .iter()
            .map(|affix| affix.patterns().any(Pattern::shortens));
        let shortens: IdVec<AffixId, bool> = shortens.collect();
        let (automaton, starts) = determinize(classes, affixes);
        AffixOrder {
            next,
            preceders,
            longest: most_on_a_path(classes, |rule| affixes.of_rule[rule].is_some()),
            most_shortenings: most_on_a_path(classes, |rule| {
                affixes.of_rule[rule].is_some_and(|affix| shortens[affix])
            }),
            automaton,
            starts,
        }
    }
}

fn most_on_a_path(classes: &Classes, counts: impl Fn(RuleId) -> bool) -> Option<usize> {
    let mut lengths = IdVec::filled(0, classes.states.len());
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (id, state) in classes.states.with_ids().rev() {
            let through = |each: &Clause| lengths[each.next] + usize::from(counts(each.rule));
            let length = state.iter().map(through).max().unwrap_or(0);
            if length > limits::COUNTED_SPELLING_RULES {
                return None;
            }
            changed |= std::mem::replace(&mut lengths[id], length) != length;
        }
    }
    Some(lengths.iter().copied().max().unwrap_or(0))
}

pub struct Order {
    /// The affixes that can come next, each with the order after it.
    pub arcs: Vec<(AffixId, OrderId)>,
    /// Whether a word can end here.
    pub is_final: bool,
}

/// Breadth first, so that the budget goes to the short sequences.
fn determinize(
    classes: &Classes,
    affixes: &Affixes,
) -> (IdVec<OrderId, Order>, IdVec<ShapeId, OrderId>) {
    // The first is `OrderId::ANY`.
    let mut sets: IdVec<OrderId, Vec<StateId>> = vec![Vec::new()].into();
    let mut ids = FxHashMap::default();
    let mut id_of = |set: Vec<StateId>, sets: &mut IdVec<_, _>| {
        *ids.entry(set)
            .or_insert_with_key(|set| sets.add(set.clone()))
    };
    let starts = classes
        .starts
        .iter()
        .map(|&start| id_of(vec![start], &mut sets))
        .collect();
    let mut automaton = IdVec::default();
    let (mut visited_for, mut work) = (IdVec::filled(None, classes.states.len()), 0);
    while let Some(set) = sets.get(automaton.len()) {
        let (mut waiting, mut moves) = (set.clone(), BTreeMap::<AffixId, Vec<StateId>>::new());
        let id = OrderId::from_index(automaton.len());
        let mut is_final = id == OrderId::ANY;
        while let Some(state) = waiting.pop() {
            if visited_for[state].replace(id) == Some(id) {
                continue;
            }
            is_final |= classes.is_final[state];
            work += classes.states[state].len();
            for each in &classes.states[state] {
                match affixes.of_rule[each.rule] {
                    None => waiting.push(each.next),
                    Some(affix) => moves.entry(affix).or_default().push(each.next),
                }
            }
        }
        let arcs = moves.into_iter().map(|(affix, mut targets)| {
            targets.sort_unstable();
            targets.dedup();
            (
                affix,
                if work > limits::AFFIX_ORDER_WORK {
                    OrderId::ANY
                } else {
                    id_of(targets, &mut sets)
                },
            )
        });
        automaton.add(Order {
            arcs: arcs.collect(),
            is_final,
        });
    }
    (automaton, starts)
}
