//! The four-byte cells of which all tables and feature structures are made.
//!
//! Cells are little-endian bytes, so stored ones are read in place on any target. A structure's
//! cells refer to each other by distance, so a block of them can be copied anywhere as it is.

pub type Cell = [u8; 4];

/// Stands for the cell at some distance.
pub const REFERENCE: u32 = 0;
/// A whole structure: the constraint of its type, not written out until something changes it.
pub const LEAF: u32 = 1;
/// A type and its layout, followed by one cell for each feature: a leaf or a reference.
pub const NODE: u32 = 2;
/// A length in bytes, followed by the bytes.
pub const TEXT: u32 = 3;

/// The value of a deleted feature. It unifies like a leaf of the top type.
pub const ABSENT: u32 = LEAF | 4;

/// No row, state or type.
pub const NONE: u32 = u32::MAX;

#[inline(always)]
pub const fn read(cell: Cell) -> u32 {
    u32::from_le_bytes(cell)
}

#[inline(always)]
pub const fn write(value: u32) -> Cell {
    value.to_le_bytes()
}

#[inline(always)]
pub const fn kind(value: u32) -> u32 {
    value & 3
}

#[inline(always)]
pub const fn reference(from: u32, to: u32) -> u32 {
    (to as i32 - from as i32).cast_unsigned() << 2
}

#[inline(always)]
pub const fn leaf(ty: u32) -> u32 {
    ty << 16 | LEAF
}

#[inline(always)]
pub const fn node(ty: u32, layout: u32) -> u32 {
    ty << 16 | layout << 2 | NODE
}

/// The type of a leaf or a node.
#[inline(always)]
pub const fn type_of(value: u32) -> u32 {
    value >> 16
}

#[inline(always)]
pub const fn layout_of(value: u32) -> u32 {
    (value & 0xffff) >> 2
}

/// Follows references from `at`; gives the address reached and the value there.
#[inline(always)]
pub fn resolve(cells: &[Cell], mut at: u32) -> (u32, u32) {
    loop {
        let value = read(cells[at as usize]);
        if value & 3 != REFERENCE {
            return (at, value);
        }
        at = (at as i32 + (value as i32 >> 2)) as u32;
    }
}

/// The cells of the text that starts at `at`, its length included.
#[inline]
pub fn text_cells(cells: &[Cell], at: usize) -> &[Cell] {
    let length = (read(cells[at]) >> 2) as usize;
    &cells[at..at + 1 + length.div_ceil(4)]
}

#[inline]
pub fn text_bytes(cells: &[Cell], at: usize) -> &[u8] {
    let length = (read(cells[at]) >> 2) as usize;
    &cells[at + 1..].as_flattened()[..length]
}

pub fn text(cells: &[Cell], at: usize) -> &str {
    str::from_utf8(text_bytes(cells, at)).expect("cells hold only text that was a str")
}

/// Adds a text and gives its address.
pub fn push_text(cells: &mut Vec<Cell>, text: &str) -> u32 {
    let at = cells.len() as u32;
    cells.push(write((text.len() as u32) << 2 | TEXT));
    let (whole, rest) = text.as_bytes().as_chunks::<4>();
    cells.extend_from_slice(whole);
    if !rest.is_empty() {
        let mut last = [0; 4];
        last[..rest.len()].copy_from_slice(rest);
        cells.push(last);
    }
    at
}
