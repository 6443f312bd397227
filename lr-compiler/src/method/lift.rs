//! Section 4. Takes a shape's automaton, gives for each way of spelling what all its words share.
//!
//! A spelling is a sequence of affixes. Where affixes differ only in their irregular forms, a
//! regular stem has one form for all of them, so their words are also lifted together.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::rc::Rc;

use lr_runtime::raw::cell::NONE;
use lr_runtime::raw::graph::{Graph, generalize};
use lr_runtime::raw::image::Advice;
use lr_runtime::raw::signature::Signature;
use rustc_hash::FxHashMap;

use super::advice::Adviser;
use super::branches::{self, Branch};
use super::expansion::{Automaton, Expander, GROUPS, Group, State};

/// Spellings that are lifted for one shape; with a cycle of affixes there are endlessly many.
const MOST_SPELLINGS: usize = 256;
const MOST_AFFIXES: usize = 24;
/// In the unit of the expansion's budget.
const NODE_COST: usize = 100;
const STORED_CELL_COST: usize = 10;

#[derive(Clone, Debug)]
pub struct Lift {
    /// Affixes if `sequences` is 1, else their families.
    pub spelling: Vec<u32>,
    pub sequences: u32,
    pub advice: Advice,
    pub structure: Graph,
    pub branches: Vec<Branch>,
}

/// The canonical generalization of one or more graphs.
pub fn generalize_all<'g>(
    signature: &Signature,
    graphs: impl IntoIterator<Item = &'g Graph>,
) -> Graph {
    let mut graphs = graphs.into_iter();
    let first = graphs.next().cloned().unwrap_or_else(Graph::top);
    let all = graphs.fold(first, |all, graph| generalize(signature, &all, graph));
    all.canonical(signature)
        .expect("a generalization of acyclic graphs has no cycle")
}

/// The part of an automaton that leads to the words with one spelling. A node is a state and the
/// number of affixes used so far; node 0 is the initial one.
pub struct Paths {
    pub nodes: Vec<PathNode>,
}

pub struct PathNode {
    pub state: usize,
    /// Whether its words have the whole spelling.
    pub is_final: bool,
    /// Pairs of a rule and a node.
    pub arcs: Vec<(u32, usize)>,
}

pub struct Lifter<'a> {
    pub expander: &'a Expander<'a>,
    pub adviser: &'a Adviser,
    /// For each affix, the first with the same patterns.
    pub families: &'a [u32],
}

impl Lifter<'_> {
    pub fn lift(&self, automaton: &Automaton) -> Vec<Lift> {
        let spellings = self.spellings(automaton);
        let mut by_families = BTreeMap::<Vec<u32>, Vec<&[u32]>>::new();
        for affixes in &spellings {
            by_families
                .entry(
                    affixes
                        .iter()
                        .map(|&affix| self.families[affix as usize])
                        .collect(),
                )
                .or_default()
                .push(affixes);
        }
        let single = spellings
            .iter()
            .map(|affixes| (affixes.clone(), vec![affixes.as_slice()]));
        let joint = by_families
            .into_iter()
            .filter(|(_, sequences)| sequences.len() > 1);
        let mut wanted: Vec<_> = single.chain(joint).collect();
        wanted.sort_by_key(|(spelling, _)| spelling.len());
        let (mut lifts, mut known, mut spent) = (Vec::new(), FxHashMap::default(), 0);
        let mut has_endless_words = None;
        for (spelling, sequences) in wanted {
            if spent > self.expander.budget {
                break;
            }
            let paths = self.paths(automaton, &sequences);
            spent += paths.nodes.len() * NODE_COST;
            // Storing a single word would be expanding the lexicon. But where its form may have
            // endless other words, what they all share cannot be found by deriving them.
            if paths.is_single_word(automaton)
                && !*has_endless_words.get_or_insert_with(|| has_silent_cycle(automaton))
            {
                continue;
            }
            let lift = self.lift_one(
                automaton,
                &paths,
                spelling,
                sequences.len() as u32,
                &mut known,
            );
            spent += lift.structure.cells.len() * STORED_CELL_COST;
            lifts.push(lift);
        }
        lifts
    }

    fn lift_one(
        &self,
        automaton: &Automaton,
        paths: &Paths,
        spelling: Vec<u32>,
        sequences: u32,
        known: &mut FxHashMap<usize, Rc<Graph>>,
    ) -> Lift {
        let signature = self.expander.signature;
        let lifted = paths.lifted(signature, automaton, known);
        let advice = match paths.is_single_word(automaton) {
            true => Advice::Expand,
            false => self.adviser.advise(signature, automaton, paths, &lifted[0]),
        };
        let branches = branches::with_tests(signature, paths, &lifted);
        Lift {
            spelling,
            sequences,
            advice,
            structure: Graph::clone(&lifted[0]),
            branches,
        }
    }

    /// The affix sequences all of whose words the expansion has reached, the shortest first.
    pub fn spellings(&self, automaton: &Automaton) -> Vec<Vec<u32>> {
        let affix_of = |rule: u32| self.expander.rules.affixes[rule as usize];
        let mut found = Vec::new();
        let mut waiting = VecDeque::from([(Vec::new(), BTreeSet::from([0]))]);
        while found.len() < MOST_SPELLINGS
            && let Some((affixes, landing)) = waiting.pop_front()
        {
            let Some(states) = silent_closure(automaton, landing) else {
                continue;
            };
            let (mut next, mut unexplored) =
                (BTreeMap::<u32, BTreeSet<usize>>::new(), BTreeSet::new());
            for (state, group) in states.iter().flat_map(|&id| {
                GROUPS[1..]
                    .iter()
                    .map(move |&group| (&automaton.states[id], group))
            }) {
                match &state.arcs[group as usize] {
                    Some(arcs) => {
                        for arc in arcs {
                            next.entry(affix_of(arc.rule))
                                .or_default()
                                .insert(arc.target);
                        }
                    }
                    None => unexplored.extend([(state.rule, group)]),
                }
            }
            for (last, group) in unexplored
                .into_iter()
                .filter(|_| !next.is_empty())
                .collect::<Vec<_>>()
            {
                for &rule in self.expander.candidates(last, group) {
                    next.remove(&affix_of(rule));
                }
            }
            if affixes.len() < MOST_AFFIXES {
                waiting
                    .extend(next.into_iter().map(|(affix, landing)| {
                        ([affixes.as_slice(), &[affix]].concat(), landing)
                    }));
            }
            found.push(affixes);
        }
        found
    }

    /// `sequences` are equally long, and among `spellings`.
    pub fn paths(&self, automaton: &Automaton, sequences: &[&[u32]]) -> Paths {
        let mut places: Vec<(usize, &[u32])> = vec![(0, &[])];
        let mut numbers = FxHashMap::from_iter([(places[0], 0)]);
        let mut nodes = Vec::new();
        while let Some(&(state, used)) = places.get(nodes.len()) {
            let mut arcs = Vec::new();
            for arc in automaton.states[state].known_arcs() {
                let affix = self.expander.rules.affixes[arc.rule as usize];
                let continues = |sequence: &&&[u32]| {
                    sequence.get(used.len()) == Some(&affix) && sequence.starts_with(used)
                };
                let next = if affix == NONE {
                    Some(used)
                } else {
                    sequences
                        .iter()
                        .find(continues)
                        .map(|sequence| &sequence[..=used.len()])
                };
                let Some(next) = next else { continue };
                let node = *numbers.entry((arc.target, next)).or_insert_with(|| {
                    places.push((arc.target, next));
                    places.len() - 1
                });
                arcs.push((arc.rule, node));
            }
            nodes.push(PathNode {
                state,
                is_final: used.len() == sequences[0].len(),
                arcs,
            });
        }
        Paths { nodes }.without_dead_ends()
    }
}

fn has_silent_cycle(automaton: &Automaton) -> bool {
    let targets = |state: &State| {
        state.arcs[Group::Silent as usize]
            .iter()
            .flatten()
            .map(|arc| arc.target as u32)
            .collect()
    };
    let targets: Vec<Vec<u32>> = automaton.states.iter().map(targets).collect();
    crate::signature::parents_first(&targets).len() < targets.len()
}

/// `None` if the budget ended before all were found.
fn silent_closure(automaton: &Automaton, mut states: BTreeSet<usize>) -> Option<BTreeSet<usize>> {
    let mut work: Vec<usize> = states.iter().copied().collect();
    while let Some(id) = work.pop() {
        let arcs = automaton.states[id].arcs[Group::Silent as usize].as_ref()?;
        work.extend(
            arcs.iter()
                .map(|arc| arc.target)
                .filter(|&target| states.insert(target)),
        );
    }
    Some(states)
}

impl Paths {
    fn without_dead_ends(self) -> Paths {
        let mut alive: Vec<bool> = self.nodes.iter().map(|node| node.is_final).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (id, node) in self.nodes.iter().enumerate().rev() {
                if !alive[id] && node.arcs.iter().any(|arc| alive[arc.1]) {
                    (alive[id], changed) = (true, true);
                }
            }
        }
        let count_before = |count: &mut usize, &alive: &bool| {
            Some(std::mem::replace(count, *count + usize::from(alive)))
        };
        let numbers: Vec<usize> = alive.iter().scan(0, count_before).collect();
        let renumber = |(node, _): (PathNode, &bool)| PathNode {
            arcs: node
                .arcs
                .iter()
                .filter(|arc| alive[arc.1])
                .map(|&(rule, target)| (rule, numbers[target]))
                .collect(),
            ..node
        };
        Paths {
            nodes: self
                .nodes
                .into_iter()
                .zip(&alive)
                .filter(|(_, alive)| **alive)
                .map(renumber)
                .collect(),
        }
    }

    fn is_single_word(&self, automaton: &Automaton) -> bool {
        self.nodes.iter().all(|node| {
            let state = &automaton.states[node.state];
            state.exact && node.arcs.len() == usize::from(!node.is_final) && state.words.len() == 1
        })
    }

    /// The nodes, each after all that it leads to; those that lead to a cycle are left out.
    pub fn leaves_first(&self) -> Vec<usize> {
        let targets: Vec<Vec<u32>> = self
            .nodes
            .iter()
            .map(|node| node.arcs.iter().map(|arc| arc.1 as u32).collect())
            .collect();
        crate::signature::parents_first(&targets)
            .into_iter()
            .map(|node| node as usize)
            .collect()
    }

    /// For each node, the generalization of the words that it leads to, found from the bottom up.
    /// `known` holds that of each state whose words have their whole spelling.
    pub fn lifted(
        &self,
        signature: &Signature,
        automaton: &Automaton,
        known: &mut FxHashMap<usize, Rc<Graph>>,
    ) -> Vec<Rc<Graph>> {
        let reuse = |node: &PathNode| known.get(&node.state).filter(|_| node.is_final).cloned();
        let mut lifted: Vec<Option<Rc<Graph>>> = self.nodes.iter().map(reuse).collect();
        let update = |lifted: &mut [Option<Rc<Graph>>], id: usize| {
            let node = &self.nodes[id];
            let own = if node.is_final {
                automaton.states[node.state].words.as_slice()
            } else {
                &[]
            };
            let below: Vec<&Rc<Graph>> = node
                .arcs
                .iter()
                .filter_map(|arc| lifted[arc.1].as_ref())
                .collect();
            let new = match (own, below.as_slice()) {
                ([], []) => return false,
                ([], [only]) => Rc::clone(only),
                ([only], []) => Rc::new(only.clone()),
                _ => Rc::new(generalize_all(
                    signature,
                    own.iter().chain(below.into_iter().map(|graph| &**graph)),
                )),
            };
            // With appends a generalization is not unique, so only this makes the rounds end.
            let new = match &lifted[id] {
                Some(old) if *old != new => Rc::new(generalize_all(signature, [&**old, &*new])),
                _ => new,
            };
            lifted[id]
                .replace(Rc::clone(&new))
                .is_none_or(|old| old != new)
        };
        for id in self.leaves_first() {
            if lifted[id].is_none() {
                update(&mut lifted, id);
            }
        }
        let cyclic: Vec<usize> = (0..self.nodes.len())
            .rev()
            .filter(|&id| lifted[id].is_none())
            .collect();
        while cyclic.iter().filter(|&&id| update(&mut lifted, id)).count() > 0 {}

        let lifted: Vec<Rc<Graph>> = lifted
            .into_iter()
            .map(|graph| graph.expect("every node leads to a word"))
            .collect();
        known.extend(
            self.nodes
                .iter()
                .zip(&lifted)
                .filter(|(node, _)| node.is_final)
                .map(|(node, graph)| (node.state, Rc::clone(graph))),
        );
        lifted
    }
}
