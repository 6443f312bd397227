//! Takes two whole structures, gives the paths at which they differ.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::inspector::ListTypes;
use super::nodes::{Nodes, Trail};
use crate::source::limits;

/// A value is a type, a string, a summary of a list, or `= PATH` for a node that is shared on one
/// side only. It is `None` where the feature is absent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    pub path: String,
    pub before: Option<String>,
    pub after: Option<String>,
}

/// The shortest paths come first. Lists of different lengths are one change.
pub fn changes(old: &Nodes, new: &Nodes, lists: ListTypes) -> Vec<Change> {
    let (mut found, mut trail) = (Vec::new(), Trail::new());
    let mut waiting = VecDeque::from([(Trail::START, [Some(0), Some(0)])]);
    let (mut first_steps, mut compared) = (<[FxHashMap<_, _>; 2]>::default(), FxHashSet::default());
    let mut sides = [old, new].map(|nodes| Side {
        nodes,
        lists,
        lengths: FxHashMap::default(),
    });
    while let Some((step, pair)) = waiting.pop_front() {
        let mut tell = |[before, after]: [Option<String>; 2]| {
            let path = trail.path(step);
            found.push(Change {
                path,
                before,
                after,
            });
        };
        let [Some(before), Some(after)] = pair else {
            tell([0, 1].map(|side| pair[side].map(|node| sides[side].summary(node))));
            continue;
        };
        let pair = [before, after];
        if !compared.insert(pair) {
            continue;
        }
        let firsts = [0, 1].map(|side| *first_steps[side].entry(pair[side]).or_insert(step));
        let lengths = [0, 1].map(|side| sides[side].length(pair[side]));
        let is_resharing = firsts != [step; 2];
        let is_other_list = lengths[0] != lengths[1];
        if is_resharing || is_other_list || old.title(before) != new.title(after) {
            tell([0, 1].map(|side| match firsts[side] {
                first if first == step => Some(sides[side].summary(pair[side])),
                first => Some(format!("= {}", trail.path(first))),
            }));
        }
        if is_resharing || is_other_list {
            continue;
        }
        let both = old.features(before).chain(new.features(after));
        let mut features: Vec<&str> = both.map(|(feature, _)| feature).collect();
        features.sort_unstable();
        features.dedup();
        for feature in features {
            let values = [old.get(before, feature), new.get(after, feature)];
            waiting.push_back((trail.step(step, feature), values));
        }
    }
    if old.appends.len() != new.appends.len() {
        let [before, after] =
            [old, new].map(|side| Some(format!("waiting appends: {}", side.appends.len())));
        found.push(Change {
            path: String::new(),
            before,
            after,
        });
    }
    found
}

struct Side<'n> {
    nodes: &'n Nodes<'n>,
    lists: ListTypes<'n>,
    /// Kept, since each rest of a long list is asked for in turn.
    lengths: FxHashMap<usize, usize>,
}

impl Side<'_> {
    /// The elements that are known of a list; 0 for anything else.
    fn length(&mut self, mut node: usize) -> usize {
        let mut spine = Vec::new();
        while !self.lengths.contains_key(&node)
            && let Some((_, rest)) = self.nodes.first_and_rest(node, self.lists)
        {
            spine.push(std::mem::replace(&mut node, rest));
        }
        let known = self.lengths.get(&node).copied().unwrap_or(0);
        self.lengths
            .extend(spine.iter().rev().copied().zip(known + 1..));
        known + spine.len()
    }

    fn summary(&self, mut node: usize) -> String {
        let (mut elements, mut unnamed) = (Vec::new(), 0);
        while let Some((first, rest)) = self.nodes.first_and_rest(node, self.lists) {
            if elements.len() < limits::SHOWN_ELEMENTS {
                elements.push(self.nodes.title(first));
            } else {
                unnamed += 1;
            }
            node = rest;
        }
        elements.extend((unnamed > 0).then(|| format!("({unnamed} more)")));
        let (end, named) = (self.nodes.title(node), elements.join(", "));
        match (elements.is_empty(), end == self.lists.null) {
            (true, true) => "< >".to_owned(),
            (true, false) => end,
            (false, true) => format!("< {named} >"),
            (false, false) if end == self.lists.list => format!("< {named}, ... >"),
            (false, false) => format!("< {named} . {end} >"),
        }
    }
}
