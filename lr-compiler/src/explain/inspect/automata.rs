//! Gives the follow relation, the global automaton, and the natural classes with theirs.

use std::collections::BTreeMap;

use lr_runtime::internal::ids::{Id, StateId};
use lr_runtime::{Entry, Rule, internal};
use rustc_hash::FxHashSet;

use super::inspector::Inspector;
use crate::method::global_automaton::GlobalAutomaton;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transition<'l> {
    pub from: usize,
    pub rule: Rule<'l>,
    pub to: usize,
    /// Whether propagation has shown that it is never taken.
    pub is_removed: bool,
}

/// All states are final.
#[derive(Clone, Debug)]
pub struct Automaton<'l> {
    /// The initial one first.
    pub states: Vec<usize>,
    pub transitions: Vec<Transition<'l>>,
    /// The states that can be reached but are not among `states`.
    pub left_out: usize,
}

#[derive(Clone, Debug)]
pub struct Class<'l> {
    /// Its initial state, numbered as the generated predicates are.
    pub start: usize,
    pub entries: Vec<Entry<'l>>,
}

impl<'l> Inspector<'l> {
    pub fn followers(self, rule: Rule) -> Vec<Rule<'l>> {
        let followers = &self.compilation.follow[internal::rule_id(rule)];
        followers.iter().map(|&id| self.rule(id)).collect()
    }

    /// `None` if it has more than `most_states`.
    pub fn global_automaton(self, most_states: usize) -> Option<Automaton<'l>> {
        let whole = GlobalAutomaton::new(&self.compilation.follow, most_states)?;
        let reduced = whole.reduced(&self.compilation.interpreter());
        let mut kept = reduced.transitions.iter().peekable();
        let transitions = whole.transitions.iter().map(|each| Transition {
            from: each.from,
            rule: self.rule(each.rule),
            to: each.to,
            is_removed: kept.next_if_eq(&each).is_none(),
        });
        Some(Automaton {
            states: (0..whole.states.len()).collect(),
            transitions: transitions.collect(),
            left_out: 0,
        })
    }

    /// The largest first.
    pub fn classes(self) -> Vec<Class<'l>> {
        let mut members = BTreeMap::<usize, Vec<_>>::new();
        for entry in self.lexicon.entries() {
            let start = self.compilation.classes.starts[self.shape_id(entry)];
            members.entry(start.index()).or_default().push(entry);
        }
        let class = |(start, entries)| Class { start, entries };
        let mut classes: Vec<_> = members.into_iter().map(class).collect();
        classes.sort_by_key(|class| std::cmp::Reverse(class.entries.len()));
        classes
    }

    pub fn state_count(self) -> usize {
        self.compilation.classes.states.len()
    }

    pub fn transitions(self, from: usize) -> impl Iterator<Item = Transition<'l>> {
        let transitions = self.compilation.classes.states[StateId::from_index(from)].iter();
        transitions.map(move |each| Transition {
            from,
            rule: self.rule(each.rule),
            to: each.next.index(),
            is_removed: false,
        })
    }

    /// The states nearest to `start`, with all their transitions.
    pub fn automaton_from(self, start: usize, most_states: usize) -> Automaton<'l> {
        let (mut states, mut seen) = (vec![start], FxHashSet::from_iter([start]));
        let mut done = 0;
        while let Some(&state) = states.get(done) {
            let targets = self.transitions(state).map(|each| each.to);
            states.extend(targets.filter(|&to| seen.insert(to)));
            done += 1;
        }
        states.truncate(most_states);
        Automaton {
            transitions: states
                .iter()
                .flat_map(|&state| self.transitions(state))
                .collect(),
            left_out: done - states.len(),
            states,
        }
    }
}
