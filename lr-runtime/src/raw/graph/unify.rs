//! Unification in place. After a failure the graph is good only for finding out what went wrong.
//!
//! Every node already satisfies the constraint of its type. So a constraint is unified in only
//! where a node gets a type that neither side had, and a leaf meets a more specific node for free.

use super::Graph;
use crate::raw::cell::{self, LEAF, NODE, NONE, TEXT};
use crate::raw::signature::{Signature, TOP};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Failure {
    /// The values at these two addresses exclude each other.
    Clash(u32, u32),
    Cycle,
    /// No lists can satisfy the append whose whole is at this address.
    Append(u32),
    /// The constraint of this type is needed, and the compiler has not made it yet.
    Unfinished(u32),
    /// The structure outgrew `MOST_CELLS`; it may well be consistent.
    TooLarge,
    #[default]
    Other,
}

/// The size at which a structure stops growing through appends and type constraints.
pub(super) const MOST_CELLS: u32 = 1 << 24;

pub struct Unifier<'s> {
    pub signature: &'s Signature<'s>,
    pub graph: Graph,
    /// Why the last operation that failed did so.
    pub failure: Failure,
    pairs: Vec<(u32, u32)>,
    /// The nodes that have been merged with one that lacked some of their features. Merging nodes
    /// with the same features closes no cycle, so any new one passes through one of these.
    pub suspects: Vec<u32>,
}

impl<'s> Unifier<'s> {
    pub fn new(signature: &'s Signature<'s>, graph: Graph) -> Self {
        Unifier {
            signature,
            graph,
            failure: Failure::Other,
            pairs: Vec::new(),
            suspects: Vec::new(),
        }
    }

    #[cold]
    pub fn fail<T>(&mut self, failure: Failure) -> Option<T> {
        self.failure = failure;
        self.pairs.clear();
        self.suspects.clear();
        None
    }

    #[inline(always)]
    pub fn type_at(&self, at: u32) -> u32 {
        self.signature.type_of(self.graph.resolve(at).1)
    }

    /// Adds a node that says nothing.
    pub fn fresh(&mut self) -> u32 {
        self.graph.push(cell::leaf(TOP))
    }

    /// Makes the node at `at` be of type `ty` too.
    #[inline]
    pub fn narrow(&mut self, at: u32, ty: u32) -> Option<()> {
        if self.signature.subsumes(ty, self.type_at(at)) {
            return Some(());
        }
        let leaf = self.graph.push(cell::leaf(ty));
        self.unify(at, leaf)
    }

    pub fn bind_text(&mut self, at: u32, text: &str) -> Option<()> {
        let text = cell::push_text(&mut self.graph.cells, text);
        self.unify(at, text)
    }

    /// The value of `feature` at a node, which gets the type that the feature implies.
    #[inline]
    pub fn descend(&mut self, at: u32, feature: u32) -> Option<u32> {
        let (node, value) = self.graph.resolve(at);
        if cell::kind(value) == NODE {
            let slot = self.signature.slot(value, feature);
            if slot != 0 {
                return Some(node + slot);
            }
        }
        self.narrow_and_descend(node, feature)
    }

    fn narrow_and_descend(&mut self, at: u32, feature: u32) -> Option<u32> {
        self.narrow(at, self.signature.introducer(feature))?;
        match self.graph.child(self.signature, at, feature) {
            Some(child) => Some(child),
            None if self.signature.constraints.row(self.type_at(at)).is_empty() => {
                self.fail(Failure::Unfinished(self.type_at(at)))
            }
            None => self.fail(Failure::Other),
        }
    }

    pub fn descend_path(&mut self, at: u32, path: impl IntoIterator<Item = u32>) -> Option<u32> {
        path.into_iter()
            .try_fold(at, |at, feature| self.descend(at, feature))
    }

    /// Makes two nodes one. Appends are not woken and cycles not looked for: `settle` does that.
    pub fn unify(&mut self, one: u32, other: u32) -> Option<()> {
        if self.pairs.capacity() == 0 {
            self.pairs.reserve(96);
            self.suspects.reserve(96);
        }
        self.unify_pair(one, other)?;
        while let Some((one, other)) = self.pairs.pop() {
            self.unify_pair(one, other)?;
        }
        Some(())
    }

    /// Wakes the appends and refuses a cycle.
    pub fn settle(&mut self) -> Option<()> {
        self.wake()?;
        if !self.suspects.is_empty() && self.graph.reaches_cycle(self.signature, &mut self.suspects)
        {
            return self.fail(Failure::Cycle);
        }
        Some(())
    }

    #[inline(always)]
    fn unify_pair(&mut self, one: u32, other: u32) -> Option<()> {
        let (one, one_value) = self.graph.resolve(one);
        let (other, other_value) = self.graph.resolve(other);
        if one == other {
            return Some(());
        }
        if cell::kind(one_value) == TEXT || cell::kind(other_value) == TEXT {
            return self.unify_text(one, one_value, other, other_value);
        }
        let (one_type, other_type) = (cell::type_of(one_value), cell::type_of(other_value));
        let meet = self.signature.meet(one_type, other_type);
        if meet == NONE {
            return self.fail(Failure::Clash(one, other));
        }
        let (one_is_node, other_is_node) = (
            cell::kind(one_value) == NODE,
            cell::kind(other_value) == NODE,
        );
        if one_is_node && meet == one_type {
            self.merge(other, other_value, one, one_value);
        } else if other_is_node && meet == other_type {
            self.merge(one, one_value, other, other_value);
        } else if !one_is_node && !other_is_node && self.may_stay_leaf(meet) {
            self.graph.set(
                one,
                if one_value == other_value {
                    one_value
                } else {
                    cell::leaf(meet)
                },
            );
            self.graph.forward(other, one);
        } else {
            if self.signature.constraints.row(meet).is_empty() {
                return self.fail(Failure::Unfinished(meet));
            }
            // Type constraints can compute, and so can go on for ever.
            if self.graph.end() > MOST_CELLS {
                return self.fail(Failure::TooLarge);
            }
            let constraint = self.graph.push_constraint(self.signature, meet);
            let (constraint, value) = self.graph.resolve(constraint);
            self.merge(one, one_value, constraint, value);
            self.merge(other, other_value, constraint, value);
        }
        Some(())
    }

    /// A type whose constraint is yet to be made may: the compiler then makes it and tries again.
    #[inline(always)]
    fn may_stay_leaf(&self, ty: u32) -> bool {
        !self.signature.has_appends(ty)
    }

    fn unify_text(&mut self, one: u32, one_value: u32, other: u32, other_value: u32) -> Option<()> {
        let (text, rest, rest_value) = if cell::kind(one_value) == TEXT {
            (one, other, other_value)
        } else {
            (other, one, one_value)
        };
        let cells = &self.graph.cells;
        let fits = match cell::kind(rest_value) {
            TEXT => {
                cell::text_cells(cells, text as usize) == cell::text_cells(cells, rest as usize)
            }
            LEAF => self
                .signature
                .subsumes(cell::type_of(rest_value), self.signature.built_ins.string),
            _ => false,
        };
        if !fits {
            return self.fail(Failure::Clash(one, other));
        }
        self.graph.forward(rest, text);
        Some(())
    }

    /// Forwards `old` to `new`, whose type is under its own, and pairs off their values.
    #[inline(always)]
    fn merge(&mut self, old: u32, old_value: u32, new: u32, new_value: u32) {
        self.graph.forward(old, new);
        if cell::kind(old_value) == NODE {
            self.pair_values(old, old_value, new, new_value);
        }
        let same_features = old_value as u16 == new_value as u16;
        if !same_features && cell::kind(new_value) == NODE {
            self.suspects.push(new);
        }
    }

    fn pair_values(&mut self, old: u32, old_value: u32, new: u32, new_value: u32) {
        let signature = self.signature;
        let features = signature.features_of_node(old_value);
        let cells = self.graph.cells.as_mut_slice();
        let mut index = features.len();
        while index > 0 {
            let from = old + index as u32;
            index -= 1;
            let to = new + signature.slot(new_value, cell::read(features[index]));
            // Most pairs are the same leaf twice, which needs no look at the hierarchy.
            let value = cell::read(cells[from as usize]);
            if cell::kind(value) == LEAF && value == cell::read(cells[to as usize]) {
                cells[from as usize] = cell::write(cell::reference(from, to));
            } else {
                self.pairs.push((to, from));
            }
        }
    }
}
