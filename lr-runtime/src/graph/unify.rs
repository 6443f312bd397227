//! Unification. After a failure the graph is good only for finding out what went wrong.
//!
//! Every node already satisfies the constraint of its type. So a constraint is unified in only
//! where a node gets a type that neither side had, and a leaf meets a more specific node for free.

use super::arena::Graph;
use super::cells::Cells;
use super::overlay::Overlay;
use super::reach::{Walk, reaches_cycle};
use crate::format::cell::{Cell, Kind};
use crate::format::signature::Signature;
use crate::ids::{Address, FeatureId, Id, Packed, Slot, TypeId};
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

pub struct Unifier<'s, G = Graph> {
    pub signature: &'s Signature<'s>,
    pub graph: G,
    /// Why the last operation that failed did so.
    pub cause: Cause,
    pub(super) buffers: Buffers,
    /// Where the graph that is being unified in starts.
    boundary: Address,
}

#[derive(Default)]
pub(super) struct Buffers {
    /// Nodes that are still to be unified.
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

impl Unifier<'_> {
    /// Starts afresh on a copy of `graph`.
    pub fn restart(&mut self, graph: &Graph, room: usize) {
        self.graph.copy_from(graph, room);
        self.buffers.suspects.clear();
        self.cause = Cause::Other;
    }

    /// Unifies another graph into the node at `at`.
    pub fn add_graph(&mut self, at: Address, other: &Graph) -> Outcome {
        self.check_room(other.cells.len())?;
        // Earlier merges may have left nodes anywhere, and so leave no second graph to speak of.
        let boundary = if self.buffers.suspects.is_empty() {
            self.graph.end()
        } else {
            Address::FIRST
        };
        let root = self.graph.absorb(other);
        self.unify_across(boundary, at, root)
    }
}

impl Unifier<'_, Overlay<'_>> {
    /// Unifies the overlay's second graph into the node at `at`.
    #[inline]
    pub fn add_second(&mut self, at: Address) -> Outcome {
        let (start, root) = self.graph.second();
        // Added cells come after the second graph, and may lead back into the first.
        let boundary = if self.graph.is_unchanged() {
            start
        } else {
            Address::FIRST
        };
        self.unify_across(boundary, at, root)
    }
}

impl<'s, G: Cells> Unifier<'s, G> {
    pub fn new(signature: &'s Signature<'s>, graph: G) -> Self {
        Unifier {
            signature,
            graph,
            cause: Cause::Other,
            buffers: Buffers::default(),
            boundary: Address::FIRST,
        }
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
        if self.graph.count() + cells > limits::STRUCTURE_CELLS {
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
        self.graph.push_leaf(TypeId::TOP)
    }

    /// Unifies `root`, of a graph that starts at `boundary` and is still as it came, into `at`.
    fn unify_across(&mut self, boundary: Address, at: Address, root: Address) -> Outcome {
        self.boundary = boundary;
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
        let leaf = self.graph.push_leaf(ty);
        self.unify(at, leaf)
    }

    pub fn bind_text(&mut self, at: Address, text: &str) -> Outcome {
        self.check_room(text.len() / size_of::<Cell>())?;
        let text = self.graph.extend(|graph| graph.push_text(text));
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
            && reaches_cycle(
                &self.graph,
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
        // Only the later of the two can say all that the other does.
        let ((early, early_cell), (late, late_cell)) = if rank(other_cell) > rank(one_cell) {
            ((one, one_cell), (other, other_cell))
        } else {
            ((other, other_cell), (one, one_cell))
        };
        let signature = self.signature;
        if !signature.subsumes(early_cell.ty(), late_cell.ty())
            || late_cell.is_leaf()
                && (early_cell.is_node() || !signature.may_be_leaf(late_cell.ty()))
        {
            return self.unify_under_constraint(one, other);
        }
        // Where either could stay, that of the second graph does; see `Buffers::suspects`.
        let is_free = late_cell.is_leaf() || early_cell.is_laid_out_like(late_cell);
        let (old, new) = if is_free && self.crosses(late, early) {
            self.graph.set(early, late_cell);
            (late, early)
        } else {
            (early, late)
        };
        self.merge(old, early_cell, new, late_cell);
        Ok(())
    }

    /// Unifies two resolved nodes of which neither is known to satisfy the constraint of their meet.
    #[inline(never)]
    fn unify_under_constraint(&mut self, one: Address, other: Address) -> Outcome {
        let (one_cell, other_cell) = (self.graph.cell(one), self.graph.cell(other));
        let Some(meet) = self.signature.meet(one_cell.ty(), other_cell.ty()) else {
            return self.fail(Cause::Values(one, other));
        };
        if one_cell.is_leaf() && other_cell.is_leaf() && self.signature.may_be_leaf(meet) {
            let (old, new) = if self.crosses(one, other) {
                (one, other)
            } else {
                (other, one)
            };
            self.graph.set(new, Cell::leaf(meet));
            self.graph.forward(old, new);
            return Ok(());
        }
        if !self.signature.has_constraint(meet) {
            return self.fail(Cause::Unfinished(meet));
        }
        // Type constraints can compute, and so can go on for ever.
        self.check_room(0)?;
        let constraint = self.graph.add_constraint(self.signature, meet);
        let (constraint, cell) = self.graph.resolve(constraint);
        self.merge(one, one_cell, constraint, cell);
        self.merge(other, other_cell, constraint, cell);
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
        let rest_cell = self.graph.cell(rest);
        let fits = if rest_cell.is_text() {
            self.graph.text_bytes(text) == self.graph.text_bytes(rest)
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

    #[inline(always)]
    fn pair_values(&mut self, old: Address, old_cell: Cell, new: Address, new_cell: Cell) {
        let features = self.signature.features_of_node(old_cell);
        if old_cell.is_laid_out_like(new_cell) {
            self.pair_slots(old, new, (0..features.len()).map(Slot::nth));
        } else {
            let slot = self.signature.known_slots(new_cell);
            self.pair_slots(old, new, features.iter().map(slot));
        }
    }

    /// `slots` are those of `new`, for each of `old` in turn.
    #[inline(always)]
    fn pair_slots(
        &mut self,
        old: Address,
        new: Address,
        slots: impl DoubleEndedIterator<Item = Slot> + ExactSizeIterator,
    ) {
        let (old_block, new_block) = (self.graph.block(old), self.graph.block(new));
        for (index, slot) in slots.enumerate().rev() {
            let (from, to) = (old + Slot::nth(index), new + slot);
            let value = self.graph.cell_in(old_block, from);
            let kept = self.graph.cell_in(new_block, to);
            if !value.is_leaf() {
                let pair = (kept.followed(to), value.followed(from));
                self.buffers.pairs.push(pair);
            } else if value == kept {
                self.graph.forward(from, to);
            } else {
                self.pair_leaf(from, value, to, kept);
            }
        }
    }

    /// Most values are leaves that say nothing new, and those need not wait for their turn.
    #[inline(always)]
    fn pair_leaf(&mut self, from: Address, leaf: Cell, to: Address, kept: Cell) {
        let (to, kept) = match kept.kind() {
            Kind::Reference => self.graph.resolve(kept.followed(to)),
            _ => (to, kept),
        };
        if kept.is_text() || kept.is_absent() || !self.signature.subsumes(leaf.ty(), kept.ty()) {
            self.buffers.pairs.push((to, from));
        } else if from.index() != to.index() {
            self.graph.forward(from, to);
            if kept.is_node() && !self.crosses(from, to) {
                self.buffers.suspects.push(to);
            }
        }
    }
}

/// Orders leaves and nodes so that one which says all that another does comes later: by type, and
/// then a deleted value, a leaf, a node.
#[inline(always)]
fn rank(cell: Cell) -> u32 {
    let form = 2 * u32::from(cell.is_node()) + u32::from(!cell.is_absent());
    cell.ty().pack() << 2 | form
}
