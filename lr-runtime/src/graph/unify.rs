//! Unification in place. After a failure the graph is good only for finding out what went wrong.
//!
//! Every node already satisfies the constraint of its type. So a constraint is unified in only
//! where a node gets a type that neither side had, and a leaf meets a more specific node for free.

use super::arena::Graph;
use super::reach::Walk;
use crate::format::cell::{self, Cell};
use crate::format::signature::Signature;
use crate::ids::{Address, FeatureId, Id, Slot, TypeId};
use crate::limits;

/// Why an operation has no result. Only a clash proves that there is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Clash,
    Limit,
}

pub type Outcome<T = ()> = Result<T, Failure>;

/// The details of a `Failure`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Cause {
    /// The values at these two addresses exclude each other.
    Values(Address, Address),
    Cycle,
    /// No lists can satisfy the append whose whole is at this address.
    Append(Address),
    /// The constraint of this type is needed, and the compiler has not made it yet.
    Unfinished(TypeId),
    /// The structure outgrew `limits::STRUCTURE_CELLS`; it may well be consistent.
    TooLarge,
    #[default]
    Other,
}

pub struct Unifier<'s> {
    pub signature: &'s Signature<'s>,
    pub graph: Graph,
    /// Why the last operation that failed did so.
    pub cause: Cause,
    pub(super) buffers: Buffers,
    /// Where the graph that is being unified in starts.
    boundary: Address,
}

#[derive(Default)]
pub(super) struct Buffers {
    pairs: Vec<(Address, Address)>,
    /// Nodes of which any new cycle passes through one, or through what one reaches.
    ///
    /// Merging nodes with the same features closes no cycle. Nor do the nodes of one graph by gaining
    /// the features of another's: a way that has entered the second graph leaves it only where one of
    /// its own nodes has gained features. That needs merged nodes to be kept in the second graph.
    suspects: Vec<Address>,
    walk: Walk,
}

impl Buffers {
    pub fn with_room(cells: usize) -> Self {
        Buffers {
            pairs: Vec::with_capacity(cells / 16),
            suspects: Vec::with_capacity(cells / 16),
            walk: Walk::with_room(cells),
        }
    }
}

impl<'s> Unifier<'s> {
    pub fn new(signature: &'s Signature<'s>, graph: Graph) -> Self {
        Unifier {
            signature,
            graph,
            cause: Cause::Other,
            buffers: Buffers::default(),
            boundary: Address::FIRST,
        }
    }

    /// Starts afresh on a copy of `graph`.
    pub fn restart(&mut self, graph: &Graph, room: usize) {
        self.graph.copy_from(graph, room);
        self.buffers.suspects.clear();
        self.cause = Cause::Other;
    }

    #[cold]
    pub fn fail<T>(&mut self, cause: Cause) -> Outcome<T> {
        self.cause = cause;
        self.buffers.pairs.clear();
        self.buffers.suspects.clear();
        Err(match cause {
            Cause::Unfinished(_) | Cause::TooLarge => Failure::Limit,
            Cause::Values(..) | Cause::Cycle | Cause::Append(_) | Cause::Other => Failure::Clash,
        })
    }

    /// Fails if the graph has no room for `cells` more.
    #[inline]
    pub fn check_room(&mut self, cells: usize) -> Outcome {
        if self.graph.cells.len() + cells > limits::STRUCTURE_CELLS {
            return self.fail(Cause::TooLarge);
        }
        Ok(())
    }

    #[inline(always)]
    pub fn type_at(&self, at: Address) -> TypeId {
        self.signature.type_of(self.graph.resolve(at).1)
    }

    /// Adds a node that says nothing.
    pub fn fresh(&mut self) -> Address {
        self.graph.push(Cell::leaf(TypeId::TOP))
    }

    /// Unifies another graph into the node at `at`.
    pub fn add_graph(&mut self, at: Address, other: &Graph) -> Outcome {
        self.check_room(other.cells.len())?;
        // Earlier merges may have left nodes anywhere, and so leave no second graph to speak of.
        if self.buffers.suspects.is_empty() {
            self.boundary = self.graph.end();
        }
        let root = self.graph.absorb(other);
        let outcome = self.unify(at, root);
        self.boundary = Address::FIRST;
        outcome
    }

    /// Makes the node at `at` be of type `ty` too.
    #[inline(always)]
    pub fn narrow(&mut self, at: Address, ty: TypeId) -> Outcome {
        if self.signature.subsumes(ty, self.type_at(at)) {
            return Ok(());
        }
        self.add_type(at, ty)
    }

    #[inline(never)]
    fn add_type(&mut self, at: Address, ty: TypeId) -> Outcome {
        let leaf = self.graph.push(Cell::leaf(ty));
        self.unify(at, leaf)
    }

    pub fn bind_text(&mut self, at: Address, text: &str) -> Outcome {
        self.check_room(text.len() / size_of::<Cell>())?;
        let text = self.graph.push_text(text);
        self.unify(at, text)
    }

    /// The value of `feature` at a node, which gets the type that the feature implies.
    #[inline(always)]
    pub fn descend(&mut self, at: Address, feature: FeatureId) -> Outcome<Address> {
        let (node, cell) = self.graph.resolve(at);
        if cell.is_node()
            && let Some(slot) = self.signature.slot(cell, feature)
        {
            return Ok(node + slot);
        }
        self.narrow_and_descend(node, feature)
    }

    #[inline(never)]
    fn narrow_and_descend(&mut self, at: Address, feature: FeatureId) -> Outcome<Address> {
        self.check_room(0)?;
        self.narrow(at, self.signature.introducer(feature))?;
        let ty = self.type_at(at);
        match self.graph.child(self.signature, at, feature) {
            Some(child) => Ok(child),
            None if !self.signature.has_constraint(ty) => self.fail(Cause::Unfinished(ty)),
            None => self.fail(Cause::Other),
        }
    }

    pub fn descend_path(
        &mut self,
        at: Address,
        path: impl IntoIterator<Item = FeatureId>,
    ) -> Outcome<Address> {
        path.into_iter()
            .try_fold(at, |at, feature| self.descend(at, feature))
    }

    /// Makes two nodes one. Appends are not woken and cycles not looked for: `settle` does that.
    pub fn unify(&mut self, one: Address, other: Address) -> Outcome {
        let (mut one, mut other) = (one, other);
        loop {
            self.unify_pair(one, other)?;
            match self.buffers.pairs.pop() {
                Some(pair) => (one, other) = pair,
                None => return Ok(()),
            }
        }
    }

    /// Refuses a cycle that unification has closed.
    pub(super) fn refuse_cycle(&mut self) -> Outcome {
        if !self.buffers.suspects.is_empty()
            && self.graph.reaches_cycle(
                self.signature,
                &mut self.buffers.suspects,
                &mut self.buffers.walk,
            )
        {
            return self.fail(Cause::Cycle);
        }
        Ok(())
    }

    #[inline(always)]
    fn unify_pair(&mut self, one: Address, other: Address) -> Outcome {
        let (one, one_cell) = self.graph.resolve(one);
        let (other, other_cell) = self.graph.resolve(other);
        if one.index() == other.index() {
            return Ok(());
        }
        if one_cell.is_text() || other_cell.is_text() {
            return self.unify_text(one, other);
        }
        let Some(meet) = self.signature.meet(one_cell.ty(), other_cell.ty()) else {
            return self.fail(Cause::Values(one, other));
        };
        let are_alike = one_cell.is_node() && one_cell.is_laid_out_like(other_cell);
        if self.crosses(other, one) && are_alike && meet == other_cell.ty() {
            self.graph.set(one, other_cell);
            self.merge(other, other_cell, one, other_cell);
        } else if self.crosses(one, other) && are_alike && meet == one_cell.ty() {
            self.graph.set(other, one_cell);
            self.merge(one, one_cell, other, one_cell);
        } else if one_cell.is_node() && meet == one_cell.ty() {
            self.merge(other, other_cell, one, one_cell);
        } else if other_cell.is_node() && meet == other_cell.ty() {
            self.merge(one, one_cell, other, other_cell);
        } else if one_cell.is_leaf() && other_cell.is_leaf() && self.signature.may_be_leaf(meet) {
            // Two deleted values stay deleted.
            let (old, new) = if self.crosses(one, other) {
                (one, other)
            } else {
                (other, one)
            };
            if one_cell != other_cell {
                self.graph.set(new, Cell::leaf(meet));
            }
            self.graph.forward(old, new);
        } else {
            if !self.signature.has_constraint(meet) {
                return self.fail(Cause::Unfinished(meet));
            }
            // Type constraints can compute, and so can go on for ever.
            self.check_room(0)?;
            let constraint = self.graph.push_constraint(self.signature, meet);
            let (constraint, cell) = self.graph.resolve(constraint);
            self.merge(one, one_cell, constraint, cell);
            self.merge(other, other_cell, constraint, cell);
        }
        Ok(())
    }

    /// Whether `old` is of the first graph, and `new` of the one that is being unified in.
    #[inline(always)]
    fn crosses(&self, old: Address, new: Address) -> bool {
        old.index() < self.boundary.index() && self.boundary.index() <= new.index()
    }

    /// One of the two resolved addresses holds a text.
    fn unify_text(&mut self, one: Address, other: Address) -> Outcome {
        let (text, rest) = if self.graph.cell(one).is_text() {
            (one, other)
        } else {
            (other, one)
        };
        let (cells, rest_cell) = (&self.graph.cells, self.graph.cell(rest));
        let fits = if rest_cell.is_text() {
            cell::text_bytes(cells, text) == cell::text_bytes(cells, rest)
        } else {
            rest_cell.is_leaf()
                && self
                    .signature
                    .subsumes(rest_cell.ty(), self.signature.string.get())
        };
        if !fits {
            return self.fail(Cause::Values(one, other));
        }
        self.graph.forward(rest, text);
        Ok(())
    }

    /// Forwards `old` to `new`, whose type is under its own, and pairs off their values.
    #[inline(always)]
    fn merge(&mut self, old: Address, old_cell: Cell, new: Address, new_cell: Cell) {
        debug_assert!(self.signature.subsumes(old_cell.ty(), new_cell.ty()));
        self.graph.forward(old, new);
        if old_cell.is_node() {
            self.pair_values(old, old_cell, new, new_cell);
        }
        if new_cell.is_node() && !old_cell.is_laid_out_like(new_cell) && !self.crosses(old, new) {
            self.buffers.suspects.push(new);
        }
    }

    fn pair_values(&mut self, old: Address, old_cell: Cell, new: Address, new_cell: Cell) {
        let signature = self.signature;
        let features = signature.features_of_node(old_cell);
        let is_alike = old_cell.is_laid_out_like(new_cell);
        let cells = self.graph.cells.as_mut_slice();
        let mut index = features.len();
        while index > 0 {
            index -= 1;
            let slot = Slot::nth(index);
            let from = old + slot;
            let to = new
                + if is_alike {
                    slot
                } else {
                    signature.known_slot(new_cell, features.get(index))
                };
            // Most pairs are the same leaf twice, which needs no look at the hierarchy.
            let value = cell::at(cells, from);
            if value.is_leaf() && value == cell::at(cells, to) {
                cells[from.index()] = Cell::reference(from, to).unit();
            } else {
                self.buffers.pairs.push((to, from));
            }
        }
    }
}
