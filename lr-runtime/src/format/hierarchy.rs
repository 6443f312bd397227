//! The type hierarchy. Each type comes after its supertypes, so the meet of two types is the first
//! of their common descendants.

use std::collections::BinaryHeap;

use super::rows::{List, Rows, tables, unpack};
use crate::ids::{Id, Packed, TypeId};

tables! {
    Hierarchy, HierarchyTables {
        /// For each type a bit set, itself included, that starts at the unit with its own bit.
        descendants: Rows<TypeId>,
        parents: Rows<TypeId>,
    }
}

const BITS: usize = 32;

impl<'a> Hierarchy<'a> {
    pub fn count(&self) -> usize {
        self.parents.count()
    }

    pub fn parents(&self, ty: TypeId) -> List<'a, TypeId> {
        self.parents.list(ty)
    }

    /// Whether `specific` is `general` or a type under it.
    #[inline(always)]
    pub fn subsumes(&self, general: TypeId, specific: TypeId) -> bool {
        let (above, below) = (general.index(), specific.index());
        if below <= above {
            return below == above;
        }
        self.descendants.bits(general, below / BITS - above / BITS) >> (below % BITS) & 1 != 0
    }

    #[inline(always)]
    pub fn meet(&self, one: TypeId, other: TypeId) -> Option<TypeId> {
        let (early, late) = if one.pack() <= other.pack() {
            (one, other)
        } else {
            (other, one)
        };
        if self.subsumes(early, late) {
            Some(late)
        } else {
            self.first_common_descendant(early, late)
        }
    }

    fn first_common_descendant(&self, early: TypeId, late: TypeId) -> Option<TypeId> {
        let (wide, narrow) = (self.descendants.row(early), self.descendants.row(late));
        let skipped = late.index() / BITS - early.index() / BITS;
        let mut at = 0;
        while at < narrow.len() && skipped + at < wide.len() {
            let common = unpack::<u32>(wide[skipped + at]) & unpack::<u32>(narrow[at]);
            if common != 0 {
                return Some(type_at(late.index() / BITS + at, common));
            }
            at += 1;
        }
        None
    }

    /// The most specific type above both.
    pub fn join(&self, one: TypeId, other: TypeId) -> TypeId {
        // Ancestors are taken from the highest number down, so the first common one is the least.
        let (mut candidate, below) = (one.min(other), one.max(other));
        let mut waiting = BinaryHeap::new();
        while !self.subsumes(candidate, below) {
            waiting.extend(self.parents(candidate).iter());
            let tried = candidate;
            while candidate == tried {
                candidate = waiting.pop().unwrap_or(TypeId::TOP);
            }
        }
        candidate
    }

    /// A type and all types under it, in ascending order.
    pub fn below(&self, ty: TypeId) -> impl Iterator<Item = TypeId> + use<'a> {
        let units = self
            .descendants
            .list::<u32>(ty)
            .iter()
            .zip(ty.index() / BITS..);
        units.flat_map(|(mut bits, unit)| {
            std::iter::from_fn(move || {
                let found = (bits != 0).then(|| type_at(unit, bits))?;
                bits &= bits - 1;
                Some(found)
            })
        })
    }

    /// Whether no type is under it.
    pub fn is_species(&self, ty: TypeId) -> bool {
        matches!(self.descendants.row(ty), [only] if unpack::<u32>(*only).is_power_of_two())
    }

    pub fn species(&self, ty: TypeId) -> impl Iterator<Item = TypeId> + use<'_, 'a> {
        self.below(ty).filter(|&each| self.is_species(each))
    }
}

/// The type of the lowest bit in one unit of a set.
#[inline(always)]
fn type_at(unit: usize, bits: u32) -> TypeId {
    TypeId::from_index(unit * BITS + bits.trailing_zeros() as usize)
}

#[cfg(feature = "compiler")]
impl HierarchyTables {
    /// Takes the parents of each type, which all come before it.
    pub fn new(parents: &[Vec<TypeId>]) -> Self {
        use super::write::{Row, Table};
        let mut sets: Vec<Vec<u32>> = (0..parents.len())
            .map(|ty| vec![1 << (ty % BITS)])
            .collect();
        let mut descendants = Table::with_rows(parents.len());
        for ty in (0..parents.len()).rev() {
            let own = std::mem::take(&mut sets[ty]);
            for parent in &parents[ty] {
                debug_assert!(parent.index() < ty);
                let (set, skipped) = (&mut sets[parent.index()], ty / BITS - parent.index() / BITS);
                set.resize(set.len().max(skipped + own.len()), 0);
                for (theirs, bits) in set[skipped..].iter_mut().zip(&own) {
                    *theirs |= bits;
                }
            }
            descendants.set(TypeId::from_index(ty), &Row::of(own));
        }
        let parents = parents
            .iter()
            .map(|row| Row::of(row.iter().copied()))
            .collect();
        HierarchyTables {
            descendants,
            parents,
        }
    }
}
