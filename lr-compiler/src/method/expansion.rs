//! Section 2.3, abstract lexicon expansion. Takes a shape, gives its pruned automaton.
//!
//! The global automaton is unfolded as far as the shape's words lead. A cycle is closed by
//! generalizing its first state until nothing changes (footnote 6). What the budget does not reach
//! is left to the follow relation, so a smaller budget prunes less and never drops a word.

use std::collections::BTreeSet;

use lr_runtime::raw::cell::NONE;
use lr_runtime::raw::graph::{Copier, Graph};
use lr_runtime::raw::rule::{Machine, lacks_form, write_form};
use lr_runtime::raw::signature::Signature;

use super::follow::Follow;
use super::global_automaton::cycle_target;
use super::lift::generalize_all;
use super::specialization::{NeededTests, TellingTests};
use super::tabling::StateTable;
use super::unfolding::{self, KnownTransfer};
use crate::interpret::Rules;

/// Words that a state keeps apart before it keeps only their generalization.
const MOST_WORDS: usize = 32;
/// What an application costs beside its cells, in the unit of the budget.
const APPLICATION_COST: usize = 100;

/// A state's rules are tried in groups, since pruning pays more for some than for others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Group {
    /// Only the automaton can keep these from being tried on every word.
    Silent,
    Spelling,
    /// Spelling rules that no silent rule follows. Lookup tries only those that the form has.
    Closing,
}

pub const GROUPS: [Group; 3] = [Group::Silent, Group::Spelling, Group::Closing];

#[derive(Clone, Debug)]
pub struct Arc {
    pub rule: u32,
    pub target: usize,
    pub transfer: KnownTransfer,
}

#[derive(Clone, Debug)]
pub struct State {
    /// Canonical and sorted.
    pub words: Vec<Graph>,
    /// Whether those are the very words that reach it, and not just more general ones.
    pub exact: bool,
    /// The state and rule that first led to it; `NONE` for the rule at the initial state.
    pub parent: usize,
    pub rule: u32,
    /// For each group its arcs in the order of their rules; `None` beyond the budget.
    pub arcs: [Option<Vec<Arc>>; 3],
    spelling_rules: u32,
    depth: u32,
}

impl State {
    pub fn known_arcs(&self) -> impl Iterator<Item = &Arc> {
        self.arcs.iter().flatten().flatten()
    }
}

/// State 0 is the initial one.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub states: Vec<State>,
}

/// What the expansions of all shapes share.
pub struct Expander<'a> {
    pub signature: &'a Signature<'a>,
    pub rules: &'a Rules,
    pub unfurl: usize,
    /// Roughly, the cells that the expansion of one shape may go through.
    pub budget: usize,
    pub needed_tests: NeededTests,
    /// For each rule, and last for the initial state: the rules of each group that may follow.
    candidates: Vec<[Vec<u32>; 3]>,
}

impl<'a> Expander<'a> {
    pub fn new(
        signature: &'a Signature<'a>,
        rules: &'a Rules,
        follow: &Follow,
        unfurl: usize,
        budget: usize,
    ) -> Self {
        let group = |rule: u32| match rules.spells(rule) {
            false => Group::Silent,
            true if follow[rule as usize].iter().all(|&next| rules.spells(next)) => Group::Closing,
            true => Group::Spelling,
        };
        let groups: Vec<Group> = (0..rules.count()).map(group).collect();
        let all: Vec<u32> = (0..rules.count()).collect();
        let split = |followers: &Vec<u32>| {
            GROUPS.map(|group| {
                followers
                    .iter()
                    .copied()
                    .filter(|&rule| groups[rule as usize] == group)
                    .collect()
            })
        };
        let candidates = follow.iter().chain([&all]).map(split).collect();
        Expander {
            signature,
            rules,
            unfurl,
            budget,
            needed_tests: NeededTests::new(rules),
            candidates,
        }
    }

    /// The rules of a group that the follow relation allows after `rule`, which may be `NONE`.
    pub fn candidates(&self, rule: u32, group: Group) -> &[u32] {
        &self.candidates[(rule as usize).min(self.candidates.len() - 1)][group as usize]
    }

    /// `stem_words` is the number of words in the shape's stems.
    pub fn expand(&self, bases: &[Graph], stem_words: usize) -> Automaton {
        let mut expansion = Expansion {
            expander: self,
            machine: self.rules.machine(self.signature),
            copier: Copier::default(),
            stem_words,
            states: Vec::new(),
            table: StateTable::default(),
            agenda: BTreeSet::new(),
            spent: 0,
        };
        let (words, exact) = expansion.summarize(bases.to_vec(), true);
        expansion.add_state(State {
            words,
            exact,
            parent: 0,
            rule: NONE,
            arcs: [None, None, None],
            spelling_rules: 0,
            depth: 0,
        });
        while expansion.spent < self.budget
            && let Some((_, group, _, state)) = expansion.agenda.pop_first()
        {
            expansion.explore(state, group);
        }
        for (_, group, _, state) in expansion.agenda {
            expansion.states[state].arcs[group as usize] = None;
        }
        Automaton {
            states: expansion.states,
        }
        .trimmed()
    }
}

struct Expansion<'a> {
    expander: &'a Expander<'a>,
    machine: Machine<'a>,
    copier: Copier,
    stem_words: usize,
    states: Vec<State>,
    table: StateTable,
    /// Forms with few affixes are the frequent ones, so they come first.
    agenda: BTreeSet<(u32, Group, u32, usize)>,
    spent: usize,
}

impl Expansion<'_> {
    fn add_state(&mut self, state: State) -> usize {
        self.table.insert(&state.words, self.states.len());
        self.states.push(state);
        self.schedule(self.states.len() - 1);
        self.states.len() - 1
    }

    fn schedule(&mut self, id: usize) {
        let state = &mut self.states[id];
        for (group, delay) in GROUPS.into_iter().zip([0, 1, 3]) {
            if self.expander.candidates(state.rule, group).is_empty() {
                state.arcs[group as usize] = Some(Vec::new());
            } else {
                self.agenda
                    .insert((state.spelling_rules + delay, group, state.depth, id));
            }
        }
    }

    fn explore(&mut self, id: usize, group: Group) {
        let earlier = self.states[id].arcs[group as usize]
            .take()
            .unwrap_or_default();
        let mut arcs = Vec::new();
        for &rule in self.expander.candidates(self.states[id].rule, group) {
            let (results, exact, transfer) = self.apply(id, rule);
            if results.is_empty() {
                continue;
            }
            let (words, exact) = self.summarize(results, exact);
            let is_child = |&target: &usize| {
                self.states[target].parent == id && self.states[target].rule == rule
            };
            let child = earlier
                .iter()
                .find(|arc| arc.rule == rule)
                .map(|arc| arc.target)
                .filter(is_child);
            let target = self.place(id, rule, child, words, exact);
            arcs.push(Arc {
                rule,
                target,
                transfer,
            });
        }
        self.states[id].arcs[group as usize] = Some(arcs);
    }

    /// The results of a rule at a state, whether they are exact, and the transfer that they took.
    fn apply(&mut self, id: usize, rule: u32) -> (Vec<Graph>, bool, KnownTransfer) {
        let Expander {
            signature, rules, ..
        } = *self.expander;
        let state = &self.states[id];
        self.machine.approximating = !state.exact;
        let (mut all, mut transfers) = (Vec::new(), Vec::new());
        for word in &state.words {
            self.spent += APPLICATION_COST / 4;
            if !rules.may_apply(signature, rule, word) {
                transfers.push(None);
                continue;
            }
            self.spent += APPLICATION_COST;
            let telling = TellingTests::default();
            let Some(results) = rules.apply_watched(&mut self.machine, rule, word, &telling) else {
                self.spent = usize::MAX / 2;
                return (vec![Graph::top()], false, None);
            };
            let transfer = unfolding::transfer_taken(&self.machine, &results);
            if transfer.as_ref().is_some_and(|known| known.is_certain) {
                self.expander.needed_tests.mark(rule, &telling.0.borrow());
            }
            transfers.push(transfer);
            for mut result in results {
                if lacks_form(signature, &result, &rules.orth_path, rules.spells(rule)) {
                    write_form(
                        signature,
                        &mut result,
                        &rules.orth_path,
                        (0..self.stem_words).map(|_| None),
                        true,
                    );
                }
                self.spent += result.cells.len();
                all.extend(self.copier.copy(signature, &result));
            }
        }
        (all, state.exact, unfolding::common_transfer(transfers))
    }

    fn summarize(&mut self, mut words: Vec<Graph>, exact: bool) -> (Vec<Graph>, bool) {
        words.sort_unstable();
        words.dedup();
        if words.len() <= MOST_WORDS {
            (words, exact)
        } else {
            (vec![generalize_all(self.expander.signature, &words)], false)
        }
    }

    /// The state for the words that `rule` makes at the state `from`.
    fn place(
        &mut self,
        from: usize,
        rule: u32,
        child: Option<usize>,
        words: Vec<Graph>,
        exact: bool,
    ) -> usize {
        let states = &self.states;
        if child.is_none()
            && let Some(same) = self.table.find(states, &words, exact)
        {
            return same;
        }
        let path = std::iter::successors(Some(from), |&id| (id != 0).then(|| states[id].parent));
        if let Some(target) = child.or_else(|| {
            cycle_target(
                path.map(|id| (id, states[id].rule)),
                rule,
                self.expander.unfurl,
            )
        }) {
            self.widen(target, words);
            return target;
        }
        let spelling_rules =
            states[from].spelling_rules + u32::from(self.expander.rules.spells(rule));
        let depth = states[from].depth + 1;
        self.add_state(State {
            words,
            exact,
            parent: from,
            rule,
            arcs: [None, None, None],
            spelling_rules,
            depth,
        })
    }

    /// Makes a state stand for `words` too, and has it explored again if that changes it.
    fn widen(&mut self, id: usize, mut words: Vec<Graph>) {
        let state = &mut self.states[id];
        words.extend_from_slice(&state.words);
        self.spent += words.iter().map(|word| word.cells.len()).sum::<usize>();
        let widened = vec![generalize_all(self.expander.signature, &words)];
        if state.exact || widened != state.words {
            (state.words, state.exact) = (widened, false);
            self.table.insert(&state.words, id);
            self.schedule(id);
        }
    }
}

impl Automaton {
    /// Without the states that no arc leads to any more, and numbered breadth first.
    pub fn trimmed(mut self) -> Automaton {
        let mut numbers = vec![usize::MAX; self.states.len()];
        numbers[0] = 0;
        let (mut order, mut done) = (vec![(0, 0)], 0);
        while let Some(&(id, _)) = order.get(done) {
            let mut arcs: Vec<&mut Arc> = self.states[id]
                .arcs
                .iter_mut()
                .flatten()
                .flatten()
                .collect();
            arcs.sort_unstable_by_key(|arc| arc.rule);
            for arc in arcs {
                if numbers[arc.target] == usize::MAX {
                    numbers[arc.target] = order.len();
                    order.push((arc.target, done));
                }
                arc.target = numbers[arc.target];
            }
            done += 1;
        }
        let mut old: Vec<Option<State>> = self.states.into_iter().map(Some).collect();
        let states = order.into_iter().filter_map(|(id, parent)| {
            Some(State {
                parent,
                ..old[id].take()?
            })
        });
        Automaton {
            states: states.collect(),
        }
    }

    /// In a trimmed automaton, the shortest sequence of rules that leads to a state.
    pub fn route(&self, mut id: usize) -> Vec<u32> {
        let mut rules = Vec::new();
        while id != 0 {
            let parent = self.states[id].parent;
            rules.extend(
                self.states[parent]
                    .known_arcs()
                    .filter(|arc| arc.target == id)
                    .map(|arc| arc.rule)
                    .min(),
            );
            id = parent;
        }
        rules.reverse();
        rules
    }
}
