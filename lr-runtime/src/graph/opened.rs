//! A working copy of a graph, for operations that tell nodes apart by their addresses.

use rustc_hash::FxHashMap;

use super::arena::Graph;
use crate::format::cell::Cell;
use crate::format::signature::Signature;
use crate::ids::Address;
use crate::limits;

/// A graph whose leaves are written out beside it, so that they keep their addresses.
pub(super) struct Opened {
    pub graph: Graph,
    written: FxHashMap<Address, Address>,
}

impl Opened {
    pub fn new(graph: &Graph) -> Self {
        Opened {
            graph: graph.with_room(limits::SPARE_CELLS),
            written: FxHashMap::default(),
        }
    }

    /// The node at `at`, or the written-out form of the leaf there.
    pub fn open(&mut self, signature: &Signature, at: Address) -> (Address, Cell) {
        let (at, cell) = self.graph.resolve(at);
        if !cell.is_leaf() {
            return (at, cell);
        }
        let write = || self.graph.push_constraint(signature, cell.ty());
        let written = *self.written.entry(at).or_insert_with(write);
        self.graph.resolve(written)
    }
}
