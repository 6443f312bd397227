//! The type hierarchy, appropriateness and type constraints, read in place.
//!
//! Types are numbered so that each comes after its supertypes. The meet of two types is then the
//! first of their common descendants.

use super::cell::{self, Cell, NONE};
use super::table::{Rows, numbers};

pub const TOP: u32 = 0;

/// The types and features that strings and lists rely on; `NONE` where a grammar has no lists.
#[derive(Clone, Copy, Debug)]
pub struct BuiltIns {
    pub string: u32,
    pub list: u32,
    pub cons: u32,
    pub null: u32,
    pub first: u32,
    pub rest: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Signature<'a> {
    /// For each type a bit set, itself included, that starts at the cell with its own bit.
    pub descendants: Rows<'a>,
    pub parents: Rows<'a>,
    /// For each type, a canonical graph rooted at 0. Empty while the compiler has yet to make it.
    pub constraints: Rows<'a>,
    /// For each type, the appends that wait in its constraint. No rows if no type has any.
    pub constraint_appends: Rows<'a>,
    /// The distinct sets of features that types have, each in ascending order.
    pub layouts: Rows<'a>,
    /// For each layout and feature, the distance from a node to that feature's cell, or 0.
    pub slots: &'a [u8],
    /// For each feature, the type that introduces it.
    pub introducers: &'a [Cell],
    pub built_ins: BuiltIns,
}

impl<'a> Signature<'a> {
    /// Whether `specific` is `general` or a type under it.
    #[inline(always)]
    pub fn subsumes(&self, general: u32, specific: u32) -> bool {
        if specific <= general {
            return specific == general;
        }
        let [start, length] = self.descendants.index[general as usize];
        let at = (specific >> 5) - (general >> 5);
        at < cell::read(length)
            && cell::read(self.descendants.data[(cell::read(start) + at) as usize])
                >> (specific & 31)
                & 1
                != 0
    }

    /// The meet of two types, or `NONE`.
    #[inline(always)]
    pub fn meet(&self, one: u32, other: u32) -> u32 {
        let (early, late) = if one <= other {
            (one, other)
        } else {
            (other, one)
        };
        if self.subsumes(early, late) {
            late
        } else {
            self.first_common_descendant(early, late)
        }
    }

    fn first_common_descendant(&self, early: u32, late: u32) -> u32 {
        let (wide, narrow) = (self.descendants.row(early), self.descendants.row(late));
        let skipped = ((late >> 5) - (early >> 5)) as usize;
        let mut at = 0;
        while at < narrow.len() && skipped + at < wide.len() {
            let common = cell::read(wide[skipped + at]) & cell::read(narrow[at]);
            if common != 0 {
                return ((late >> 5) + at as u32) * 32 + common.trailing_zeros();
            }
            at += 1;
        }
        NONE
    }

    /// The most specific type above both.
    pub fn join(&self, one: u32, other: u32) -> u32 {
        // Ancestors are taken from the highest number down, so the first common one is the least.
        let (mut candidate, below) = (one.min(other), one.max(other));
        let mut waiting = std::collections::BinaryHeap::new();
        while !self.subsumes(candidate, below) {
            waiting.extend(numbers(self.parents.row(candidate)));
            let tried = candidate;
            while candidate == tried {
                candidate = waiting.pop().unwrap_or(TOP);
            }
        }
        candidate
    }

    /// A type and all types under it, in ascending order.
    pub fn below(&self, ty: u32) -> impl Iterator<Item = u32> + use<'a> {
        let cells = numbers(self.descendants.row(ty)).zip(ty >> 5..);
        cells.flat_map(|(mut bits, at)| {
            std::iter::from_fn(move || {
                let bit = (bits != 0).then(|| bits.trailing_zeros())?;
                bits &= bits - 1;
                Some(at * 32 + bit)
            })
        })
    }

    pub fn is_species(&self, ty: u32) -> bool {
        matches!(self.descendants.row(ty), [only] if cell::read(*only).is_power_of_two())
    }

    pub fn species(&self, ty: u32) -> impl Iterator<Item = u32> + use<'_, 'a> {
        self.below(ty).filter(|&each| self.is_species(each))
    }

    /// The type of whatever a resolved cell holds.
    #[inline(always)]
    pub fn type_of(&self, value: u32) -> u32 {
        if cell::kind(value) == cell::TEXT {
            self.built_ins.string
        } else {
            cell::type_of(value)
        }
    }

    /// The distance from a node to its value of `feature`, or 0.
    #[inline(always)]
    pub fn slot(&self, node: u32, feature: u32) -> u32 {
        self.slots[cell::layout_of(node) as usize * self.introducers.len() + feature as usize]
            as u32
    }

    #[inline(always)]
    pub fn features_of_node(&self, node: u32) -> &'a [Cell] {
        self.layouts.row(cell::layout_of(node))
    }

    #[inline(always)]
    pub fn arity(&self, node: u32) -> u32 {
        cell::read(self.layouts.index[cell::layout_of(node) as usize][1])
    }

    pub fn features_of(&self, ty: u32) -> &'a [Cell] {
        match self
            .constraints
            .row(ty)
            .first()
            .map(|&root| cell::read(root))
        {
            Some(root) if cell::kind(root) == cell::NODE => self.features_of_node(root),
            _ => &[],
        }
    }

    pub fn introducer(&self, feature: u32) -> u32 {
        cell::read(self.introducers[feature as usize])
    }

    pub fn has_feature(&self, ty: u32, feature: u32) -> bool {
        self.subsumes(self.introducer(feature), ty)
    }

    /// Whether a structure of this type must be written out, since appends wait in it.
    #[inline(always)]
    pub fn has_appends(&self, ty: u32) -> bool {
        self.constraint_appends.count() != 0 && !self.constraint_appends.row(ty).is_empty()
    }
}
