//! Section 4. Takes the rules and the merged automaton, gives for each state the lists that can
//! only get longer from there on.
//!
//! A lifted structure cannot tell the rounds of a cycle apart. But once such a list is longer than
//! the sentence allows, no further round can fit, so a search among endless words can end.

use std::collections::BTreeSet;

use lr_runtime::raw::cell::NONE;
use lr_runtime::raw::graph::{Graph, Unifier, View};
use lr_runtime::raw::signature::Signature;

use super::natural_classes::Classes;
use crate::describe::paths::Paths;
use crate::interpret::Rules;

const MOST_LISTS: usize = 64;
const LONGEST_PATH: usize = 16;

/// For each state, the paths of those lists.
pub fn unshrinking_lists(
    signature: &Signature,
    rules: &Rules,
    classes: &Classes,
) -> Vec<Vec<Vec<u32>>> {
    let states = &classes.states;
    let targets: Vec<Vec<u32>> = states
        .iter()
        .map(|state| state.iter().map(|each| each.next).collect())
        .collect();
    let mut is_endless = vec![signature.built_ins.first != NONE; states.len()];
    for state in crate::signature::parents_first(&targets) {
        is_endless[state as usize] = false;
    }
    let feeding = states
        .iter()
        .flatten()
        .filter(|each| is_endless[each.next as usize] && !rules.spells(each.rule));
    let feeding: BTreeSet<u32> = feeding.map(|each| each.rule).collect();
    let paths: BTreeSet<Vec<u32>> = feeding
        .into_iter()
        .flat_map(|rule| lengthened_lists(signature, rules, rule))
        .collect();
    let paths: Vec<Vec<u32>> = paths.into_iter().take(MOST_LISTS).collect();

    let spared_by = |rule| {
        let spared = (0..paths.len())
            .filter(|&index| least_growth(signature, rules, rule, &paths[index]).is_some());
        spared.fold(0_u64, |bits, index| bits | 1 << index)
    };
    let spared: Vec<u64> = (0..rules.count()).map(spared_by).collect();
    let mut safe = vec![u64::MAX; states.len()];
    let mut changed = !paths.is_empty();
    while std::mem::take(&mut changed) {
        for (id, state) in states.iter().enumerate().rev() {
            let bits = state.iter().fold(safe[id], |bits, each| {
                bits & spared[each.rule as usize] & safe[each.next as usize]
            });
            changed |= std::mem::replace(&mut safe[id], bits) != bits;
        }
    }
    let lists = |id: usize| {
        (0..paths.len())
            .filter(|index| is_endless[id] && safe[id] >> index & 1 != 0)
            .map(|index| paths[index].clone())
            .collect()
    };
    (0..states.len()).map(lists).collect()
}

fn lengthened_lists(signature: &Signature, rules: &Rules, rule: u32) -> Vec<Vec<u32>> {
    let lists = signature.built_ins;
    let mut found = Vec::new();
    for structure in rules.predicates[rule as usize]
        .alternatives
        .iter()
        .map(|program| &program.structure)
    {
        let paths = Paths::new(signature, structure, &structure.anchors[..1]);
        let is_list = |at: &&u32| {
            signature.subsumes(lists.list, View::new(&structure.cells, **at).ty(signature))
        };
        let is_longer =
            |at: &&u32| structure.least_length(signature, View::new(&structure.cells, **at)) > 0;
        let candidates = paths
            .nodes
            .iter()
            .filter(is_list)
            .take(MOST_LISTS)
            .filter(is_longer)
            .map(|&at| paths.shortest(at).1);
        found.extend(candidates.filter(|path| {
            path.len() <= LONGEST_PATH
                && !path.contains(&lists.first)
                && !path.contains(&lists.rest)
        }));
    }
    found.sort();
    found.dedup();
    found
        .retain(|path| least_growth(signature, rules, rule, path).is_some_and(|growth| growth > 0));
    found
}

/// The fewest elements that a rule adds to the list at `path`; `None` if it may remove some.
fn least_growth(signature: &Signature, rules: &Rules, rule: u32, path: &[u32]) -> Option<u32> {
    let mut word = Unifier::new(signature, Graph::top());
    let list = word.descend_path(0, path.iter().copied())?;
    word.narrow(list, signature.built_ins.list)?;
    word.graph.anchors.push(list);
    let mut machine = rules.machine(signature);
    machine.approximating = true;
    let growth = |result: &Graph| {
        let (before, end) = View::new(&result.cells, result.anchors[0]).spine(signature);
        let after = result.view().follow(signature, path.iter().copied())?;
        let is_kept = end.is_null(signature) || contains(signature, result, after, end);
        result
            .least_length(signature, after)
            .checked_sub(result.least_length(signature, end) + before)
            .filter(|_| is_kept)
    };
    rules
        .apply(&mut machine, rule, &word.graph)?
        .iter()
        .try_fold(u32::MAX, |least, result| Some(least.min(growth(result)?)))
}

/// Whether the unknown list `part` is a piece of `list`.
fn contains<'g>(
    signature: &Signature<'g>,
    graph: &'g Graph,
    list: View<'g>,
    part: View<'g>,
) -> bool {
    let view = |at| View::new(&graph.cells, at);
    let (mut unused, mut work) = (graph.appends.clone(), vec![list]);
    while let Some(list) = work.pop() {
        let (_, end) = list.spine(signature);
        if end.is(part) {
            return part.address_in(&graph.cells).is_some();
        }
        let pieces = unused.extract_if(.., |append| view(append[2]).is(end));
        work.extend(pieces.flat_map(|[front, back, _]| [view(front), view(back)]));
    }
    false
}
