//! Takes the affixes, gives the tables by which the runtime applies and undoes them.

use std::collections::BTreeSet;

use lr_runtime::internal::format::forms::FormIndexBuilder;
use lr_runtime::internal::format::spelling::{self, Side, SpellerTables};
use lr_runtime::internal::format::write::{Row, Value};
use lr_runtime::internal::ids::{AffixId, Id, PatternId};
use lr_runtime::internal::spelling::is_joining;

use super::affixes::Affixes;
use crate::model::{Letter, Pattern, Settings};

/// Enough to generate forms. What analysis needs of the entries and the automaton is added later.
pub fn speller<'s>(
    affixes: &Affixes,
    settings: &Settings,
    stems: impl Iterator<Item = &'s str>,
) -> SpellerTables {
    let mut tables = SpellerTables {
        rule_affixes: affixes.of_rule.iter().copied().collect(),
        forms: affixes.irregular_index().finish(),
        fold_case: Value(settings.fold_case),
        every_pattern_counts: Value(settings.every_pattern_counts),
        most_rules: Value(settings.max_spelling_rules),
        ..SpellerTables::default()
    };
    for letters in &affixes.letter_sets {
        tables.push_letter_set(letters.iter().copied());
    }
    let has_joining_letters = has_joining_letters(affixes, stems);
    let mut users: Vec<BTreeSet<AffixId>> = Vec::new();
    let mut buckets = vec![BTreeSet::new(); Side::BUCKETS];
    for (id, affix) in affixes.affixes.with_ids() {
        // A circumfix is undone from its suffix.
        let outer_side = if affix.suffixes.is_empty() {
            Side::Prefix
        } else {
            Side::Suffix
        };
        let mut add = |side, pattern: &Pattern| -> PatternId {
            // A prefix can also merge with a letter that comes after it, which may be any.
            let may_merge = affixes.has_letter(pattern, is_joining)
                || side == Side::Prefix && has_joining_letters;
            let stored = tables.add_pattern(
                side,
                may_merge,
                &letters(&pattern.from),
                &letters(&pattern.to),
            );
            users.resize(tables.patterns.count(), BTreeSet::new());
            if side == outer_side {
                users[stored.index()].insert(id);
                for byte in outer_bytes(affixes, side, pattern, may_merge) {
                    buckets[side.bucket(byte)].insert(stored);
                }
            }
            stored
        };
        let prefixes: Vec<_> = affix
            .prefixes
            .iter()
            .map(|each| add(Side::Prefix, each))
            .collect();
        let suffixes: Vec<_> = affix
            .suffixes
            .iter()
            .map(|each| add(Side::Suffix, each))
            .collect();
        tables.push_affix(&prefixes, &suffixes);
    }
    tables.pattern_users = users.into_iter().map(Row::of).collect();
    tables.buckets = buckets.into_iter().map(Row::of).collect();
    let rows = affixes.affixes.iter().flat_map(|affix| &affix.irregulars);
    tables.most_irregular_words = Value(
        rows.map(|row| row.form.split(' ').count())
            .max()
            .unwrap_or(0),
    );
    tables
}

impl Affixes {
    /// An index of forms that has the irregular ones, and no entry yet.
    pub fn irregular_index(&self) -> FormIndexBuilder {
        let mut index = FormIndexBuilder::default();
        for (id, affix) in self.affixes.with_ids() {
            for row in &affix.irregulars {
                index.add_irregular(id, &row.stem, &row.form, &row.written);
            }
        }
        index
    }
}

/// Whether any form can have a letter that NFC would merge with a new one before it.
fn has_joining_letters<'s>(affixes: &Affixes, mut stems: impl Iterator<Item = &'s str>) -> bool {
    stems.any(|stem| stem.contains(is_joining))
        || affixes.affixes.iter().any(|affix| {
            affix
                .irregulars
                .iter()
                .any(|row| row.form.contains(is_joining))
                || affix
                    .patterns()
                    .any(|pattern| affixes.has_letter(pattern, is_joining))
        })
}

fn letters(written: &[Letter]) -> Vec<spelling::Letter> {
    let stored = |letter: &Letter| match *letter {
        Letter::Exactly(letter) => spelling::Letter::Exactly(letter),
        Letter::Variable(set) => spelling::Letter::Variable(set),
        Letter::Wild(set) => spelling::Letter::Wild(set),
    };
    written.iter().map(stored).collect()
}

/// The bytes that a form made by this pattern can have at the pattern's end of it.
fn outer_bytes(affixes: &Affixes, side: Side, pattern: &Pattern, may_merge: bool) -> Vec<u8> {
    let outer = match side {
        Side::Suffix => pattern.to.last(),
        Side::Prefix => pattern.to.first(),
    };
    let Some(&outer) = outer else {
        return (0..=u8::MAX).collect();
    };
    let outer_byte = |letter: char| {
        let bytes = letter.to_string().into_bytes();
        bytes[if side == Side::Suffix {
            bytes.len() - 1
        } else {
            0
        }]
    };
    // What NFC has merged is never ASCII.
    let merged = (0x80..=u8::MAX).filter(|_| may_merge);
    affixes
        .letters(outer)
        .into_iter()
        .map(outer_byte)
        .chain(merged)
        .collect()
}
