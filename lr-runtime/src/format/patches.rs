//! Patches: the few writes that turn one known structure into another.
//!
//! Every stored structure is the constraint of its type with a patch, and every word that the
//! compiler has derived is its input with a patch. A patch finds nodes by their slots, so it fits
//! all structures that are alike on the way to what it changes.

use super::cell::{Cell, Unit};
use super::programs::Place;
use super::rows::{List, Pairs, Rows, tables};
#[cfg(feature = "compiler")]
use super::write::Row;
#[cfg(feature = "compiler")]
use crate::ids::Id;
use crate::ids::{Address, Packed, PatchId, Register, Slot};

tables! {
    Patches, PatchTables {
        rows: Rows<PatchId>,
        /// The `gets` and the `cells` of patches, which many have in common.
        parts: Rows<usize>,
    }
}

/// A feature of a node that has been found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Feature {
    pub node: Register,
    pub slot: Slot,
}

impl Packed for Feature {
    #[inline(always)]
    fn unpack(bits: u32) -> Self {
        Feature {
            node: Register::new(bits >> 8),
            slot: Slot::new(bits & 0xff),
        }
    }

    fn pack(self) -> u32 {
        self.node.pack() << 8 | self.slot.pack()
    }
}

/// A string that the compiler does not know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unknown {
    /// One of the entry's own strings.
    Own(usize),
    /// A word of the form as it was `ago` spelling rules before.
    FormWord { ago: usize, word: usize },
}

impl Unknown {
    const FORM_WORD: u32 = 1 << 31;
    /// The largest `ago` that four bytes hold.
    pub const LONGEST_AGO: usize = (1 << 14) - 1;
}

impl Packed for Unknown {
    #[inline(always)]
    fn unpack(bits: u32) -> Self {
        if bits & Unknown::FORM_WORD == 0 {
            return Unknown::Own(bits as usize);
        }
        Unknown::FormWord {
            ago: (bits >> 17) as usize & Unknown::LONGEST_AGO,
            word: bits as usize & 0x1_ffff,
        }
    }

    fn pack(self) -> u32 {
        match self {
            Unknown::Own(number) => number.pack(),
            Unknown::FormWord { ago, word } => Unknown::FORM_WORD | ago.pack() << 17 | word.pack(),
        }
    }
}

/// The parts are carried out in this order. Register 0 is the root; each of `gets` and then each of
/// `strings` fills the next one.
#[derive(Clone, Copy)]
pub struct Patch<'a> {
    pub gets: List<'a, Feature>,
    pub strings: List<'a, Unknown>,
    /// Cells to add. `Place::Built` counts from the first.
    pub cells: &'a [Unit],
    /// The holes among those cells, and the nodes that fill them.
    pub links: Pairs<'a, Address, Register>,
    /// Nodes that become leaves, or get another type with the same features.
    pub sets: Pairs<'a, Register, Cell>,
    /// Nodes that move to new cells, so that their features can be changed: each with its new first
    /// cell, or `Cell::ABSENT` to keep its type.
    pub moves: Pairs<'a, Register, Cell>,
    /// Features of moved nodes that get other values.
    pub values: Pairs<'a, Feature, Place>,
    /// Nodes that another takes the place of, on every path.
    pub replacements: Pairs<'a, Register, Place>,
    /// The lists of all appends that wait afterwards, three for each.
    pub appends: List<'a, Place>,
}

impl<'a> Patches<'a> {
    #[inline(always)]
    pub fn get(&self, patch: PatchId) -> Patch<'a> {
        let mut row = self.rows.fields(patch);
        Patch {
            gets: self.parts.list(row.value()),
            cells: self.parts.row(row.value()),
            strings: row.list(),
            links: row.pairs(),
            sets: row.pairs(),
            moves: row.pairs(),
            values: row.pairs(),
            replacements: row.pairs(),
            appends: List::of(row.0),
        }
    }
}

/// A `Patch` as the compiler puts it together.
#[cfg(feature = "compiler")]
pub struct PatchParts {
    pub gets: Vec<Feature>,
    pub strings: Vec<Unknown>,
    pub cells: Vec<Unit>,
    pub links: Vec<(Address, Register)>,
    pub sets: Vec<(Register, Cell)>,
    pub moves: Vec<(Register, Cell)>,
    pub values: Vec<(Feature, Place)>,
    pub replacements: Vec<(Register, Place)>,
    pub appends: Vec<Place>,
}

/// A patch that is ready to be stored, and quick to compare.
#[cfg(feature = "compiler")]
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PackedPatch {
    gets: Row,
    cells: Vec<Unit>,
    rest: Row,
}

#[cfg(feature = "compiler")]
impl PatchParts {
    pub fn pack(self) -> PackedPatch {
        debug_assert!(
            self.gets
                .iter()
                .enumerate()
                .all(|(index, get)| get.node.index() <= index)
        );
        let rest = Row::default()
            .list(self.strings)
            .pairs(self.links)
            .pairs(self.sets)
            .pairs(self.moves)
            .pairs(self.values)
            .pairs(self.replacements)
            .rest(self.appends);
        PackedPatch {
            gets: Row::of(self.gets),
            cells: self.cells,
            rest,
        }
    }
}

#[cfg(feature = "compiler")]
impl PackedPatch {
    /// At most this many statements carry it out.
    pub fn statements(&self) -> usize {
        self.gets.len() + self.rest.len()
    }
}

#[cfg(feature = "compiler")]
impl PatchTables {
    pub fn add(&mut self, patch: &PackedPatch) -> PatchId {
        let parts = [
            self.parts.intern(&patch.gets),
            self.parts.intern(&patch.cells),
        ];
        self.rows
            .intern(&Row::of(parts).rest(List::<u32>::of(&patch.rest).iter()))
    }
}
