//! A token's structure without its strings.
//!
//! The tokens of a text have few skeletons. So a rule is unified once with each, and all that is
//! left to do for a token is to compare and copy strings.

use smallvec::SmallVec;

use crate::format::cell::Cell;
use crate::format::signature::Signature;
use crate::format::text::Nodes;
use crate::graph::{Failure, Graph, Outcome, Unifier};
use crate::ids::{Address, FeatureId, Id};

/// A canonical graph in which each string is a *hole*: a leaf of the type `string` that is an
/// anchor. Those of one token are in the order of their addresses.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Skeleton(pub Graph);

/// Where a string comes from.
#[derive(Clone, Debug)]
pub(super) enum Source {
    /// The holes of several tokens are numbered through.
    Hole(usize),
    Literal(Box<str>),
}

impl Skeleton {
    /// What stands at a path, if that is a string.
    pub fn source_at(&self, signature: &Signature, path: &[FeatureId]) -> Option<Source> {
        let view = self.0.view().follow(signature, path.iter().copied())?;
        if let Some(text) = view.text() {
            return Some(Source::Literal(text.into()));
        }
        let hole = self.0.anchors.binary_search(&view.address_in(&self.0)?);
        hole.ok().map(Source::Hole)
    }

    /// The strings that `filled` has put in.
    pub fn texts_in<'g>(&self, filled: &'g Graph) -> impl Iterator<Item = &'g str> {
        let holes = self.0.anchors.iter();
        holes.map(|&hole| filled.text(filled.target(hole)))
    }

    /// The structure that has these strings in the holes.
    pub fn filled<'t>(&self, texts: impl Iterator<Item = &'t str>) -> Graph {
        let mut graph = Graph {
            cells: Vec::with_capacity(self.0.cells.len() + 4 * self.0.anchors.len()),
            root: self.0.root,
            ..Graph::default()
        };
        graph.push_cells(&self.0.cells);
        for (&hole, text) in self.0.anchors.iter().zip(texts) {
            let text = graph.push_text(text);
            graph.forward(hole, text);
        }
        graph
    }
}

/// The graph of stored nodes. Their places are addresses in it.
pub(super) fn graph_of(nodes: &Nodes) -> Graph {
    Graph {
        cells: nodes.cells.iter().map(|cell| cell.unit()).collect(),
        ..Graph::default()
    }
}

/// A structure into which skeletons have been unified.
pub(super) struct Trial<'s> {
    pub unifier: Unifier<'s>,
    /// Where their holes are now.
    pub holes: Vec<Address>,
}

impl<'s> Trial<'s> {
    pub fn new(signature: &'s Signature<'s>, graph: Graph) -> Self {
        Trial {
            unifier: Unifier::new(signature, graph),
            holes: Vec::new(),
        }
    }

    pub fn add(&mut self, at: Address, skeleton: &Skeleton) -> Outcome {
        self.unifier.add_graph(at, &skeleton.0)?;
        self.holes.append(&mut self.unifier.graph.anchors);
        self.unifier.settle()
    }

    /// The strings that have to be equal for the tokens to unify as their skeletons have.
    pub fn conditions(&self) -> Outcome<Vec<(usize, Source)>> {
        let (graph, string) = (&self.unifier.graph, self.unifier.signature.string.get());
        let mut conditions = Vec::new();
        for (number, &hole) in self.holes.iter().enumerate() {
            // No string is of a type under `string`.
            if self.unifier.type_at(hole) != string {
                return Err(Failure::Clash);
            }
            match self.source(graph.target(hole)) {
                Some(Source::Hole(first)) if first == number => {}
                source => conditions.extend(source.map(|source| (number, source))),
            }
        }
        Ok(conditions)
    }

    fn source(&self, at: Address) -> Option<Source> {
        let graph = &self.unifier.graph;
        if graph.cell(at).is_text() {
            return Some(Source::Literal(graph.text(at).into()));
        }
        let mut holes = self.holes.iter();
        holes
            .position(|&hole| graph.target(hole) == at)
            .map(Source::Hole)
    }

    /// The skeleton of the node at `at`, and what fills its holes.
    pub fn part(&self, at: Address) -> Outcome<(Skeleton, Vec<Source>)> {
        let (signature, mut graph) = (self.unifier.signature, self.unifier.graph.clone());
        let mut uses = vec![0; graph.cells.len()];
        graph.count_uses(signature, at, &mut uses);
        let mut sources = Vec::new();
        for reached in (0..uses.len()).filter(|&index| uses[index] > 0) {
            let reached = Address::from_index(reached);
            if let Some(source) = self.source(reached) {
                sources.push(source);
                graph.set(reached, Cell::leaf(signature.string.get()));
                graph.anchors.push(reached);
            }
        }
        graph.root = at;
        let mut graph = graph.canonical(signature).ok_or(Failure::Clash)?;
        let mut holes: SmallVec<[_; 16]> = graph.anchors.iter().copied().zip(sources).collect();
        holes.sort_by_key(|&(at, _)| at);
        let sources;
        (graph.anchors, sources) = holes.into_iter().unzip();
        Ok((Skeleton(graph), sources))
    }
}
