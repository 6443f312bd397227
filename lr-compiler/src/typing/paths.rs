//! Takes a graph and some roots, gives the paths that lead to its nodes.

use lr_runtime::internal::format::signature::Signature;
use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::{Address, FeatureId};
use rustc_hash::FxHashMap;

use crate::source::limits;

pub struct Paths {
    /// The nodes that are written out or are leaves, nearest first.
    pub nodes: Vec<Address>,
    roots: Vec<Address>,
    /// The arcs into each node as (node, feature); the first is on a shortest path.
    arcs: FxHashMap<Address, Vec<(Address, FeatureId)>>,
}

impl Paths {
    pub fn new(signature: &Signature, graph: &Graph, roots: &[Address]) -> Self {
        let roots: Vec<Address> = roots.iter().map(|&root| graph.target(root)).collect();
        let mut arcs: FxHashMap<Address, Vec<_>> =
            roots.iter().map(|&root| (root, Vec::new())).collect();
        let (mut nodes, mut done) = (roots.clone(), 0);
        while let Some(&at) = nodes.get(done) {
            done += 1;
            let value = graph.resolve(at).1;
            if !value.is_node() {
                continue;
            }
            for (slot, feature) in signature.slots_of(value) {
                let child = graph.target(at + slot);
                let into = arcs.entry(child).or_insert_with(|| {
                    nodes.push(child);
                    Vec::new()
                });
                into.push((at, feature));
            }
        }
        Paths { nodes, roots, arcs }
    }

    pub fn reaches(&self, node: Address) -> bool {
        self.arcs.contains_key(&node)
    }

    /// The index of a root, and a shortest path from it to a node that is reached.
    pub fn shortest(&self, mut node: Address) -> (usize, Vec<FeatureId>) {
        let mut path = Vec::new();
        loop {
            if let Some(root) = self.roots.iter().position(|&root| root == node) {
                path.reverse();
                return (root, path);
            }
            let (parent, feature) = self.arcs[&node][0];
            path.push(feature);
            node = parent;
        }
    }

    /// Up to `most` paths to a node: the shortest, and those that join it on the way.
    pub fn several(&self, node: Address, most: usize) -> Vec<(usize, Vec<FeatureId>)> {
        if !self.reaches(node) {
            return Vec::new();
        }
        let mut found = vec![self.shortest(node)];
        let mut tails = std::collections::VecDeque::from([(node, Vec::new())]);
        for _ in 0..most * limits::STEPS_PER_PATH {
            let Some((node, tail)) = tails.pop_front().filter(|_| found.len() < most) else {
                break;
            };
            for &(parent, feature) in self.arcs[&node].iter().take(most) {
                let tail = [&[feature], tail.as_slice()].concat();
                let (root, head) = self.shortest(parent);
                let path = (root, [head.as_slice(), &tail].concat());
                if !found.contains(&path) {
                    found.push(path);
                }
                tails.push_back((parent, tail));
            }
        }
        found
    }
}
