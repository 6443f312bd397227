//! Takes a graph, gives its nodes with their names, and the paths between them.

use std::collections::{BTreeMap, VecDeque};

use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::Address;
use lr_runtime::{FlatNode, Structure, internal};
use rustc_hash::FxHashMap;

use super::inspector::{Inspector, ListTypes};
use crate::source::limits;

/// One or more structures that may share nodes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nodes<'l> {
    pub nodes: Vec<FlatNode<'l>>,
    pub roots: Vec<usize>,
    pub appends: Vec<[usize; 3]>,
}

impl<'l> Nodes<'l> {
    /// With all the features of every node.
    pub fn whole(structure: &Structure<'l>) -> Self {
        let flat = structure.to_flat();
        Nodes {
            nodes: flat.nodes,
            roots: vec![0],
            appends: flat.appends,
        }
    }

    pub fn features(&self, node: usize) -> impl Iterator<Item = (&str, usize)> {
        let features = match &self.nodes[node] {
            FlatNode::Typed { features, .. } => Some(features),
            FlatNode::Text { .. } => None,
        };
        let features = features.into_iter().flatten();
        features.map(|(feature, &value)| (&**feature, value))
    }

    pub fn get(&self, node: usize, feature: &str) -> Option<usize> {
        match &self.nodes[node] {
            FlatNode::Typed { features, .. } => features.get(feature).copied(),
            FlatNode::Text { .. } => None,
        }
    }

    /// A node's type, or its string in quotes.
    pub fn title(&self, node: usize) -> String {
        match &self.nodes[node] {
            FlatNode::Typed { ty, .. } => ty.to_string(),
            FlatNode::Text { string } => {
                format!("\"{}\"", string.replace('\\', "\\\\").replace('"', "\\\""))
            }
        }
    }

    /// The element and the rest of a node that is a plain `cons`.
    pub fn first_and_rest(&self, node: usize, lists: ListTypes) -> Option<(usize, usize)> {
        match &self.nodes[node] {
            FlatNode::Typed { ty, features } if ty == lists.cons && features.len() == 2 => {
                self.get(node, "FIRST").zip(self.get(node, "REST"))
            }
            _ => None,
        }
    }

    /// The outermost nodes under `other` that are under `one` too, by their paths from the two.
    pub(super) fn shared(&self, one: usize, other: usize) -> Vec<[String; 2]> {
        let (in_one, one_trail) = self.reach(one, |_| true);
        let (in_other, other_trail) = self.reach(other, |node| !in_one.contains_key(&node));
        let paths =
            |(node, &step)| Some([one_trail.path(*in_one.get(node)?), other_trail.path(step)]);
        let mut shared: Vec<_> = in_other.iter().filter_map(paths).collect();
        shared.sort_unstable();
        shared
    }

    /// For each node that is reached through nodes that are `open`, its shortest path.
    fn reach(
        &self,
        root: usize,
        open: impl Fn(usize) -> bool,
    ) -> (FxHashMap<usize, usize>, Trail<'_>) {
        let (mut trail, mut waiting) = (Trail::new(), VecDeque::from([root]));
        let mut steps = FxHashMap::from_iter([(root, Trail::START)]);
        while let Some(node) = waiting.pop_front() {
            let from = steps[&node];
            for (feature, value) in self.features(node).filter(|_| open(node)) {
                steps.entry(value).or_insert_with(|| {
                    waiting.push_back(value);
                    trail.step(from, feature)
                });
            }
        }
        (steps, trail)
    }
}

/// Paths that share their beginnings. Each is an earlier one and a run of one feature.
pub(super) struct Trail<'n>(Vec<(usize, &'n str, usize)>);

impl<'n> Trail<'n> {
    pub const START: usize = 0;

    pub fn new() -> Self {
        Trail(vec![(Self::START, "", 0)])
    }

    pub fn step(&mut self, from: usize, feature: &'n str) -> usize {
        self.0.push(match self.0[from] {
            (before, last, times) if last == feature => (before, last, times + 1),
            _ => (from, feature, 1),
        });
        self.0.len() - 1
    }

    pub fn path(&self, mut step: usize) -> String {
        let mut runs = Vec::new();
        while step != Self::START {
            let (before, feature, times) = self.0[step];
            runs.push(if times > limits::SHOWN_FEATURE_RUN {
                format!("{feature}{{{times}}}")
            } else {
                vec![feature; times].join(".")
            });
            step = before;
        }
        runs.reverse();
        runs.join(".")
    }
}

impl<'l> Inspector<'l> {
    /// Without the features of the nodes that say no more than their types.
    pub fn brief(self, structure: &Structure) -> Nodes<'l> {
        let graph = internal::graph_of(structure);
        let canonical = graph.canonical(&self.signature);
        let graph = canonical.as_ref().unwrap_or(graph);
        self.nodes(graph, &[graph.root])
    }

    /// The constraint of a type, as brief as that.
    pub fn constraint(self, ty: &str) -> Option<Nodes<'l>> {
        let structure = self.lexicon.type_named(ty)?.structure();
        let graph = internal::graph_of(&structure);
        Some(self.nodes(graph, &[graph.root]))
    }

    pub(super) fn nodes(self, graph: &Graph, roots: &[Address]) -> Nodes<'l> {
        let types = &self.compilation.types;
        let mut numbers_given = FxHashMap::default();
        let mut number = |at: Address, addresses: &mut Vec<Address>| {
            *numbers_given
                .entry(graph.target(at))
                .or_insert_with_key(|&at| {
                    addresses.push(at);
                    addresses.len() - 1
                })
        };
        let (mut nodes, mut addresses) = (Vec::new(), Vec::new());
        let roots = roots
            .iter()
            .map(|&root| number(root, &mut addresses))
            .collect();
        let appends = graph.appends.iter();
        let appends = appends
            .map(|append| append.map(|list| number(list, &mut addresses)))
            .collect();
        while let Some(&at) = addresses.get(nodes.len()) {
            let value = graph.resolve(at).1;
            if value.is_text() {
                let string = graph.text(at).to_owned();
                nodes.push(FlatNode::Text { string });
                continue;
            }
            let mut features = BTreeMap::new();
            if value.is_node() {
                for (slot, feature) in self.signature.slots_of(value) {
                    if !graph.resolve(at + slot).1.is_absent() {
                        features.insert(
                            types.feature_name(feature).into(),
                            number(at + slot, &mut addresses),
                        );
                    }
                }
            }
            let ty = types.name(value.ty()).into();
            nodes.push(FlatNode::Typed { ty, features });
        }
        Nodes {
            nodes,
            roots,
            appends,
        }
    }
}
