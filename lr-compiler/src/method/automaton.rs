//! Section 2.3. What the compiler knows of the words of one shape, and of the rules between them.

use std::rc::Rc;

use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::{Id, IdVec, RuleId};

use crate::rules::Unfolding;

lr_runtime::declare_ids! {
    /// A state of one shape's automaton.
    ShapeState,
}

impl ShapeState {
    pub const INITIAL: ShapeState = ShapeState::new(0);
}

/// A state's rules are tried in groups, since pruning pays more for some than for others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Group {
    /// Only the automaton can keep these from being tried on every word.
    Silent,
    /// Spelling rules that only silent and closing rules follow, as inflections are.
    Inflecting,
    /// Spelling rules that no silent rule follows, as punctuation is.
    Closing,
    /// The other spelling rules.
    Deriving,
}

pub const GROUPS: [Group; 4] = [
    Group::Silent,
    Group::Inflecting,
    Group::Closing,
    Group::Deriving,
];

/// Canonical structures, sorted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Words {
    /// The very words that reach a state.
    Exact(Vec<Rc<Graph>>),
    /// Structures that together subsume them. They have no stand-ins for forms.
    Approximate(Vec<Rc<Graph>>),
}

impl Words {
    pub fn exact(&self) -> Option<&[Rc<Graph>]> {
        match self {
            Words::Exact(words) => Some(words),
            Words::Approximate(_) => None,
        }
    }

    /// Structures that subsume each word, which both kinds are.
    pub fn covering(&self) -> &[Rc<Graph>] {
        let (Words::Exact(graphs) | Words::Approximate(graphs)) = self;
        graphs
    }
}

#[derive(Clone, Debug)]
pub enum Arcs {
    /// The budget ended first, so any rule of the follow relation may apply.
    Unexplored,
    /// No other rule of the group applies. They are in the order of their rules.
    Known(Vec<Arc>),
}

#[derive(Clone, Debug)]
pub struct Arc {
    pub rule: RuleId,
    pub target: ShapeState,
    pub proof: Proof,
}

#[derive(Clone, Debug)]
pub enum Proof {
    /// All that the rule makes of the exact words, each with the place of its input among those.
    Certain(Vec<(usize, Rc<Graph>)>),
    /// The rule may apply, and this much of it is decided.
    Possible(Option<Unfolding>),
}

#[derive(Clone, Debug)]
pub struct State {
    pub words: Words,
    /// For each of those structures, whether it stands for bound stems alone.
    pub are_bound: Vec<bool>,
    /// The state and the rule that first led to it.
    pub origin: Option<(ShapeState, RuleId)>,
    pub arcs: [Arcs; GROUPS.len()],
    /// On that way.
    pub spelling_rules: usize,
    pub depth: usize,
    /// How rare its forms are likely to be.
    pub rarity: usize,
}

impl State {
    pub fn rule(&self) -> Option<RuleId> {
        self.origin.map(|(_, rule)| rule)
    }

    /// The structures that cover those of its words which are no bound stems.
    pub fn free_words(&self) -> impl Iterator<Item = &Rc<Graph>> {
        let all = self.words.covering().iter().zip(&self.are_bound);
        all.filter_map(|(word, is_bound)| (!is_bound).then_some(word))
    }

    pub fn is_final(&self) -> bool {
        self.are_bound.contains(&false)
    }

    pub fn group(&self, group: Group) -> Option<&[Arc]> {
        match &self.arcs[group as usize] {
            Arcs::Known(arcs) => Some(arcs),
            Arcs::Unexplored => None,
        }
    }

    pub fn known_arcs(&self) -> impl Iterator<Item = &Arc> {
        GROUPS
            .into_iter()
            .filter_map(|group| self.group(group))
            .flatten()
    }

    pub fn known_groups_mut(&mut self) -> impl Iterator<Item = &mut Vec<Arc>> {
        self.arcs.iter_mut().filter_map(|arcs| match arcs {
            Arcs::Known(arcs) => Some(arcs),
            Arcs::Unexplored => None,
        })
    }
}

#[derive(Clone, Debug)]
pub struct Automaton {
    pub states: IdVec<ShapeState, State>,
}

impl Automaton {
    /// Without the states that no arc leads to any more, and numbered breadth first. A state's origin
    /// is then the state on its shortest route; its rule stays the one that made it.
    pub fn trimmed(mut self) -> Automaton {
        let mut numbers = IdVec::<ShapeState, Option<ShapeState>>::filled(None, self.states.len());
        let mut order = IdVec::<ShapeState, (ShapeState, ShapeState)>::default();
        numbers[ShapeState::INITIAL] = Some(order.add((ShapeState::INITIAL, ShapeState::INITIAL)));
        for done in self.states.ids() {
            let Some(&(id, _)) = order.get(done.index()) else {
                break;
            };
            let mut arcs: Vec<&mut Arc> = self.states[id].known_groups_mut().flatten().collect();
            arcs.sort_unstable_by_key(|arc| arc.rule);
            for arc in arcs {
                arc.target =
                    *numbers[arc.target].get_or_insert_with(|| order.add((arc.target, done)));
            }
        }
        let mut old: IdVec<ShapeState, Option<State>> =
            self.states.into_vec().into_iter().map(Some).collect();
        let states = order.iter().filter_map(|&(id, parent)| {
            let state = old[id].take()?;
            Some(State {
                origin: state.rule().map(|rule| (parent, rule)),
                ..state
            })
        });
        Automaton {
            states: states.collect(),
        }
    }

    /// In a trimmed automaton, the shortest sequence of rules that leads to a state.
    pub fn route(&self, mut id: ShapeState) -> Vec<RuleId> {
        let mut rules = Vec::new();
        while let Some((parent, _)) = self.states[id].origin {
            let arcs = self.states[parent].known_arcs();
            rules.extend(
                arcs.filter(|arc| arc.target == id)
                    .map(|arc| arc.rule)
                    .min(),
            );
            id = parent;
        }
        rules.reverse();
        rules
    }
}
