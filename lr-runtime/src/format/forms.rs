//! The hash table in which lookup finds stems and irregular forms.

use super::cell::Unit;
use super::rows::{Bytes, Column, Fields, Pairs, Text, stable_hash, tables, unpack};
use crate::ids::{AffixId, EntryId, Id, OrderId, RecordId};

tables! {
    FormIndex, FormTables {
        /// For each slot its form's `tag`, or 0. Most of what lookup asks for is no stem, and these
        /// say so from a table that stays in the cache. Their number is a power of two.
        tags: Bytes,
        slots: Column<usize, RecordId>,
        /// The records one after the other. A record's id is where it starts.
        records: Column<usize, u32>,
    }
}

/// What the index knows of one form.
#[derive(Clone, Copy, Default)]
pub struct Record<'a> {
    /// The entries with this stem, each with its first state in the automaton of affixes.
    pub entries: Pairs<'a, EntryId, OrderId>,
    irregular_stems: &'a [Unit],
    irregular_forms: &'a [Unit],
}

/// A row of an irregular table, seen from its stem or from its form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IrregularRow {
    pub affix: AffixId,
    pub other: RecordId,
    /// The form as the row has it, if that is not how it compares.
    pub written: Option<RecordId>,
    /// The one entry that it is for; `None` if it is for all.
    pub owner: Option<EntryId>,
}

fn irregular_rows(units: &[Unit]) -> impl Iterator<Item = IrregularRow> {
    let row = |&[affix, other, written, owner]: &[Unit; 4]| IrregularRow {
        affix: unpack(affix),
        other: unpack(other),
        written: unpack(written),
        owner: unpack(owner),
    };
    units.as_chunks().0.iter().map(row)
}

impl<'a> Record<'a> {
    /// The rows that have this as their form.
    #[inline]
    pub fn irregular_stems(self) -> impl Iterator<Item = IrregularRow> + use<'a> {
        irregular_rows(self.irregular_stems)
    }

    /// The rows that have this as their stem.
    #[inline]
    pub fn irregular_forms(self) -> impl Iterator<Item = IrregularRow> + use<'a> {
        irregular_rows(self.irregular_forms)
    }
}

/// A part of a hash that does not choose the slot.
#[inline]
fn tag(hash: u32) -> u8 {
    hash.to_be_bytes()[0].max(1)
}

impl<'a> FormIndex<'a> {
    #[inline]
    pub fn find(&self, form: &[u8]) -> Option<RecordId> {
        let (hash, tags) = (stable_hash(form), self.tags.0);
        let mut slot = hash as usize;
        loop {
            slot &= tags.len() - 1;
            if tags[slot] == 0 {
                return None;
            }
            if tags[slot] == tag(hash) && self.text(self.slots.get(slot)).bytes() == form {
                return Some(self.slots.get(slot));
            }
            slot += 1;
        }
    }

    #[inline]
    fn fields(&self, record: RecordId) -> Fields<'a> {
        Fields(&self.records.units()[record.index()..])
    }

    #[inline]
    pub fn text(&self, record: RecordId) -> Text<'a> {
        self.fields(record).text()
    }

    #[inline]
    pub fn record(&self, record: Option<RecordId>) -> Record<'a> {
        let Some(record) = record else {
            return Record::default();
        };
        let mut row = self.fields(record);
        row.text();
        Record {
            entries: row.pairs(),
            irregular_stems: row.units(),
            irregular_forms: row.units(),
        }
    }

    pub fn record_of(&self, form: &str) -> Record<'a> {
        self.record(self.find(form.as_bytes()))
    }
}

#[cfg(feature = "compiler")]
pub use writer::FormIndexBuilder;

#[cfg(feature = "compiler")]
mod writer {
    use rustc_hash::FxHashMap;

    use super::{FormTables, tag};
    use crate::format::rows::{List, stable_hash};
    use crate::format::write::Row;
    use crate::ids::{AffixId, EntryId, Id, OrderId, Packed, RecordId};

    /// An affix, and the places in the builder of the row's other side and of its form as
    /// written, and its owner.
    type DraftRow = (AffixId, usize, Option<usize>, Option<EntryId>);

    #[derive(Default)]
    struct Draft {
        text: String,
        entries: Vec<(EntryId, OrderId)>,
        irregular_stems: Vec<DraftRow>,
        irregular_forms: Vec<DraftRow>,
    }

    impl Draft {
        fn row(&self, id_of: impl Fn(usize) -> RecordId) -> Row {
            let pack = |&(affix, other, written, owner): &DraftRow| {
                [
                    affix.pack(),
                    id_of(other).pack(),
                    written.map(&id_of).pack(),
                    owner.pack(),
                ]
            };
            Row::default()
                .text(&self.text)
                .pairs(self.entries.iter().copied())
                .list(self.irregular_stems.iter().flat_map(pack))
                .list(self.irregular_forms.iter().flat_map(pack))
        }
    }

    /// Takes forms as they compare.
    #[derive(Default)]
    pub struct FormIndexBuilder {
        drafts: Vec<Draft>,
        places: FxHashMap<String, usize>,
    }

    impl FormIndexBuilder {
        fn place(&mut self, text: &str) -> usize {
            *self.places.entry(text.to_owned()).or_insert_with(|| {
                self.drafts.push(Draft {
                    text: text.to_owned(),
                    ..Draft::default()
                });
                self.drafts.len() - 1
            })
        }

        pub fn add_entry(&mut self, stem: &str, entry: EntryId, order: OrderId) {
            let stem = self.place(stem);
            self.drafts[stem].entries.push((entry, order));
        }

        pub fn add_irregular(
            &mut self,
            affix: AffixId,
            stem: &str,
            form: &str,
            written: &str,
            owner: Option<EntryId>,
        ) {
            let written = (written != form).then(|| self.place(written));
            let (stem, form) = (self.place(stem), self.place(form));
            self.drafts[stem]
                .irregular_forms
                .push((affix, form, written, owner));
            self.drafts[form]
                .irregular_stems
                .push((affix, stem, written, owner));
        }

        /// Lets analysis find a stem of which the affix's patterns make `form`.
        pub fn add_regular(&mut self, affix: AffixId, stem: &str, form: &str) {
            let (stem, form) = (self.place(stem), self.place(form));
            self.drafts[form]
                .irregular_stems
                .push((affix, stem, None, None));
        }

        pub fn finish(self) -> FormTables {
            let (mut ids, mut end) = (Vec::new(), 0);
            for draft in &self.drafts {
                ids.push(RecordId::from_index(end));
                end += draft.row(|_| RecordId::default()).len();
            }
            let count = (self.drafts.len() * 2 + 1).next_power_of_two();
            let (mut tags, mut slots) = (vec![0; count], vec![RecordId::default(); count]);
            let mut records = Vec::with_capacity(end);
            for (draft, &id) in self.drafts.iter().zip(&ids) {
                let hash = stable_hash(draft.text.as_bytes());
                let mut slot = hash as usize % count;
                while tags[slot] != 0 {
                    slot = (slot + 1) % count;
                }
                (tags[slot], slots[slot]) = (tag(hash), id);
                records.extend_from_slice(&draft.row(|place| ids[place]));
            }
            FormTables {
                tags,
                slots: slots.into_iter().collect(),
                records: List::of(&records).iter().collect(),
            }
        }
    }
}
