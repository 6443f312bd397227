//! Reading a graph without changing it. Below a leaf, reading goes on in its type's constraint.

use super::arena::Graph;
use crate::format::cell::{self, Cell, Unit};
use crate::format::signature::Signature;
use crate::ids::{Address, FeatureId, Slot, TypeId};
use crate::limits;

#[derive(Clone, Copy, Debug)]
pub struct View<'g> {
    cells: &'g [Unit],
    at: Address,
    cell: Cell,
}

impl Graph {
    #[inline(always)]
    pub fn view(&self) -> View<'_> {
        self.view_at(self.root)
    }

    #[inline(always)]
    pub fn view_at(&self, at: Address) -> View<'_> {
        View::new(&self.cells, at)
    }
}

impl<'g> View<'g> {
    #[inline(always)]
    fn new(cells: &'g [Unit], at: Address) -> Self {
        let (at, cell) = cell::resolve(cells, at);
        View { cells, at, cell }
    }

    /// The root of a type's constraint.
    #[inline(always)]
    pub fn of_type(signature: &Signature<'g>, ty: TypeId) -> Self {
        View::new(signature.constraint(ty), Address::FIRST)
    }

    #[inline(always)]
    pub fn ty(self, signature: &Signature) -> TypeId {
        signature.type_of(self.cell)
    }

    pub fn text(self) -> Option<&'g str> {
        self.cell.is_text().then(|| cell::text(self.cells, self.at))
    }

    #[inline]
    pub fn is_text(self) -> bool {
        self.cell.is_text()
    }

    /// Whether both are the same cell. Nodes read through two leaves of one type look the same.
    pub fn is(self, other: Self) -> bool {
        std::ptr::eq(self.cells, other.cells) && self.at == other.at
    }

    /// Its address, if it is one of this graph's own cells.
    #[inline]
    pub fn address_in(self, graph: &Graph) -> Option<Address> {
        std::ptr::eq(self.cells, graph.cells.as_slice()).then_some(self.at)
    }

    /// Whether it says no more than its type does.
    #[inline(always)]
    pub fn is_leaf(self) -> bool {
        self.cell.is_leaf()
    }

    #[inline(always)]
    fn open(self, signature: &Signature<'g>) -> Self {
        if self.cell.is_leaf() {
            View::of_type(signature, self.cell.ty())
        } else {
            self
        }
    }

    #[inline(always)]
    pub(super) fn is_deleted(self) -> bool {
        self.cell.is_absent()
    }

    #[inline(always)]
    pub fn get(self, signature: &Signature<'g>, feature: FeatureId) -> Option<Self> {
        self.value(signature, feature)
            .filter(|child| !child.is_deleted())
    }

    /// Like `get`, but it gives a deleted value too.
    #[inline(always)]
    pub(super) fn value(self, signature: &Signature<'g>, feature: FeatureId) -> Option<Self> {
        let node = self.open(signature);
        if !node.cell.is_node() {
            return None;
        }
        let slot = signature.slot(node.cell, feature)?;
        Some(View::new(node.cells, node.at + slot))
    }

    /// For a feature that the node lacks: what its type will demand of the value once it has it. A
    /// list of optional complements may be empty, but if it is not, its first element is optional.
    /// `None` if the type demands no more than all that have the feature.
    #[inline]
    pub fn implied(self, signature: &Signature<'g>, feature: FeatureId) -> Option<Self> {
        let introducer = signature.introducer(feature);
        let ty = signature.meet(self.ty(signature), introducer)?;
        (ty != introducer && signature.may_be_leaf(ty))
            .then(|| View::of_type(signature, ty).get(signature, feature))?
    }

    #[inline]
    pub fn follow(
        self,
        signature: &Signature<'g>,
        path: impl IntoIterator<Item = FeatureId>,
    ) -> Option<Self> {
        path.into_iter()
            .try_fold(self, |node, feature| node.get(signature, feature))
    }

    #[inline]
    pub fn children(
        self,
        signature: &Signature<'g>,
    ) -> impl DoubleEndedIterator<Item = (FeatureId, Self)> + use<'g> {
        let node = self.open(signature);
        let features = if node.cell.is_node() {
            signature.features_of_node(node.cell)
        } else {
            Default::default()
        };
        let child =
            move |(index, feature)| (feature, View::new(node.cells, node.at + Slot::nth(index)));
        features
            .iter()
            .enumerate()
            .map(child)
            .filter(|(_, child)| !child.cell.is_absent())
    }

    /// The number of a list's known elements, and the node after them.
    pub fn spine(self, signature: &Signature<'g>) -> (usize, Self) {
        let (mut length, mut end) = (0, self);
        if let Some(lists) = signature.lists() {
            while let Some(rest) = end.get(signature, lists.rest) {
                (length, end) = (length + 1, rest);
            }
        }
        (length, end)
    }

    pub fn is_null(self, signature: &Signature) -> bool {
        signature
            .lists()
            .is_some_and(|lists| signature.subsumes(lists.null, self.ty(signature)))
    }

    /// The length of a list that is known to its end.
    pub fn list_length(self, signature: &Signature<'g>) -> Option<usize> {
        let (length, end) = self.spine(signature);
        end.is_null(signature).then_some(length)
    }

    /// False only if the two cannot unify. It compares types and strings, and copies nothing.
    pub fn may_unify(self, signature: &Signature<'g>, other: Self) -> bool {
        self.agrees::<true>(signature, other, &mut { limits::MAY_UNIFY_STEPS })
    }

    /// `may_unify` for structures in which one string may stand for another.
    pub fn types_may_unify(self, signature: &Signature<'g>, other: Self) -> bool {
        self.agrees::<false>(signature, other, &mut { limits::MAY_UNIFY_STEPS })
    }

    fn agrees<const TEXTS: bool>(
        self,
        signature: &Signature<'g>,
        other: Self,
        steps: &mut usize,
    ) -> bool {
        let (own_type, other_type) = (self.ty(signature), other.ty(signature));
        let Some(meet) = signature.meet(own_type, other_type) else {
            return false;
        };
        let (own_leaf, other_leaf) = (self.is_leaf(), other.is_leaf());
        if *steps == 0
            || own_leaf && (other_leaf || meet == other_type)
            || other_leaf && meet == own_type
        {
            return true;
        }
        *steps -= 1;
        let (one, two) = (self.open(signature), other.open(signature));
        if !one.cell.is_node() || !two.cell.is_node() {
            let bytes = |text: View<'g>| cell::text_bytes(text.cells, text.at);
            return !TEXTS || !one.is_text() || !two.is_text() || bytes(one) == bytes(two);
        }
        let features = signature.features_of_node(one.cell);
        let mut index = 0;
        while index < features.len() {
            let (own_slot, other_slot) = (
                Slot::nth(index),
                signature.slot(two.cell, features.get(index)),
            );
            index += 1;
            let Some(other_slot) = other_slot else {
                continue;
            };
            let left = View::new(one.cells, one.at + own_slot);
            let right = View::new(two.cells, two.at + other_slot);
            let same_leaf = left.cell.is_leaf() && left.cell == right.cell;
            if !same_leaf && !left.agrees::<TEXTS>(signature, right, steps) {
                return false;
            }
        }
        true
    }
}
