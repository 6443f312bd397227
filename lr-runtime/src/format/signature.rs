//! The signature: the hierarchy, the features of each type, and each type's constraint.

use super::cell::{Cell, Unit};
use super::hierarchy::Hierarchy;
use super::packing;
use super::rows::{Bytes, Column, List, Rows, Scalar, tables, unpack};
use crate::ids::{Address, FeatureId, Id, LayoutId, Slot, TypeId};

tables! {
    Signature, SignatureTables {
        hierarchy: Hierarchy,
        /// A canonical graph rooted at its first cell. Empty while the compiler has yet to make it.
        constraints: Rows<TypeId>,
        /// Whether each constraint is stored as `packing` says. Empty if none is.
        packed: Column<TypeId, bool>,
        /// The appends that wait in each constraint. No rows if no type has any.
        constraint_appends: Rows<TypeId>,
        /// The features of each layout, in ascending order.
        layouts: Rows<LayoutId>,
        /// For each layout and feature its `Slot`, or 0.
        slots: Bytes,
        /// The most general type that has each feature.
        introducers: Column<FeatureId, TypeId>,
        string: Scalar<TypeId>,
        /// The fields of `Lists`; empty if the grammar has no lists.
        list_parts: Column<usize, u32>,
    }
}

/// The types and features of which lists are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lists {
    pub list: TypeId,
    pub cons: TypeId,
    pub null: TypeId,
    pub first: FeatureId,
    pub rest: FeatureId,
}

/// `front ++ back = whole`, by address.
pub type Append = [Address; 3];

/// The hierarchy's methods are the signature's too.
impl<'a> std::ops::Deref for Signature<'a> {
    type Target = Hierarchy<'a>;

    #[inline(always)]
    fn deref(&self) -> &Hierarchy<'a> {
        &self.hierarchy
    }
}

impl<'a> Signature<'a> {
    #[inline]
    pub fn lists(&self) -> Option<Lists> {
        let &[list, cons, null, first, rest] = self.list_parts.units() else {
            return None;
        };
        Some(Lists {
            list: unpack(list),
            cons: unpack(cons),
            null: unpack(null),
            first: unpack(first),
            rest: unpack(rest),
        })
    }

    /// The type of whatever a resolved cell holds.
    #[inline(always)]
    pub fn type_of(&self, cell: Cell) -> TypeId {
        if cell.is_text() {
            self.string.get()
        } else {
            cell.ty()
        }
    }

    /// Where a node has its value of `feature`.
    #[inline(always)]
    pub fn slot(&self, node: Cell, feature: FeatureId) -> Option<Slot> {
        match self.slots.0[node.layout().index() * self.introducers.len() + feature.index()] {
            0 => None,
            slot => Some(Slot::new(slot as u32)),
        }
    }

    /// `slot` for a feature that the node is known to have, as one of a supertype.
    #[inline(always)]
    pub fn known_slot(&self, node: Cell, feature: FeatureId) -> Slot {
        self.known_slots(node)(feature)
    }

    /// `known_slot` for several features of one node.
    #[inline(always)]
    pub fn known_slots(&self, node: Cell) -> impl Fn(FeatureId) -> Slot + use<'a> {
        let slots = &self.slots.0[node.layout().index() * self.introducers.len()..];
        move |feature| {
            let slot = slots[feature.index()];
            debug_assert!(slot != 0, "a node has all the features of its supertypes");
            Slot::new(u32::from(slot))
        }
    }

    #[inline(always)]
    pub fn features_of_node(&self, node: Cell) -> List<'a, FeatureId> {
        self.layouts.list(node.layout())
    }

    /// A node's features with their slots.
    #[inline]
    pub fn slots_of(
        &self,
        node: Cell,
    ) -> impl DoubleEndedIterator<Item = (Slot, FeatureId)> + use<'a> {
        self.features_of_node(node)
            .iter()
            .enumerate()
            .map(|(index, feature)| (Slot::nth(index), feature))
    }

    /// The number of a node's features.
    #[inline(always)]
    pub fn arity(&self, node: Cell) -> usize {
        self.layouts.length(node.layout())
    }

    /// The constraint of a type that `may_be_leaf`.
    #[inline(always)]
    pub fn constraint(&self, ty: TypeId) -> &'a [Unit] {
        debug_assert!(!self.is_packed(ty));
        self.constraints.row(ty)
    }

    /// Adds the cells of any type's constraint.
    #[inline]
    pub fn write_constraint(&self, ty: TypeId, cells: &mut Vec<Unit>) {
        let row = self.constraints.row(ty);
        if self.is_packed(ty) {
            packing::unpack_into(cells, row, self.constraints.all());
        } else {
            cells.extend_from_slice(row);
        }
    }

    /// The first cell of a type's constraint.
    #[inline]
    pub fn header(&self, ty: TypeId) -> Cell {
        Cell::from_unit(self.constraints.row(ty)[0])
    }

    #[inline(always)]
    pub fn is_packed(&self, ty: TypeId) -> bool {
        !self.packed.is_empty() && self.packed.get(ty)
    }

    /// Whether one cell can stand for a type's constraint.
    #[inline(always)]
    pub fn may_be_leaf(&self, ty: TypeId) -> bool {
        !self.has_appends(ty) && !self.is_packed(ty)
    }

    /// False only while the compiler is making the constraints.
    #[inline(always)]
    pub fn has_constraint(&self, ty: TypeId) -> bool {
        self.constraints.length(ty) != 0
    }

    #[inline(always)]
    pub fn has_features(&self, ty: TypeId) -> bool {
        self.constraints.length(ty) > 1
    }

    pub fn features_of(&self, ty: TypeId) -> List<'a, FeatureId> {
        match self
            .constraints
            .row(ty)
            .first()
            .map(|&root| Cell::from_unit(root))
        {
            Some(root) if root.is_node() => self.features_of_node(root),
            _ => List::default(),
        }
    }

    pub fn feature_count(&self) -> usize {
        self.introducers.len()
    }

    pub fn introducer(&self, feature: FeatureId) -> TypeId {
        self.introducers.get(feature)
    }

    pub fn has_feature(&self, ty: TypeId, feature: FeatureId) -> bool {
        self.subsumes(self.introducer(feature), ty)
    }

    /// Whether appends wait in a type's constraint.
    #[inline(always)]
    pub fn has_appends(&self, ty: TypeId) -> bool {
        self.constraint_appends.count() != 0 && self.constraint_appends.length(ty) != 0
    }

    /// For a type that `has_appends`.
    pub fn appends_of(&self, ty: TypeId) -> impl Iterator<Item = Append> + use<'a> {
        let (appends, _) = self.constraint_appends.row(ty).as_chunks::<3>();
        appends.iter().map(|append| append.map(unpack))
    }
}

#[cfg(feature = "compiler")]
impl SignatureTables {
    pub fn set_lists(&mut self, lists: Lists) {
        use crate::ids::Packed;
        let Lists {
            list,
            cons,
            null,
            first,
            rest,
        } = lists;
        self.list_parts = [
            list.pack(),
            cons.pack(),
            null.pack(),
            first.pack(),
            rest.pack(),
        ]
        .into_iter()
        .collect();
    }

    /// Takes the layouts once all features have their introducers.
    pub fn set_layouts(&mut self, layouts: super::write::Table<LayoutId>) {
        use super::write::Writer;
        let (width, rows) = (self.introducers.reader().len(), layouts.reader());
        self.slots = vec![0; rows.count() * width];
        for layout in rows.ids() {
            for (slot, feature) in (1..=u8::MAX).zip(rows.list::<FeatureId>(layout).iter()) {
                self.slots[layout.index() * width + feature.index()] = slot;
            }
        }
        self.layouts = layouts;
    }

    /// A copy in which the constraints are packed where `may_pack` allows it and it halves them.
    pub fn packed(&self, may_pack: impl Fn(TypeId) -> bool) -> Self {
        use super::write::{Table, Writer};
        let (old, mut packer) = (self.constraints.reader(), packing::Packer::default());
        let (mut constraints, mut is_packed) =
            (Table::with_rows(old.count()), vec![false; old.count()]);
        let (candidates, others): (Vec<_>, Vec<_>) = old.ids().partition(|&ty| may_pack(ty));
        for ty in others.into_iter().chain(candidates) {
            let (cells, all) = (old.row(ty), constraints.reader().all());
            let (start, packed) = (all.len(), may_pack(ty).then(|| packer.pack(cells, all)));
            match packed.filter(|packed| 2 * packed.len() <= cells.len()) {
                Some(packed) => {
                    constraints.set(ty, &packed);
                    is_packed[ty.index()] = true;
                }
                None => {
                    constraints.set(ty, cells);
                    packer.learn(constraints.reader().all(), start);
                }
            }
        }
        let is_packed = if is_packed.contains(&true) {
            is_packed
        } else {
            Vec::new()
        };
        SignatureTables {
            constraints,
            packed: is_packed.into_iter().collect(),
            ..self.clone()
        }
    }

    /// `constraints` has its rows by now, and `constraint_appends` too if there are `appends`.
    pub fn set_constraint(&mut self, ty: TypeId, cells: &[Unit], appends: &[Append]) {
        self.constraints.set(ty, cells);
        if !appends.is_empty() {
            self.constraint_appends.set(
                ty,
                &super::write::Row::of(appends.as_flattened().iter().copied()),
            );
        }
    }
}
