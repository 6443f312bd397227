//! The cells of which feature structures are made.
//!
//! ```text
//!            31             16 15          2 1 0
//! reference [ distance to another cell      |0 0]
//! leaf      [ type            | 0           |0 1]  the type's constraint, not written out
//! node      [ type            | layout      |1 0]  then a leaf or a reference for each feature
//! text      [ length in bytes               |1 1]  then the bytes
//! ```
//!
//! Cells refer to each other by distance, so a block of them can be copied anywhere as it is.

use crate::ids::{Address, Id, LayoutId, Packed, TypeId};
use crate::limits;

/// Four bytes of a table or a graph. They are little-endian, so any target reads them in place.
pub type Unit = [u8; 4];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Reference,
    Leaf,
    Node,
    Text,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell(u32);

const REFERENCE: u32 = 0;
const LEAF: u32 = 1;
const NODE: u32 = 2;
const TEXT: u32 = 3;

impl Cell {
    /// The value of a deleted feature. It unifies like a leaf of the top type.
    pub const ABSENT: Cell = Cell(LEAF | 4);

    #[inline(always)]
    pub fn reference(from: Address, to: Address) -> Cell {
        debug_assert!(from.index().abs_diff(to.index()) < limits::ADDRESSABLE_CELLS);
        Cell(to.pack().wrapping_sub(from.pack()) << 2)
    }

    #[inline(always)]
    pub fn leaf(ty: TypeId) -> Cell {
        Cell(ty.pack() << 16 | LEAF)
    }

    #[inline(always)]
    pub fn node(ty: TypeId, layout: LayoutId) -> Cell {
        Cell(ty.pack() << 16 | layout.pack() << 2 | NODE)
    }

    #[inline(always)]
    pub fn from_unit(unit: Unit) -> Cell {
        Cell(u32::from_le_bytes(unit))
    }

    #[inline(always)]
    pub fn unit(self) -> Unit {
        self.0.to_le_bytes()
    }

    #[inline(always)]
    pub fn kind(self) -> Kind {
        match self.0 & 3 {
            REFERENCE => Kind::Reference,
            LEAF => Kind::Leaf,
            NODE => Kind::Node,
            _ => Kind::Text,
        }
    }

    #[inline(always)]
    pub fn is_leaf(self) -> bool {
        self.0 & 3 == LEAF
    }

    #[inline(always)]
    pub fn is_node(self) -> bool {
        self.0 & 3 == NODE
    }

    #[inline(always)]
    pub fn is_text(self) -> bool {
        self.0 & 3 == TEXT
    }

    #[inline(always)]
    pub fn is_absent(self) -> bool {
        self.0 == Cell::ABSENT.0
    }

    /// The type of a leaf or a node.
    #[inline(always)]
    pub fn ty(self) -> TypeId {
        debug_assert!(self.is_leaf() || self.is_node());
        TypeId::new(self.0 >> 16)
    }

    #[inline(always)]
    pub fn layout(self) -> LayoutId {
        debug_assert!(self.is_node());
        LayoutId::new((self.0 & 0xffff) >> 2)
    }

    /// Where this cell, which lies at `at`, refers to; `at` itself if it is no reference.
    #[inline(always)]
    pub fn followed(self, at: Address) -> Address {
        let is_reference = self.0 & 3 == REFERENCE;
        let distance = std::hint::select_unpredictable(is_reference, self.0 as i32 >> 2, 0);
        Address::new(at.pack().wrapping_add(distance as u32))
    }

    /// Whether both are nodes with the same features, or both leaves.
    #[inline(always)]
    pub fn is_laid_out_like(self, other: Cell) -> bool {
        (self.0 ^ other.0) & 0xffff == 0
    }

    #[inline(always)]
    fn text_length(self) -> usize {
        debug_assert!(self.is_text());
        (self.0 >> 2) as usize
    }
}

impl Packed for Cell {
    #[inline(always)]
    fn unpack(bits: u32) -> Self {
        Cell(bits)
    }

    #[inline(always)]
    fn pack(self) -> u32 {
        self.0
    }
}

#[inline(always)]
pub fn at(cells: &[Unit], at: Address) -> Cell {
    Cell(u32::from_le_bytes(cells[at.index()]))
}

/// Follows references from `at`; gives the address reached and the cell there.
#[inline(always)]
pub fn resolve(cells: &[Unit], at: Address) -> (Address, Cell) {
    let (mut at, mut bits) = (at.pack(), u32::from_le_bytes(cells[at.index()]));
    // Whether the first cell is a reference is hard to predict, so that step has no branch.
    let mut distance = if bits & 3 == REFERENCE {
        bits as i32 >> 2
    } else {
        0
    };
    loop {
        at = at.wrapping_add(distance as u32);
        bits = u32::from_le_bytes(cells[at as usize]);
        if bits & 3 != REFERENCE {
            return (Address::new(at), Cell(bits));
        }
        debug_assert!(bits != 0, "no cell refers to itself");
        distance = bits as i32 >> 2;
    }
}

/// The cells of the text at `start`, its length included.
#[inline]
pub fn text_cells(cells: &[Unit], start: Address) -> &[Unit] {
    &cells[start.index()..][..1 + at(cells, start).text_length().div_ceil(4)]
}

#[inline]
pub fn text_bytes(cells: &[Unit], start: Address) -> &[u8] {
    &cells[start.index() + 1..].as_flattened()[..at(cells, start).text_length()]
}

pub fn text(cells: &[Unit], start: Address) -> &str {
    str::from_utf8(text_bytes(cells, start)).expect("cells hold only text that was a str")
}

/// Adds a text, given as UTF-8, and gives its address.
#[inline]
pub fn push_text(cells: &mut Vec<Unit>, text: &[u8]) -> Address {
    assert!(
        text.len() < limits::ADDRESSABLE_CELLS,
        "a text is too long for its cell"
    );
    let start = Address::from_index(cells.len());
    cells.push(Cell(text.len().pack() << 2 | TEXT).unit());
    let (whole, rest) = text.as_chunks::<4>();
    cells.extend_from_slice(whole);
    if !rest.is_empty() {
        let last = rest
            .iter()
            .rfold(0, |bits, &byte| bits << 8 | u32::from(byte));
        cells.push(last.to_le_bytes());
    }
    start
}

/// Each cell of a block with its address, skipping the bytes of texts.
pub fn scan(cells: &[Unit]) -> impl Iterator<Item = (Address, Cell)> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let (address, cell) = (
            Address::from_index(next),
            Cell::from_unit(*cells.get(next)?),
        );
        next += if cell.is_text() {
            text_cells(cells, address).len()
        } else {
            1
        };
        Some((address, cell))
    })
}
