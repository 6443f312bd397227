//! Section 2.2. Takes the follow relation, gives the automaton of global rule interaction, and
//! reduces it by propagating specifications along its paths.
//!
//! It is factorial in the number of rules, so it is built whole only to be shown. Abstract lexicon
//! expansion unfolds the part that an entry reaches, by the same rule for closing cycles.

use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::RuleId;

use super::follow::{Follow, outputs};
use super::summary::generalize_all;
use crate::rules::Interpreter;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transition {
    pub from: usize,
    pub rule: RuleId,
    pub to: usize,
}

/// State 0 is the initial one, and all are final.
#[derive(Clone, Debug)]
pub struct GlobalAutomaton {
    /// For each state, the rules of the path that made it.
    pub states: Vec<Vec<RuleId>>,
    pub transitions: Vec<Transition>,
}

/// The state that a rule cycles back to, given the states of the path so far, the latest first,
/// each with the rule that led to it. The first `unfurl` repetitions get states of their own.
pub fn cycle_target<State>(
    path: impl Iterator<Item = (State, RuleId)>,
    rule: RuleId,
    unfurl: usize,
) -> Option<State> {
    let mut earlier = path
        .filter(|&(_, into)| into == rule)
        .map(|(state, _)| state);
    let latest = earlier.next()?;
    (earlier.count() >= unfurl).then_some(latest)
}

impl GlobalAutomaton {
    /// `None` if it has more than `most_states`.
    pub fn new(follow: &Follow, most_states: usize) -> Option<Self> {
        let all: Vec<RuleId> = follow.ids().collect();
        let (mut paths, mut transitions) = (vec![Vec::<(usize, RuleId)>::new()], Vec::new());
        let mut from = 0;
        while let Some(path) = paths.get(from).cloned() {
            for &rule in path.last().map_or(&all, |&(_, last)| &follow[last]) {
                let to = cycle_target(path.iter().rev().copied(), rule, 0).unwrap_or(paths.len());
                if to == paths.len() {
                    paths.push([path.as_slice(), &[(to, rule)]].concat());
                }
                transitions.push(Transition { from, rule, to });
            }
            if paths.len() > most_states {
                return None;
            }
            from += 1;
        }
        let states = paths
            .iter()
            .map(|path| path.iter().map(|&(_, rule)| rule).collect())
            .collect();
        Some(GlobalAutomaton {
            states,
            transitions,
        })
    }

    /// Without the transitions that fail on all that can reach their states, after any number of
    /// rounds through a cycle (footnote 6). States keep their numbers.
    pub fn reduced(&self, interpreter: &Interpreter) -> Self {
        let mut known: Vec<Option<Graph>> = vec![None; self.states.len()];
        known[0] = Some(Graph::top());
        let mut useful = vec![false; self.transitions.len()];
        let mut changed = std::collections::BTreeSet::from([0]);
        while let Some(state) = changed.pop_first() {
            for (index, transition) in self
                .transitions
                .iter()
                .enumerate()
                .filter(|(_, each)| each.from == state)
            {
                let mut results = outputs(interpreter, transition.rule, known[state].as_slice());
                if results.is_empty() {
                    continue;
                }
                useful[index] = true;
                results.extend(known[transition.to].clone());
                let widened = Some(generalize_all(&interpreter.signature, &results));
                if widened != known[transition.to] {
                    known[transition.to] = widened;
                    changed.insert(transition.to);
                }
            }
        }
        let transitions = self
            .transitions
            .iter()
            .zip(useful)
            .filter(|(_, useful)| *useful)
            .map(|(each, _)| *each);
        GlobalAutomaton {
            states: self.states.clone(),
            transitions: transitions.collect(),
        }
    }
}
