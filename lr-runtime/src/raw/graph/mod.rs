//! Feature structures as flat arrays of cells, and the operations on them.
//!
//! No operation recurses on the depth of a graph, since lists can be very long.

mod append;
mod append_order;
mod canonical;
mod entail;
mod generalize;
mod reach;
mod subsume;
mod unify;
mod view;

pub use canonical::Copier;
pub use generalize::generalize;
pub use subsume::subsumes;
pub use unify::{Failure, Unifier};
pub use view::View;

use super::cell::{self, Cell};
use super::signature::Signature;

/// `front ++ back = whole`, by address.
pub type Append = [u32; 3];

/// A feature structure. Unless it is canonical it may hold cells that nothing refers to.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Graph {
    pub cells: Vec<Cell>,
    pub root: u32,
    pub appends: Vec<Append>,
    /// Nodes that stay with the graph even where the root does not reach them.
    pub anchors: Vec<u32>,
}

impl Graph {
    /// The structure that says nothing.
    pub fn top() -> Graph {
        Graph {
            cells: vec![cell::write(cell::leaf(super::signature::TOP))],
            ..Graph::default()
        }
    }

    #[inline(always)]
    pub fn resolve(&self, at: u32) -> (u32, u32) {
        cell::resolve(&self.cells, at)
    }

    #[inline(always)]
    pub fn set(&mut self, at: u32, value: u32) {
        self.cells.as_mut_slice()[at as usize] = cell::write(value);
    }

    #[inline(always)]
    pub fn forward(&mut self, from: u32, to: u32) {
        self.set(from, cell::reference(from, to));
    }

    #[inline(always)]
    pub fn end(&self) -> u32 {
        self.cells.len() as u32
    }

    #[inline]
    pub fn push(&mut self, value: u32) -> u32 {
        self.cells.push(cell::write(value));
        self.end() - 1
    }

    /// Adds a block of cells and gives the address of its first.
    #[inline]
    pub fn push_cells(&mut self, cells: &[Cell]) -> u32 {
        let start = self.end();
        self.cells.extend_from_slice(cells);
        start
    }

    /// Adds another graph with its appends and anchors, and gives the address of its root.
    pub fn absorb(&mut self, other: &Graph) -> u32 {
        let start = self.push_cells(&other.cells);
        self.appends.extend(
            other
                .appends
                .iter()
                .map(|append| append.map(|at| at + start)),
        );
        self.anchors
            .extend(other.anchors.iter().map(|at| at + start));
        start + other.root
    }

    /// A copy that can grow by `room` cells before it has to move.
    #[inline]
    pub fn with_room(&self, room: usize) -> Graph {
        let mut cells = Vec::with_capacity(self.cells.len() + room);
        cells.extend_from_slice(&self.cells);
        Graph {
            cells,
            root: self.root,
            appends: self.appends.clone(),
            anchors: self.anchors.clone(),
        }
    }

    /// Adds the constraint of a type and gives its address.
    #[inline]
    pub fn push_constraint(&mut self, signature: &Signature, ty: u32) -> u32 {
        let start = self.push_cells(signature.constraints.row(ty));
        if signature.has_appends(ty) {
            let (appends, _) = signature.constraint_appends.row(ty).as_chunks::<3>();
            self.appends.extend(
                appends
                    .iter()
                    .map(|append| append.map(|at| cell::read(at) + start)),
            );
        }
        start
    }

    /// Like `resolve`, but first writes out a leaf whose type has features.
    #[inline]
    pub fn open(&mut self, signature: &Signature, at: u32) -> (u32, u32) {
        let (at, value) = self.resolve(at);
        if cell::kind(value) != cell::LEAF
            || signature.constraints.row(cell::type_of(value)).len() < 2
        {
            return (at, value);
        }
        let written = self.push_constraint(signature, cell::type_of(value));
        self.forward(at, written);
        self.resolve(written)
    }

    /// The address of a node's value of `feature`, if its type has that feature.
    #[inline]
    pub fn child(&mut self, signature: &Signature, at: u32, feature: u32) -> Option<u32> {
        let (at, value) = self.open(signature, at);
        if cell::kind(value) != cell::NODE {
            return None;
        }
        match signature.slot(value, feature) {
            0 => None,
            slot => Some(at + slot),
        }
    }

    /// Adds a node with the same type and values as the one at `at`, and gives its address.
    /// Its features can then be set without touching those that share the old values.
    pub fn push_twin(&mut self, signature: &Signature, at: u32) -> u32 {
        let (at, value) = self.open(signature, at);
        if cell::kind(value) != cell::NODE {
            return at;
        }
        let twin = self.push(value);
        for slot in 1..=signature.arity(value) {
            self.push(cell::reference(twin + slot, at + slot));
        }
        twin
    }

    /// Deletes features of the root.
    pub fn delete(&mut self, signature: &Signature, features: impl IntoIterator<Item = u32>) {
        self.root = self.push_twin(signature, self.root);
        for feature in features {
            if let Some(slot) = self.child(signature, self.root, feature) {
                self.set(slot, cell::ABSENT);
            }
        }
    }

    pub fn view(&self) -> View<'_> {
        View::new(&self.cells, self.root)
    }

    /// The same structure in the one form that equal structures have; `None` if it has a cycle.
    pub fn canonical(&self, signature: &Signature) -> Option<Graph> {
        Copier::default().copy(signature, self)
    }
}
