//! The cells of one structure, and the ways to add to them.

use crate::format::cell::{self, Cell, Unit};
use crate::format::signature::{Append, Signature};
use crate::ids::{Address, FeatureId, Id, Slot, TypeId};
use crate::limits;

/// A feature structure. Unless it is canonical it may hold cells that nothing refers to.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Graph {
    pub cells: Vec<Unit>,
    pub root: Address,
    pub appends: Vec<Append>,
    /// Nodes that stay with the graph even where the root does not reach them.
    pub anchors: Vec<Address>,
}

impl Graph {
    /// The structure that says nothing.
    pub fn top() -> Graph {
        Graph {
            cells: vec![Cell::leaf(TypeId::TOP).unit()],
            ..Graph::default()
        }
    }

    /// The most general structure of a type, with room to grow by `room` cells.
    #[inline]
    pub fn of_type(signature: &Signature, ty: TypeId, room: usize) -> Graph {
        let mut graph = Graph {
            cells: Vec::with_capacity(signature.constraints.length(ty) + room),
            ..Graph::default()
        };
        graph.push_constraint(signature, ty);
        graph
    }

    #[inline(always)]
    pub fn cell(&self, at: Address) -> Cell {
        cell::at(&self.cells, at)
    }

    #[inline(always)]
    pub fn resolve(&self, at: Address) -> (Address, Cell) {
        cell::resolve(&self.cells, at)
    }

    /// The address at which a chain of references ends.
    #[inline(always)]
    pub fn target(&self, at: Address) -> Address {
        self.resolve(at).0
    }

    /// The string at a resolved address.
    pub fn text(&self, at: Address) -> &str {
        cell::text(&self.cells, at)
    }

    #[inline(always)]
    pub fn set(&mut self, at: Address, cell: Cell) {
        self.cells.as_mut_slice()[at.index()] = cell.unit();
    }

    /// The address that the next cell gets.
    #[inline(always)]
    pub fn end(&self) -> Address {
        Address::from_index(self.cells.len())
    }

    #[inline]
    pub fn push(&mut self, cell: Cell) -> Address {
        let at = self.end();
        self.cells.push(cell.unit());
        at
    }

    /// Adds a block of cells and gives the address of its first.
    #[inline]
    pub fn push_cells(&mut self, cells: &[Unit]) -> Address {
        assert!(
            self.cells.len() + cells.len() < limits::ADDRESSABLE_CELLS,
            "a structure has outgrown its references"
        );
        let start = self.end();
        self.cells.extend_from_slice(cells);
        start
    }

    pub fn push_text(&mut self, text: &str) -> Address {
        cell::push_text(&mut self.cells, text.as_bytes())
    }

    /// Adds another graph with its appends and anchors, and gives the address of its root.
    pub fn absorb(&mut self, other: &Graph) -> Address {
        let start = self.push_cells(&other.cells);
        let moved = |at: Address| at.moved_to(start);
        self.appends
            .extend(other.appends.iter().map(|append| append.map(moved)));
        self.anchors
            .extend(other.anchors.iter().copied().map(moved));
        moved(other.root)
    }

    /// A copy that can grow by `room` cells before it has to move.
    #[inline]
    pub fn with_room(&self, room: usize) -> Graph {
        let mut copy = Graph::default();
        copy.copy_from(self, room);
        copy
    }

    /// `with_room`, in memory that is at hand.
    #[inline]
    pub fn copy_from(&mut self, other: &Graph, room: usize) {
        self.cells.clear();
        self.cells.reserve(other.cells.len() + room);
        self.cells.extend_from_slice(&other.cells);
        self.root = other.root;
        self.appends.clone_from(&other.appends);
        self.anchors.clone_from(&other.anchors);
    }

    /// Adds the constraint of a type and gives its address.
    #[inline]
    pub fn push_constraint(&mut self, signature: &Signature, ty: TypeId) -> Address {
        let start = self.end();
        signature.write_constraint(ty, &mut self.cells);
        assert!(
            self.cells.len() < limits::ADDRESSABLE_CELLS,
            "a structure has outgrown its references"
        );
        if signature.has_appends(ty) {
            let moved = |append: Append| append.map(|at| at.moved_to(start));
            self.appends.extend(signature.appends_of(ty).map(moved));
        }
        start
    }

    /// `child` along a path from the root.
    pub fn follow(
        &mut self,
        signature: &Signature,
        path: impl IntoIterator<Item = FeatureId>,
    ) -> Option<Address> {
        path.into_iter()
            .try_fold(self.root, |at, feature| self.child(signature, at, feature))
    }

    /// Adds a node with the same type and values as the one at `at`, and gives its address.
    /// Its features can then be set without touching those that share the old values.
    #[inline]
    pub fn push_twin(&mut self, signature: &Signature, at: Address) -> Address {
        let (at, cell) = self.open(signature, at);
        if !cell.is_node() {
            return at;
        }
        let twin = self.push(cell);
        // Each slot of the twin is as far from its model as the twin itself.
        let to_model = Cell::reference(twin, at).unit();
        self.cells
            .resize((twin + Slot::nth(signature.arity(cell))).index(), to_model);
        twin
    }

    /// Deletes features of the root.
    pub fn delete(&mut self, signature: &Signature, features: impl IntoIterator<Item = FeatureId>) {
        self.root = self.push_twin(signature, self.root);
        for feature in features {
            if let Some(slot) = self.child(signature, self.root, feature) {
                self.set(slot, Cell::ABSENT);
            }
        }
    }
}
