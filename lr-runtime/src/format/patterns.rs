//! Affix patterns, and the letter sets and maps that they use.

use super::rows::{Fields, List, Rows, Text, tables, unpack};
#[cfg(feature = "compiler")]
use super::write::Row;
use crate::ids::{LetterMapId, LetterSetId, Packed, PatternId, VariableId};

tables! {
    Patterns, PatternTables {
        rows: Rows<PatternId>,
        /// Four units of bits for ASCII, the letters of one character in ascending order, how many
        /// letters are longer, and then the text of each letter, the longer ones first.
        letter_sets: Rows<LetterSetId>,
        /// The set of its images, and then each letter with its image.
        letter_maps: Rows<LetterMapId>,
    }
}

/// The end of a form that a pattern changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Suffix,
    Prefix,
}

impl Side {
    pub const BUCKETS: usize = 512;

    #[inline(always)]
    pub fn bucket(self, outer_byte: u8) -> usize {
        self as usize * 256 + usize::from(outer_byte)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    Exactly(char),
    /// A letter of the set, the same one throughout the pattern.
    Variable(VariableId, LetterSetId),
    /// Any letter of the set, each time anew.
    Wild(LetterSetId),
    /// None or more letters, of the set if there is one; the same text throughout the pattern.
    Run(VariableId, Option<LetterSetId>),
    /// What the map makes of the variable's letter.
    Image(VariableId, LetterMapId),
}

/// A piece is its kind, its variable, and a character, set or map.
const VALUE_BITS: u32 = 21;
const VARIABLE_BITS: u32 = 8;
const NO_SET: u32 = (1 << VALUE_BITS) - 1;

impl Packed for Piece {
    #[inline(always)]
    fn unpack(bits: u32) -> Self {
        let value = bits & NO_SET;
        let variable = VariableId::new(bits >> VALUE_BITS & ((1 << VARIABLE_BITS) - 1));
        match bits >> (VALUE_BITS + VARIABLE_BITS) {
            0 => Piece::Exactly(char::unpack(value)),
            1 => Piece::Variable(variable, LetterSetId::new(value)),
            2 => Piece::Wild(LetterSetId::new(value)),
            3 => Piece::Run(variable, (value != NO_SET).then(|| LetterSetId::new(value))),
            _ => Piece::Image(variable, LetterMapId::new(value)),
        }
    }

    fn pack(self) -> u32 {
        let (kind, variable, value) = match self {
            Piece::Exactly(letter) => (0, 0, letter.pack()),
            Piece::Variable(variable, set) => (1, variable.pack(), set.pack()),
            Piece::Wild(set) => (2, 0, set.pack()),
            Piece::Run(variable, set) => (3, variable.pack(), set.map_or(NO_SET, Packed::pack)),
            Piece::Image(variable, map) => (4, variable.pack(), map.pack()),
        };
        debug_assert!(variable >> VARIABLE_BITS == 0 && value <= NO_SET);
        (kind << VARIABLE_BITS | variable) << VALUE_BITS | value
    }
}

/// What the compiler has found out about a pattern.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Traits {
    /// NFC may compose or reorder its letters with those beside them.
    pub may_merge: bool,
    /// It can make a form with fewer letters.
    pub shortens: bool,
    /// It starts with a run of any letters at its inner end, and so matches whole forms.
    pub is_whole: bool,
    /// Both sides have one run at their inner end and nowhere else, which undoing can leave aside.
    pub keeps_inner_run: bool,
    /// It drops so much of a stem that it cannot be undone. Its forms are listed instead.
    pub is_lossy: bool,
}

impl Packed for Traits {
    #[inline(always)]
    fn unpack(bits: u32) -> Self {
        let [may_merge, shortens, is_whole, keeps_inner_run, is_lossy] =
            std::array::from_fn(|bit| bits >> bit & 1 != 0);
        Traits {
            may_merge,
            shortens,
            is_whole,
            keeps_inner_run,
            is_lossy,
        }
    }

    fn pack(self) -> u32 {
        let flags = [
            self.may_merge,
            self.shortens,
            self.is_whole,
            self.keeps_inner_run,
            self.is_lossy,
        ];
        flags
            .iter()
            .rfold(0, |bits, &flag| bits << 1 | u32::from(flag))
    }
}

#[derive(Clone, Copy)]
pub struct Pattern<'a> {
    pub side: Side,
    pub traits: Traits,
    pub variables: usize,
    pub from: List<'a, Piece>,
    pub to: List<'a, Piece>,
}

const ASCII_UNITS: usize = 4;

fn texts(mut row: Fields<'_>) -> impl Iterator<Item = Text<'_>> {
    std::iter::from_fn(move || (!row.is_empty()).then(|| row.text()))
}

impl<'a> Patterns<'a> {
    #[inline(always)]
    pub fn get(&self, pattern: PatternId) -> Pattern<'a> {
        let mut row = self.rows.fields(pattern);
        Pattern {
            side: if row.value() {
                Side::Prefix
            } else {
                Side::Suffix
            },
            traits: row.value(),
            variables: row.value(),
            from: row.list(),
            to: List::of(row.0),
        }
    }

    /// How many of a set's letters have several characters, and all its letters.
    #[inline]
    fn set_texts(&self, set: LetterSetId) -> (usize, Fields<'a>) {
        let mut row = self.letter_sets.fields(set);
        row.take(ASCII_UNITS);
        row.units();
        (row.value(), row)
    }

    pub fn letters(&self, set: LetterSetId) -> impl Iterator<Item = &'a str> + use<'a> {
        texts(self.set_texts(set).1).map(Text::as_str)
    }

    /// The letters of a set that have several characters.
    #[inline]
    pub fn long_letters(&self, set: LetterSetId) -> impl Iterator<Item = &'a str> + use<'a> {
        let (count, row) = self.set_texts(set);
        texts(row).take(count).map(Text::as_str)
    }

    #[inline]
    pub fn has_letter(&self, set: LetterSetId, letter: char) -> bool {
        let (mut row, code) = (self.letter_sets.fields(set), letter.pack());
        match row.take(ASCII_UNITS).get(code as usize / 32) {
            Some(&bits) => unpack::<u32>(bits) >> (code % 32) & 1 != 0,
            None => row
                .units()
                .binary_search_by_key(&code, |&each| unpack(each))
                .is_ok(),
        }
    }

    #[inline]
    pub fn images(&self, map: LetterMapId) -> LetterSetId {
        self.letter_maps.fields(map).value()
    }

    #[inline]
    pub fn image(&self, map: LetterMapId, letter: &str) -> Option<&'a str> {
        let mut pairs = texts(Fields(&self.letter_maps.row(map)[1..]));
        loop {
            let (from, to) = (pairs.next()?, pairs.next()?);
            if from.bytes().iter().eq(letter.as_bytes()) {
                return Some(to.as_str());
            }
        }
    }
}

#[cfg(feature = "compiler")]
impl PatternTables {
    pub fn add_letter_set(&mut self, letters: &std::collections::BTreeSet<String>) -> LetterSetId {
        let (short, long): (Vec<_>, Vec<_>) = letters
            .iter()
            .partition(|letter| letter.chars().count() == 1);
        let characters = short.iter().flat_map(|letter| letter.chars());
        let mut ascii = [0_u32; ASCII_UNITS];
        for code in characters.clone().filter(char::is_ascii).map(char::pack) {
            ascii[code as usize / 32] |= 1 << (code % 32);
        }
        let row = Row::of(ascii).list(characters).value(long.len());
        self.letter_sets.push(
            &long
                .iter()
                .chain(&short)
                .fold(row, |row, letter| row.text(letter)),
        )
    }

    /// Comes after all sets of the grammar, since it adds one.
    pub fn push_letter_map(&mut self, pairs: &[(String, String)]) {
        let images = self.add_letter_set(&pairs.iter().map(|pair| pair.1.clone()).collect());
        let add = |row: Row, (from, to): &(String, String)| row.text(from).text(to);
        self.letter_maps
            .push(&pairs.iter().fold(Row::of([images]), add));
    }

    pub fn add(&mut self, side: Side, traits: Traits, from: &[Piece], to: &[Piece]) -> PatternId {
        use crate::ids::Id;
        let count = |piece: &Piece| match piece {
            Piece::Variable(variable, _) | Piece::Run(variable, _) => variable.index() + 1,
            _ => 0,
        };
        let variables = from.iter().chain(to).map(count).max().unwrap_or(0);
        let row = Row::of([side == Side::Prefix])
            .value(traits)
            .value(variables);
        self.rows
            .intern(&row.list(from.iter().copied()).rest(to.iter().copied()))
    }
}
