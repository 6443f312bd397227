//! The index of stems and irregular forms, and the normal form in which it holds them.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::Speller;
use crate::raw::cell::{self, Cell};
use crate::raw::table::Reader;

/// What the index knows of one form.
#[derive(Clone, Copy, Default)]
pub struct Record<'a> {
    /// Pairs of an entry with this stem and its first state in the affix automaton.
    pub entries: &'a [Cell],
    /// Pairs of an affix and the record of a stem of which this is the irregular form.
    pub irregular_stems: &'a [Cell],
    /// Pairs of an affix and the record of an irregular form of this stem.
    pub irregular_forms: &'a [Cell],
}

/// The same on every target, since the compiler's machine builds the table.
#[inline]
pub fn form_hash(form: &[u8]) -> u32 {
    let mix =
        |hash: u64, word: u64| (hash.rotate_left(26) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let (words, rest) = form.as_chunks::<8>();
    let last = rest
        .iter()
        .fold(1, |word, &byte| word << 8 | u64::from(byte));
    let hash = words
        .iter()
        .fold(0, |hash, &word| mix(hash, u64::from_le_bytes(word)));
    (mix(mix(hash, last), 0) >> 32) as u32
}

pub fn normalize(form: &str, fold_case: bool) -> Cow<'_, str> {
    if form.is_ascii() {
        let folds = fold_case && form.bytes().any(|byte| byte.is_ascii_uppercase());
        return if folds {
            form.to_ascii_lowercase().into()
        } else {
            form.into()
        };
    }
    match fold_case {
        true => form.nfc().map(fold).nfc().collect::<String>().into(),
        false if is_nfc(form) => form.into(),
        false => form.nfc().collect::<String>().into(),
    }
}

/// One letter for one, whatever stands around it, so that affixes and stems fold apart.
pub fn fold(letter: char) -> char {
    match letter {
        'ς' => 'σ',
        _ => letter.to_lowercase().next().unwrap_or(letter),
    }
}

/// Folded text in ordinary lower case, in which a sigma has another shape at the end of a word.
fn with_final_sigmas(folded: &str) -> String {
    let shown = |(at, letter): (usize, char)| match letter {
        'σ' if !folded[at + letter.len_utf8()..].starts_with(char::is_alphabetic) => 'ς',
        _ => letter,
    };
    folded.char_indices().map(shown).collect()
}

/// A folded form, with as much of the stem as it still holds spelled as the entry has it.
pub fn restore_case<'f>(form: &'f str, stem: &str) -> Cow<'f, str> {
    if stem.is_ascii() && !stem.bytes().any(|byte| byte.is_ascii_uppercase()) {
        return form.into();
    }
    if !form.contains('σ') && stem.chars().all(|letter| fold(letter) == letter) {
        return form.into();
    }
    let mut ends = stem
        .char_indices()
        .map(|(at, letter)| at + letter.len_utf8())
        .rev();
    let restored = ends.find_map(|end| {
        let folded: String = stem[..end].chars().map(fold).collect();
        let at = form.find(&folded)?;
        let after = with_final_sigmas(&form[at + folded.len()..]);
        Some([&form[..at], &stem[..end], &after].concat())
    });
    restored.unwrap_or_else(|| with_final_sigmas(form)).into()
}

impl<'a> Speller<'a> {
    /// The offset of a form's record, or `NONE`.
    #[inline]
    pub fn find(&self, form: &str, hash: u32) -> u32 {
        let mask = self.form_slots.len() - 1;
        let mut slot = hash as usize & mask;
        loop {
            let [stored_hash, record] = self.form_slots[slot].map(cell::read);
            if record == cell::NONE
                || stored_hash == hash
                    && cell::text_bytes(self.form_records, record as usize) == form.as_bytes()
            {
                return record;
            }
            slot = (slot + 1) & mask;
        }
    }

    #[inline]
    pub fn record(&self, record: u32) -> Record<'a> {
        if record == cell::NONE {
            return Record::default();
        }
        let mut row = Reader(&self.form_records[record as usize..]);
        row.text_cells();
        Record {
            entries: row.list(),
            irregular_stems: row.list(),
            irregular_forms: row.list(),
        }
    }

    pub fn record_of(&self, form: &str) -> Record<'a> {
        self.record(self.find(form, form_hash(form.as_bytes())))
    }

    pub fn record_text(&self, record: u32) -> &'a str {
        cell::text(self.form_records, record as usize)
    }
}
