//! Takes the stems and irregular forms, gives the hash table in which lookup finds them.

use lr_runtime::raw::cell::NONE;
use lr_runtime::raw::spelling::{form_hash, normalize};
use rustc_hash::FxHashMap;

use super::table::Row;
use crate::affixes::Affixes;
use crate::method::shapes::ShapedEntry;

/// As `lr_runtime::raw::spelling::Record`, with numbers of records in place of their offsets.
#[derive(Default)]
struct Record {
    text: String,
    entries: Vec<[u32; 2]>,
    irregular_stems: Vec<[u32; 2]>,
    irregular_forms: Vec<[u32; 2]>,
}

#[derive(Default)]
struct Records {
    list: Vec<Record>,
    numbers: FxHashMap<String, usize>,
}

impl Records {
    fn number(&mut self, text: &str) -> usize {
        *self.numbers.entry(text.to_owned()).or_insert_with(|| {
            self.list.push(Record {
                text: text.to_owned(),
                ..Record::default()
            });
            self.list.len() - 1
        })
    }
}

/// The slots and the records. `orders` has each shape's first state in the affix automaton.
pub fn index(
    entries: &[ShapedEntry],
    orders: &[u32],
    affixes: &Affixes,
    fold_case: bool,
) -> (Row, Row) {
    let mut records = Records::default();
    for (id, entry) in (0..).zip(entries) {
        let stem = records.number(&normalize(&entry.stem, fold_case));
        records.list[stem].entries.push([id, orders[entry.shape]]);
    }
    for (id, affix) in (0..).zip(&affixes.affixes) {
        for (stem, form) in &affix.irregulars {
            let (stem, form) = (records.number(stem), records.number(form));
            records.list[stem].irregular_forms.push([id, form as u32]);
            records.list[form].irregular_stems.push([id, stem as u32]);
        }
    }
    let size = |record: &Record| {
        let pairs =
            record.entries.len() + record.irregular_stems.len() + record.irregular_forms.len();
        (4 + record.text.len().div_ceil(4) + 2 * pairs) as u32
    };
    let offsets: Vec<u32> = records
        .list
        .iter()
        .scan(0, |end, record| {
            Some(std::mem::replace(end, *end + size(record)))
        })
        .collect();

    // Most of what lookup asks for is no stem, and a sparse table says so in one probe.
    let mut slots = vec![[0, NONE]; (records.list.len() * 2 + 1).next_power_of_two()];
    let mut data = Row::default();
    for (record, &offset) in records.list.iter().zip(&offsets) {
        let hash = form_hash(record.text.as_bytes());
        let mut slot = hash as usize % slots.len();
        while slots[slot][1] != NONE {
            slot = (slot + 1) % slots.len();
        }
        slots[slot] = [hash, offset];
        data = data
            .text(&record.text)
            .list(record.entries.as_flattened().iter().copied());
        for rows in [&record.irregular_stems, &record.irregular_forms] {
            data = data.list(
                rows.iter()
                    .flat_map(|&[affix, other]| [affix, offsets[other as usize]]),
            );
        }
    }
    (Row::of(slots.into_flattened()), data)
}
