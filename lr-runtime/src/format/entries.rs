//! The base entries, and the shapes that they share.

use super::rows::{Column, Fields, List, Rows, Text, tables, unpack};
#[cfg(feature = "compiler")]
use super::write::Row;
use crate::ids::{AffixId, EntryId, Packed, PatchId, PlanId, ShapeId, StateId, TypeId};

tables! {
    Entries, EntryTables {
        /// All that a search needs of most entries, kept apart so that it stays in the cache.
        summaries: Column<EntryId, Summary>,
        rows: Rows<EntryId>,
        shapes: Rows<ShapeId>,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Summary {
    pub shape: ShapeId,
    /// Whether its stem is written otherwise than it compares.
    pub has_capitals: bool,
}

impl Packed for Summary {
    #[inline(always)]
    fn unpack(bits: u32) -> Self {
        Summary {
            shape: ShapeId::new(bits >> 1),
            has_capitals: bits & 1 != 0,
        }
    }

    fn pack(self) -> u32 {
        self.shape.pack() << 1 | self.has_capitals.pack()
    }
}

#[derive(Clone, Copy)]
pub struct EntryRow<'a> {
    pub stem: Text<'a>,
    /// The affixes whose irregular table has its stem only in another letter case.
    pub irregular_in_other_case: List<'a, AffixId>,
    strings: Fields<'a>,
}

impl<'a> EntryRow<'a> {
    /// One of the strings in which it differs from other entries of its shape.
    #[inline]
    pub fn own_string(&self, number: usize) -> Text<'a> {
        let mut strings = self.strings;
        for _ in 0..number {
            strings.text();
        }
        strings.text()
    }
}

/// One structure of a shape: the constraint of `ty`, patched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Base {
    pub ty: TypeId,
    pub patch: PatchId,
    /// `None` if the compiler has not applied the rules to this very structure.
    pub plan: Option<PlanId>,
    /// Whether rules may derive it again.
    pub may_recur: bool,
}

impl<'a> Entries<'a> {
    #[inline]
    pub fn get(&self, entry: EntryId) -> EntryRow<'a> {
        let mut row = self.rows.fields(entry);
        EntryRow {
            stem: row.text(),
            irregular_in_other_case: row.list(),
            strings: row,
        }
    }

    /// A shape's first state, and its structures.
    #[inline]
    pub fn shape(
        &self,
        shape: ShapeId,
    ) -> (StateId, impl ExactSizeIterator<Item = Base> + use<'a>) {
        let mut row = self.shapes.fields(shape);
        let start = row.value();
        let base = |&[ty, patch, plan, may_recur]: &[_; 4]| Base {
            ty: unpack(ty),
            patch: unpack(patch),
            plan: unpack(plan),
            may_recur: unpack(may_recur),
        };
        (start, row.0.as_chunks().0.iter().map(base))
    }
}

#[cfg(feature = "compiler")]
impl EntryTables {
    pub fn push(
        &mut self,
        summary: Summary,
        stem: &str,
        irregular_in_other_case: Vec<AffixId>,
        strings: &[String],
    ) {
        self.summaries.push(summary);
        let row = Row::default().text(stem).list(irregular_in_other_case);
        self.rows
            .push(&strings.iter().fold(row, |row, text| row.text(text)));
    }

    pub fn push_shape(&mut self, start: StateId, bases: &[Base]) {
        let add = |row: Row, base: &Base| {
            row.value(base.ty)
                .value(base.patch)
                .value(base.plan)
                .value(base.may_recur)
        };
        self.shapes.push(&bases.iter().fold(Row::of([start]), add));
    }
}
