//! Reading a graph without changing it. Below a leaf, reading goes on in its type's constraint.

use crate::raw::cell::{self, Cell, NONE};
use crate::raw::signature::Signature;

#[derive(Clone, Copy, Debug)]
pub struct View<'g> {
    cells: &'g [Cell],
    at: u32,
    value: u32,
}

/// The pairs of nodes that `may_unify` looks at before it gives the benefit of the doubt.
const QUICK_CHECK_STEPS: u32 = 400;

impl<'g> View<'g> {
    #[inline(always)]
    pub fn new(cells: &'g [Cell], at: u32) -> Self {
        let (at, value) = cell::resolve(cells, at);
        View { cells, at, value }
    }

    #[inline(always)]
    pub fn ty(self, signature: &Signature) -> u32 {
        signature.type_of(self.value)
    }

    pub fn text(self) -> Option<&'g str> {
        (cell::kind(self.value) == cell::TEXT).then(|| cell::text(self.cells, self.at as usize))
    }

    /// Whether both are the same cell. Nodes read through two leaves of one type look the same.
    pub fn is(self, other: Self) -> bool {
        std::ptr::eq(self.cells, other.cells) && self.at == other.at
    }

    /// Its address, if it is one of these cells.
    pub fn address_in(self, cells: &[Cell]) -> Option<u32> {
        std::ptr::eq(self.cells, cells).then_some(self.at)
    }

    /// Whether it says no more than its type does.
    pub fn is_leaf(self) -> bool {
        cell::kind(self.value) == cell::LEAF
    }

    #[inline(always)]
    fn open(self, signature: &Signature<'g>) -> Self {
        if cell::kind(self.value) == cell::LEAF {
            View::new(signature.constraints.row(cell::type_of(self.value)), 0)
        } else {
            self
        }
    }

    #[inline]
    pub fn get(self, signature: &Signature<'g>, feature: u32) -> Option<Self> {
        let node = self.open(signature);
        if cell::kind(node.value) != cell::NODE {
            return None;
        }
        let slot = signature.slot(node.value, feature);
        let child = View::new(node.cells, node.at + slot);
        (slot != 0 && child.value != cell::ABSENT).then_some(child)
    }

    pub fn follow(
        self,
        signature: &Signature<'g>,
        path: impl IntoIterator<Item = u32>,
    ) -> Option<Self> {
        path.into_iter()
            .try_fold(self, |node, feature| node.get(signature, feature))
    }

    #[inline]
    pub fn children(
        self,
        signature: &Signature<'g>,
    ) -> impl DoubleEndedIterator<Item = (u32, Self)> + use<'g> {
        let node = self.open(signature);
        let features = match cell::kind(node.value) {
            cell::NODE => signature.features_of_node(node.value),
            _ => &[],
        };
        features
            .iter()
            .enumerate()
            .map(move |(slot, &feature)| {
                (
                    cell::read(feature),
                    View::new(node.cells, node.at + 1 + slot as u32),
                )
            })
            .filter(|(_, child)| child.value != cell::ABSENT)
    }

    /// The known elements of a list, and the node after them.
    pub fn spine(self, signature: &Signature<'g>) -> (u32, Self) {
        let (mut length, mut end) = (0, self);
        while signature.built_ins.rest != NONE
            && let Some(rest) = end.get(signature, signature.built_ins.rest)
        {
            (length, end) = (length + 1, rest);
        }
        (length, end)
    }

    pub fn is_null(self, signature: &Signature) -> bool {
        signature.built_ins.null != NONE
            && signature.subsumes(signature.built_ins.null, self.ty(signature))
    }

    /// False only if the two cannot unify. It compares types and copies nothing.
    pub fn may_unify(self, signature: &Signature<'g>, other: Self) -> bool {
        self.agrees(signature, other, &mut { QUICK_CHECK_STEPS })
    }

    fn agrees(self, signature: &Signature<'g>, other: Self, steps: &mut u32) -> bool {
        let (own_type, other_type) = (self.ty(signature), other.ty(signature));
        let meet = signature.meet(own_type, other_type);
        if meet == NONE {
            return false;
        }
        let (own_leaf, other_leaf) = (self.is_leaf(), other.is_leaf());
        if *steps == 0
            || own_leaf && (other_leaf || meet == other_type)
            || other_leaf && meet == own_type
        {
            return true;
        }
        *steps -= 1;
        let (one, two) = (self.open(signature), other.open(signature));
        if cell::kind(one.value) != cell::NODE || cell::kind(two.value) != cell::NODE {
            return one
                .text()
                .zip(two.text())
                .is_none_or(|(own, theirs)| own == theirs);
        }
        let features = signature.features_of_node(one.value);
        let mut index = 0;
        while index < features.len() {
            let slot = signature.slot(two.value, cell::read(features[index]));
            index += 1;
            if slot == 0 {
                continue;
            }
            let (left, right) = (
                View::new(one.cells, one.at + index as u32),
                View::new(two.cells, two.at + slot),
            );
            let same_leaf = left.value == right.value && cell::kind(left.value) == cell::LEAF;
            if !same_leaf && !left.agrees(signature, right, steps) {
                return false;
            }
        }
        true
    }
}
