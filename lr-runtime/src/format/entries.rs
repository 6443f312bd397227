//! The base entries, and the shapes that they share.

use super::rows::{Column, Fields, List, Pairs, Rows, Scalar, Text, tables, unpack};
#[cfg(feature = "compiler")]
use super::write::Row;
use crate::ids::{
    AffixId, EntryId, Id, OrderId, Packed, PatchId, PatternId, PlanId, ShapeId, StateId, TypeId,
};

tables! {
    Entries, EntryTables {
        /// All that a search needs of most entries, kept apart so that it stays in the cache.
        summaries: Column<EntryId, Summary>,
        rows: Rows<EntryId>,
        shapes: Rows<ShapeId>,
        /// The number of the word of each stem that takes the affixes. Empty if no stem has one.
        heads: Column<EntryId, Option<usize>>,
        /// For the last entries, which are the generic ones: the pattern that a stem has to match, if
        /// any, and the first state in the automaton of affixes.
        generics: Column<usize, u32>,
        /// Whether lookup has to ask its entries whether they are special.
        has_special: Scalar<bool>,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Summary {
    pub shape: ShapeId,
    /// Whether its stem is written otherwise than it compares.
    pub has_capitals: bool,
    /// Whether it has a head word or irregular forms of its own, or is generic.
    pub is_special: bool,
}

impl Packed for Summary {
    #[inline(always)]
    fn unpack(bits: u32) -> Self {
        Summary {
            shape: ShapeId::new(bits >> 2),
            is_special: bits & 2 != 0,
            has_capitals: bits & 1 != 0,
        }
    }

    fn pack(self) -> u32 {
        self.shape.pack() << 2 | self.is_special.pack() << 1 | self.has_capitals.pack()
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
    /// Whether it is no word itself.
    pub is_bound: bool,
}

/// A stem cut around its word with this number, the spaces going with the other words.
pub fn around_head(stem: &str, head: Option<usize>) -> [&str; 3] {
    let Some(head) = head else {
        return ["", stem, ""];
    };
    let start: usize = stem.split_inclusive(' ').take(head).map(str::len).sum();
    let (before, rest) = stem.split_at(start);
    let (word, after) = rest.split_at(rest.find(' ').unwrap_or(rest.len()));
    [before, word, after]
}

impl<'a> Entries<'a> {
    /// An entry's stem: what comes before the part that takes the affixes, that part, and the rest.
    #[inline]
    pub fn parts(&self, entry: EntryId) -> [&'a str; 3] {
        let head = (!self.heads.is_empty()).then(|| self.heads.get(entry));
        around_head(self.get(entry).stem.as_str(), head.flatten())
    }

    /// How many entries are not generic.
    #[inline]
    pub fn listed(&self) -> usize {
        self.summaries.len() - self.generics.len() / 2
    }

    pub fn generics(
        &self,
    ) -> impl Iterator<Item = (EntryId, (Option<PatternId>, OrderId))> + use<'a> {
        (self.listed()..)
            .map(EntryId::from_index)
            .zip(Pairs::of(self.generics.units()))
    }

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
        let base = |&[ty, patch, plan, flags]: &[_; 4]| Base {
            ty: unpack(ty),
            patch: unpack(patch),
            plan: unpack(plan),
            may_recur: unpack::<u32>(flags) & 1 != 0,
            is_bound: unpack::<u32>(flags) & 2 != 0,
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

    pub fn push_generic(&mut self, pattern: Option<PatternId>, order: OrderId) {
        self.generics.push(pattern.pack());
        self.generics.push(order.pack());
    }

    pub fn push_shape(&mut self, start: StateId, bases: &[Base]) {
        let add = |row: Row, base: &Base| {
            row.value(base.ty)
                .value(base.patch)
                .value(base.plan)
                .value(base.is_bound.pack() << 1 | base.may_recur.pack())
        };
        self.shapes.push(&bases.iter().fold(Row::of([start]), add));
    }
}
