//! Spelling: from a stem to its forms, and from a form back to its stems.
//!
//! Rules that spell alike share an *affix*, so that a word is taken apart once for all of them.
//! All forms here are in NFC, and in lower case where the grammar folds case.

mod analyse;
mod forms;
mod generate;
mod pattern;

pub use analyse::{Analysis, Edge, WORD};
pub use forms::{Record, fold, form_hash, normalize, restore_case};
pub use pattern::{PREFIX, SUFFIX, VARIABLE, WILD};

use super::cell::{self, Cell};
use super::table::{Reader, Rows};

/// The state of the affix automaton that accepts every sequence.
pub const ANY_ORDER: u32 = 0;

#[derive(Clone, Copy)]
pub struct Speller<'a> {
    /// Four cells of bits for ASCII, then all letters in ascending order.
    pub letter_sets: Rows<'a>,
    pub patterns: Rows<'a>,
    pub pattern_users: Rows<'a>,
    pub patterns_by_byte: Rows<'a>,
    pub affixes: Rows<'a>,
    pub affix_orders: Rows<'a>,
    pub rule_affixes: &'a [Cell],
    pub form_slots: &'a [[Cell; 2]],
    pub form_records: &'a [Cell],
    pub fold_case: bool,
    pub every_pattern_counts: bool,
    pub combining_patterns: bool,
    /// The most spelling rules that any word has.
    pub most_rules: u32,
    /// The most words that any irregular form has.
    pub most_irregular_words: u32,
}

/// An affix's bit in a set. Affixes 64 apart share one, which only makes a set say more.
#[inline(always)]
pub fn affix_bit(affix: u32) -> u64 {
    1 << (affix % 64)
}

#[inline(always)]
pub fn read_bits(cells: &[Cell]) -> u64 {
    u64::from(cell::read(cells[0])) | u64::from(cell::read(cells[1])) << 32
}

struct Affix<'a> {
    preceders: u64,
    /// The first affix with the same patterns; they differ in their irregular forms.
    family: u32,
    prefixes: &'a [Cell],
    suffixes: &'a [Cell],
}

impl<'a> Speller<'a> {
    #[inline(always)]
    pub fn affix_of(&self, rule: u32) -> u32 {
        cell::read(self.rule_affixes[rule as usize])
    }

    pub fn family_of(&self, affix: u32) -> u32 {
        self.affix(affix).family
    }

    #[inline]
    fn affix(&self, affix: u32) -> Affix<'a> {
        let mut row = Reader(self.affixes.row(affix));
        Affix {
            preceders: read_bits(row.take(2)),
            family: row.number(),
            prefixes: row.list(),
            suffixes: row.0,
        }
    }
}
