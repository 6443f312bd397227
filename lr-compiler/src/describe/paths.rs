//! Takes a graph and some roots, gives the paths that lead to its nodes.

use lr_runtime::raw::cell;
use lr_runtime::raw::graph::Graph;
use lr_runtime::raw::signature::Signature;
use lr_runtime::raw::table::numbers;
use rustc_hash::FxHashMap;

pub struct Paths {
    /// The nodes that are written out or are leaves, nearest first.
    pub nodes: Vec<u32>,
    roots: Vec<u32>,
    /// The arcs into each node as (node, feature); the first is on a shortest path.
    arcs: FxHashMap<u32, Vec<(u32, u32)>>,
}

impl Paths {
    pub fn new(signature: &Signature, graph: &Graph, roots: &[u32]) -> Self {
        let roots: Vec<u32> = roots.iter().map(|&root| graph.resolve(root).0).collect();
        let mut arcs: FxHashMap<u32, Vec<_>> =
            roots.iter().map(|&root| (root, Vec::new())).collect();
        let (mut nodes, mut done) = (roots.clone(), 0);
        while let Some(&at) = nodes.get(done) {
            done += 1;
            let value = graph.resolve(at).1;
            if cell::kind(value) != cell::NODE {
                continue;
            }
            for (slot, feature) in (at + 1..).zip(numbers(signature.features_of_node(value))) {
                let child = graph.resolve(slot).0;
                let into = arcs.entry(child).or_insert_with(|| {
                    nodes.push(child);
                    Vec::new()
                });
                into.push((at, feature));
            }
        }
        Paths { nodes, roots, arcs }
    }

    pub fn reaches(&self, node: u32) -> bool {
        self.arcs.contains_key(&node)
    }

    /// The index of a root, and a shortest path from it to a node that is reached.
    pub fn shortest(&self, mut node: u32) -> (usize, Vec<u32>) {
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
    pub fn several(&self, node: u32, most: usize) -> Vec<(usize, Vec<u32>)> {
        if !self.reaches(node) {
            return Vec::new();
        }
        let mut found = vec![self.shortest(node)];
        let mut tails = std::collections::VecDeque::from([(node, Vec::new())]);
        for _ in 0..most * 16 {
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
