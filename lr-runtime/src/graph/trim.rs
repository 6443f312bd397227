//! Copies what a graph's roots reach, less some features, in one pass.
//!
//! This is what a parser does to each phrase. It is several times quicker than a canonical copy,
//! since it need not find out which nodes say no more than their types.

use super::arena::Graph;
use crate::format::cell::{self, Cell, Unit};
use crate::format::signature::Signature;
use crate::ids::{Address, FeatureId, Id};
use crate::limits;

thread_local! {
    static TRIMMER: std::cell::Cell<Trimmer> = std::cell::Cell::default();
}

#[derive(Default)]
struct Trimmer {
    /// By feature.
    is_deleted: Vec<bool>,
    /// For each old cell the address of its copy, or `NOT_COPIED`.
    copies: Vec<Address>,
    /// The old nodes, in the order in which they got their copies.
    nodes: Vec<Address>,
    /// The copy so far is the first `length` of these.
    cells: Vec<Unit>,
    length: usize,
}

/// The first cell of a copy stays unused, so that a fresh table is all zeros.
const NOT_COPIED: Address = Address::FIRST;

impl Graph {
    /// A copy without dead cells. It lacks `deleted` wherever no leaf stands for those features.
    pub fn trimmed(
        &self,
        signature: &Signature,
        deleted: impl IntoIterator<Item = FeatureId>,
    ) -> Graph {
        // A thread that is ending has no memory to keep.
        let mut trimmer = TRIMMER.try_with(|kept| kept.take()).unwrap_or_default();
        trimmer.prepare(signature, self, deleted);
        let copy = trimmer.copy(signature, self);
        if self.cells.len() <= limits::WORKSPACE_CELLS {
            TRIMMER.try_with(|kept| kept.set(trimmer)).ok();
        }
        copy
    }
}

impl Trimmer {
    fn prepare(
        &mut self,
        signature: &Signature,
        graph: &Graph,
        deleted: impl IntoIterator<Item = FeatureId>,
    ) {
        self.is_deleted.clear();
        self.is_deleted.resize(signature.feature_count(), false);
        for feature in deleted {
            self.is_deleted[feature.index()] = true;
        }
        self.copies.clear();
        self.copies.resize(graph.cells.len(), NOT_COPIED);
        // Each root gets a cell that refers to it, and a leaf needs no other.
        let most = graph.cells.len() + 2 + graph.anchors.len() + 3 * graph.appends.len();
        if self.cells.len() < most {
            self.cells.resize(most, Unit::default());
        }
        (self.cells[0], self.length) = (Cell::ABSENT.unit(), 1);
    }

    fn copy(&mut self, signature: &Signature, graph: &Graph) -> Graph {
        let mut copy = |at| self.copy_from(signature, &graph.cells, at);
        let root = copy(graph.root);
        let anchors = graph.anchors.iter().map(|&at| copy(at)).collect();
        let appends = graph.appends.iter().map(|at| at.map(&mut copy)).collect();
        Graph {
            cells: self.cells[..self.length].to_vec(),
            root,
            appends,
            anchors,
        }
    }

    /// Breadth first: a node gets its cells when it is found, and they are filled in its turn.
    fn copy_from(&mut self, signature: &Signature, old: &[Unit], start: Address) -> Address {
        let entrance = Address::from_index(self.length);
        let mut copy = Pass {
            signature,
            old,
            copies: &mut self.copies,
            nodes: &mut self.nodes,
            cells: &mut self.cells,
            length: self.length + 1,
        };
        copy.fill(entrance, start);
        let mut done = 0;
        while let Some(&node) = copy.nodes.get(done) {
            done += 1;
            let new = copy.copies[node.index()];
            for (slot, feature) in signature.slots_of(cell::at(old, node)) {
                if self.is_deleted[feature.index()] {
                    copy.cells[(new + slot).index()] = Cell::ABSENT.unit();
                } else {
                    copy.fill(new + slot, node + slot);
                }
            }
        }
        self.length = copy.length;
        self.nodes.clear();
        cell::resolve(&self.cells, entrance).0
    }
}

/// A `Trimmer` at work.
struct Pass<'a> {
    signature: &'a Signature<'a>,
    old: &'a [Unit],
    copies: &'a mut [Address],
    nodes: &'a mut Vec<Address>,
    cells: &'a mut [Unit],
    length: usize,
}

impl Pass<'_> {
    /// Has the new cell `slot` stand for the old value at `source`.
    #[inline(always)]
    fn fill(&mut self, slot: Address, source: Address) {
        let (at, cell) = cell::resolve(self.old, source);
        let copy = &mut self.copies[at.index()];
        if *copy == NOT_COPIED {
            if cell.is_leaf() {
                *copy = slot;
                self.cells[slot.index()] = cell.unit();
                return;
            }
            *copy = Address::from_index(self.length);
            if cell.is_node() {
                self.cells[self.length] = cell.unit();
                self.length += 1 + self.signature.arity(cell);
                self.nodes.push(at);
            } else {
                let text = cell::text_cells(self.old, at);
                self.cells[self.length..][..text.len()].copy_from_slice(text);
                self.length += text.len();
            }
        }
        self.cells[slot.index()] = Cell::reference(slot, *copy).unit();
    }
}
