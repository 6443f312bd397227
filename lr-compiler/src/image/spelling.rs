//! Takes the affixes, gives the tables by which the runtime applies and undoes them.

use std::collections::BTreeSet;

use lr_runtime::raw::spelling::{PREFIX, SUFFIX, VARIABLE, WILD};
use unicode_normalization::char::is_combining_mark;

use super::table::{Row, Table};
use crate::affixes::Affixes;
use crate::model::{Letter, Pattern};

pub struct SpellingTables {
    pub letter_sets: Table,
    pub patterns: Table,
    pub pattern_users: Table,
    pub patterns_by_byte: Table,
    pub affixes: Table,
    pub has_combining_patterns: bool,
}

impl SpellingTables {
    pub fn new(affixes: &Affixes, preceders: &[u64]) -> Self {
        let (mut patterns, mut rows) = (Table::default(), Table::default());
        let mut users: Vec<BTreeSet<u32>> = Vec::new();
        let mut by_byte = vec![BTreeSet::new(); 512];
        let mut has_combining_patterns = false;
        for (number, affix) in affixes.affixes.iter().enumerate() {
            let mut intern = |side, all: &[Pattern]| -> Vec<u32> {
                all.iter()
                    .map(|each| patterns.intern(&pattern_row(side, each).0))
                    .collect()
            };
            let (prefixes, suffixes) = (
                intern(PREFIX, &affix.prefixes),
                intern(SUFFIX, &affix.suffixes),
            );
            users.resize(patterns.rows().count() as usize, BTreeSet::new());
            // A circumfix is undone from its suffix.
            let (side, outer, ids) = if suffixes.is_empty() {
                (PREFIX, &affix.prefixes, &prefixes)
            } else {
                (SUFFIX, &affix.suffixes, &suffixes)
            };
            for (pattern, &id) in outer.iter().zip(ids) {
                users[id as usize].insert(number as u32);
                for byte in outer_bytes(affixes, side, pattern) {
                    by_byte[side as usize * 256 + byte as usize].insert(id);
                }
                has_combining_patterns |= pattern
                    .to
                    .iter()
                    .any(|letter| matches!(*letter, Letter::Exactly(it) if is_combining_mark(it)));
            }
            rows.push(
                &Row::default()
                    .bits(preceders[number])
                    .number(affixes.families[number])
                    .list(prefixes)
                    .numbers(suffixes)
                    .0,
            );
        }
        SpellingTables {
            letter_sets: affixes.letter_sets.iter().map(letter_set_row).collect(),
            patterns,
            pattern_users: users.into_iter().map(Row::of).collect(),
            patterns_by_byte: by_byte.into_iter().map(Row::of).collect(),
            affixes: rows,
            has_combining_patterns,
        }
    }
}

fn pattern_row(side: u32, pattern: &Pattern) -> Row {
    let code = |letter: &Letter| match *letter {
        Letter::Exactly(letter) => letter.into(),
        Letter::Variable(set) => VARIABLE | set as u32,
        Letter::Wild(set) => WILD | set as u32,
    };
    Row::of([side])
        .list(pattern.from.iter().map(code))
        .numbers(pattern.to.iter().map(code))
}

fn letter_set_row(letters: &BTreeSet<char>) -> Row {
    let ascii = letters
        .iter()
        .filter(|letter| letter.is_ascii())
        .fold(0_u128, |bits, &letter| bits | 1 << letter as u32);
    Row::default()
        .bits(ascii as u64)
        .bits((ascii >> 64) as u64)
        .numbers(letters.iter().map(|&letter| letter.into()))
}

/// The bytes that a form made by this pattern can have at the pattern's end of it.
fn outer_bytes(affixes: &Affixes, side: u32, pattern: &Pattern) -> Vec<u8> {
    let outer_byte = |letter: char| {
        let bytes = letter.to_string().into_bytes();
        bytes[if side == SUFFIX { bytes.len() - 1 } else { 0 }]
    };
    match if side == SUFFIX {
        pattern.to.last()
    } else {
        pattern.to.first()
    } {
        None => (0..=u8::MAX).collect(),
        Some(&Letter::Exactly(letter)) => vec![outer_byte(letter)],
        Some(&(Letter::Variable(set) | Letter::Wild(set))) => affixes.letter_sets[set]
            .iter()
            .copied()
            .map(outer_byte)
            .collect(),
    }
}
