//! A compiled lexicon's bytes, cut into tables. For a `static` that happens at compile time.
//!
//! The bytes are the tables in the order of `Section`, each as its number of rows, its number of
//! cells, its index and its cells. A *list* below is a count and then that many cells.

use super::cell::{self, Cell};
use super::graph::Graph;
use super::signature::{BuiltIns, Signature};
use super::spelling::Speller;
use super::table::{Reader, Rows, pairs};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    /// The rows of `Single`.
    Singles,
    Descendants,
    Parents,
    Constraints,
    ConstraintAppends,
    Layouts,
    TypeNames,
    FeatureNames,
    RuleNames,
    /// Name, status, structure.
    Instances,
    /// Name, stem, shape, list of `EntryRow::miscased`, then the strings that fill the shape's places.
    Entries,
    /// First state, list of base structures, then for each stored lift: number of affix sequences,
    /// list of affixes (of families, if it stands for several sequences), `Advice`,
    /// structure, row of `Branches`.
    Shapes,
    /// List of (address, string number), list of appends, then a canonical graph rooted at 0.
    Structures,
    Templates,
    /// Whether the rule is certain to apply, then the clause for each of its sites.
    Transfers,
    /// The affixes that can come next as two cells of bits, then a list for each path at which no
    /// later rule shortens the list.
    States,
    /// A graph of branches, each a row of `BranchTests` and a list of (rule, offset of a branch).
    Branches,
    /// Pairs of (depth << 16 | feature, type), depth first; the root has depth 0.
    BranchTests,
    LetterSets,
    /// Side, list of letters before, then the letters after.
    Patterns,
    /// For each pattern, the affixes that analysis reaches through it.
    PatternUsers,
    /// For each last byte and then each first byte, the patterns that can end or start with it.
    PatternsByByte,
    /// The affixes that can come before as two cells of bits, family, list of prefixes, then suffixes.
    Affixes,
    /// The automaton of affix sequences: for each state, pairs of (affix, state).
    AffixOrders,
}

pub const SECTIONS: usize = Section::AffixOrders as usize + 1;

/// Tables of one row.
#[derive(Clone, Copy, Debug)]
pub enum Single {
    /// The fields of `BuiltIns`, the flags, the most spelling rules, the most words of a form,
    /// the most words of an irregular form.
    Settings,
    Slots,
    Introducers,
    OrthPath,
    DeletedDaughters,
    Roots,
    /// For each rule its affix, or `NONE` if it does not spell.
    RuleAffixes,
    TypeOrder,
    FeatureOrder,
    RuleOrder,
    InstanceOrder,
    EntryOrder,
    /// A hash table of pairs of (hash, offset into `FormRecords`).
    FormSlots,
    FormRecords,
}

pub const SINGLES: usize = Single::FormRecords as usize + 1;

pub const MERGE_DUPLICATES: u32 = 1;
pub const FOLD_CASE: u32 = 2;
pub const EVERY_PATTERN_COUNTS: u32 = 4;
/// Some pattern has a letter that combines with the one before it.
pub const COMBINING_PATTERNS: u32 = 8;

/// What the compiler says of the words that one shape has with one sequence of affixes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Advice {
    /// Nothing is saved by waiting, or too little is known of the words.
    Expand,
    Delay,
    /// There may be no end to the words, so they have to wait.
    Endless,
}

pub struct Image<'a> {
    pub signature: Signature<'a>,
    pub speller: Speller<'a>,
    /// The index and the data of each. rustc checks a `static`'s bytes at once, but its cells one
    /// by one.
    sections: [[&'a [u8]; 2]; SECTIONS],
    pub merge_duplicates: bool,
    pub most_stem_words: u32,
}

/// `Rows::row` for use at compile time.
const fn row<'a>(rows: &Rows<'a>, row: usize) -> &'a [Cell] {
    let [start, length] = rows.index[row];
    rows.data
        .split_at(cell::read(start) as usize)
        .1
        .split_at(cell::read(length) as usize)
        .0
}

impl<'a> Image<'a> {
    pub const fn new(bytes: &'a [u8]) -> Self {
        let (mut cells, _) = bytes.as_chunks::<4>();
        let mut sections: [Rows<'a>; SECTIONS] = [Rows::EMPTY; SECTIONS];
        let mut section_bytes: [[&'a [u8]; 2]; SECTIONS] = [[&[]; 2]; SECTIONS];
        let mut section = 0;
        while section < SECTIONS {
            let (rows, length) = (cell::read(cells[0]) as usize, cell::read(cells[1]) as usize);
            let (index, rest) = cells.split_at(2).1.split_at(rows * 2);
            let (data, rest) = rest.split_at(length);
            sections[section] = Rows {
                index: index.as_chunks::<2>().0,
                data,
            };
            section_bytes[section] = [index.as_flattened(), data.as_flattened()];
            (cells, section) = (rest, section + 1);
        }
        let singles = &sections[Section::Singles as usize];
        let settings = row(singles, Single::Settings as usize);
        let flags = cell::read(settings[6]);
        Image {
            signature: Signature {
                descendants: sections[Section::Descendants as usize],
                parents: sections[Section::Parents as usize],
                constraints: sections[Section::Constraints as usize],
                constraint_appends: sections[Section::ConstraintAppends as usize],
                layouts: sections[Section::Layouts as usize],
                slots: row(singles, Single::Slots as usize).as_flattened(),
                introducers: row(singles, Single::Introducers as usize),
                built_ins: BuiltIns {
                    string: cell::read(settings[0]),
                    list: cell::read(settings[1]),
                    cons: cell::read(settings[2]),
                    null: cell::read(settings[3]),
                    first: cell::read(settings[4]),
                    rest: cell::read(settings[5]),
                },
            },
            speller: Speller {
                letter_sets: sections[Section::LetterSets as usize],
                patterns: sections[Section::Patterns as usize],
                pattern_users: sections[Section::PatternUsers as usize],
                patterns_by_byte: sections[Section::PatternsByByte as usize],
                affixes: sections[Section::Affixes as usize],
                affix_orders: sections[Section::AffixOrders as usize],
                rule_affixes: row(singles, Single::RuleAffixes as usize),
                form_slots: row(singles, Single::FormSlots as usize).as_chunks::<2>().0,
                form_records: row(singles, Single::FormRecords as usize),
                fold_case: flags & FOLD_CASE != 0,
                every_pattern_counts: flags & EVERY_PATTERN_COUNTS != 0,
                combining_patterns: flags & COMBINING_PATTERNS != 0,
                most_rules: cell::read(settings[7]),
                most_irregular_words: cell::read(settings[9]),
            },
            sections: section_bytes,
            merge_duplicates: flags & MERGE_DUPLICATES != 0,
            most_stem_words: cell::read(settings[8]),
        }
    }

    #[inline(always)]
    pub fn section(&self, section: Section) -> Rows<'a> {
        let [index, data] = self.sections[section as usize];
        Rows {
            index: index.as_chunks().0.as_chunks().0,
            data: data.as_chunks().0,
        }
    }

    #[inline]
    pub fn single(&self, single: Single) -> &'a [Cell] {
        self.section(Section::Singles).row(single as u32)
    }

    #[inline]
    pub fn entry(&self, entry: u32) -> EntryRow<'a> {
        let mut row = Reader(self.section(Section::Entries).row(entry));
        row.text_cells();
        let stem = row.text_cells();
        let mut shape = Reader(self.section(Section::Shapes).row(row.number()));
        EntryRow {
            stem,
            miscased: row.list(),
            strings: row.0,
            first_state: shape.number(),
            bases: shape.list(),
            lifts: shape.0,
        }
    }

    /// A stored structure, with an entry's strings in their places.
    pub fn structure(&self, structure: u32, strings: &[Cell]) -> Graph {
        self.structure_with_room(structure, strings, 0)
    }

    /// One that can grow by `room` cells before it has to move.
    pub fn structure_with_room(&self, structure: u32, strings: &[Cell], room: usize) -> Graph {
        let mut row = Reader(self.section(Section::Structures).row(structure));
        let (places, appends) = (row.list(), row.list());
        let mut graph = Graph {
            cells: Vec::with_capacity(row.0.len() + strings.len() + room),
            ..Graph::default()
        };
        graph.push_cells(row.0);
        graph.appends.extend(
            appends
                .as_chunks::<3>()
                .0
                .iter()
                .map(|append| append.map(cell::read)),
        );
        // The places are in the order of their strings.
        let (mut strings, mut text, mut taken) = (Reader(strings), &[][..], 0);
        for (place, number) in pairs(places) {
            while taken <= number {
                (text, taken) = (strings.text_cells(), taken + 1);
            }
            let at = graph.push_cells(text);
            graph.forward(place, at);
        }
        graph
    }
}

#[derive(Clone, Copy)]
pub struct EntryRow<'a> {
    stem: &'a [Cell],
    /// The affixes that list its stem as irregular, but only in another letter case.
    pub miscased: &'a [Cell],
    pub strings: &'a [Cell],
    pub first_state: u32,
    pub bases: &'a [Cell],
    lifts: &'a [Cell],
}

#[derive(Clone, Copy)]
pub struct LiftRow {
    pub advice: Advice,
    pub structure: u32,
    pub branches: u32,
}

impl<'a> EntryRow<'a> {
    pub fn stem_bytes(&self) -> &'a [u8] {
        cell::text_bytes(self.stem, 0)
    }

    pub fn stem(&self) -> &'a str {
        cell::text(self.stem, 0)
    }

    /// What is stored for the words with one sequence of affixes, or with all of the several that
    /// have one sequence of families.
    pub fn lift(&self, sequences: usize, affixes: &[u32]) -> Option<LiftRow> {
        let mut lifts = self.all_lifts();
        let found = lifts.find(|&(count, spelling, _)| {
            count == sequences && super::table::numbers(spelling).eq(affixes.iter().copied())
        });
        found.map(|(_, _, lift)| lift)
    }

    /// Whether delay is advised for any spelling.
    pub fn is_ever_delayed(&self) -> bool {
        self.all_lifts()
            .any(|(_, _, lift)| lift.advice != Advice::Expand)
    }

    /// Each with its number of sequences and its spelling.
    fn all_lifts(&self) -> impl Iterator<Item = (usize, &[Cell], LiftRow)> {
        let mut lifts = Reader(self.lifts);
        std::iter::from_fn(move || {
            (!lifts.is_empty()).then(|| {
                let (sequences, spelling) = (lifts.number() as usize, lifts.list());
                let lift = LiftRow {
                    advice: [Advice::Expand, Advice::Delay, Advice::Endless]
                        [lifts.number() as usize],
                    structure: lifts.number(),
                    branches: lifts.number(),
                };
                (sequences, spelling, lift)
            })
        })
    }
}
