//! What unification needs of the cells that it works on.

use super::arena::Graph;
use crate::format::cell::{self, Cell, Kind};
use crate::format::signature::{Append, Signature};
use crate::ids::{Address, FeatureId, TypeId};

/// A `Graph`, which is changed in place, or an `Overlay`, which leaves its graphs as they are.
pub trait Cells {
    /// Where a node lies. Its slots lie there too, so that is found out once for them all.
    type Block: Copy;

    fn block(&self, at: Address) -> Self::Block;
    fn cell_in(&self, block: Self::Block, at: Address) -> Cell;
    fn set(&mut self, at: Address, cell: Cell);
    /// The string at a resolved address.
    fn text_bytes(&self, at: Address) -> &[u8];
    fn appends(&mut self) -> &mut Vec<Append>;
    /// The number of cells, dead ones included.
    fn count(&self) -> usize;
    /// Adds the cells that `add` pushes onto a graph, and gives the address of the one that it returns.
    fn extend(&mut self, add: impl FnOnce(&mut Graph) -> Address) -> Address;

    #[inline(always)]
    fn cell(&self, at: Address) -> Cell {
        self.cell_in(self.block(at), at)
    }

    /// Follows references; gives the address reached and the cell there.
    #[inline(always)]
    fn resolve(&self, mut at: Address) -> (Address, Cell) {
        loop {
            let cell = self.cell(at);
            if cell.kind() != Kind::Reference {
                return (at, cell);
            }
            at = cell.followed(at);
        }
    }

    /// The address at which a chain of references ends.
    #[inline(always)]
    fn target(&self, at: Address) -> Address {
        self.resolve(at).0
    }

    #[inline(always)]
    fn forward(&mut self, from: Address, to: Address) {
        debug_assert!(from != to);
        self.set(from, Cell::reference(from, to));
    }

    /// Adds a leaf and gives its address.
    #[inline]
    fn push_leaf(&mut self, ty: TypeId) -> Address {
        self.extend(|graph| graph.push(Cell::leaf(ty)))
    }

    /// Adds the constraint of a type and gives its address.
    #[inline]
    fn add_constraint(&mut self, signature: &Signature, ty: TypeId) -> Address {
        self.extend(|graph| graph.push_constraint(signature, ty))
    }

    /// Like `resolve`, but first writes out a leaf whose type has features.
    #[inline]
    fn open(&mut self, signature: &Signature, at: Address) -> (Address, Cell) {
        let (at, cell) = self.resolve(at);
        if !cell.is_leaf() || !signature.has_features(cell.ty()) {
            return (at, cell);
        }
        let written = self.add_constraint(signature, cell.ty());
        self.forward(at, written);
        self.resolve(written)
    }

    /// The address of a node's value of `feature`, if its type has that feature.
    #[inline]
    fn child(&mut self, signature: &Signature, at: Address, feature: FeatureId) -> Option<Address> {
        let (at, cell) = self.open(signature, at);
        if !cell.is_node() {
            return None;
        }
        Some(at + signature.slot(cell, feature)?)
    }
}

impl Cells for Graph {
    type Block = ();

    #[inline(always)]
    fn block(&self, _: Address) {}

    #[inline(always)]
    fn cell_in(&self, (): (), at: Address) -> Cell {
        Graph::cell(self, at)
    }

    #[inline(always)]
    fn set(&mut self, at: Address, cell: Cell) {
        Graph::set(self, at, cell);
    }

    fn text_bytes(&self, at: Address) -> &[u8] {
        cell::text_bytes(&self.cells, at)
    }

    #[inline(always)]
    fn appends(&mut self) -> &mut Vec<Append> {
        &mut self.appends
    }

    #[inline(always)]
    fn count(&self) -> usize {
        self.cells.len()
    }

    #[inline(always)]
    fn extend(&mut self, add: impl FnOnce(&mut Graph) -> Address) -> Address {
        add(self)
    }
}

/// So that those who have a `Graph` need not import the trait.
impl Graph {
    #[inline(always)]
    pub fn forward(&mut self, from: Address, to: Address) {
        Cells::forward(self, from, to);
    }

    #[inline]
    pub fn open(&mut self, signature: &Signature, at: Address) -> (Address, Cell) {
        Cells::open(self, signature, at)
    }

    #[inline]
    pub fn child(
        &mut self,
        signature: &Signature,
        at: Address,
        feature: FeatureId,
    ) -> Option<Address> {
        Cells::child(self, signature, at, feature)
    }
}
