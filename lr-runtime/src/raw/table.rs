//! Rows of cells of uneven length, the one form that stored tables take.

use super::cell::{self, Cell};

#[derive(Clone, Copy, Debug)]
pub struct Rows<'a> {
    /// A start and a length for each row. Equal rows may share their cells.
    pub index: &'a [[Cell; 2]],
    pub data: &'a [Cell],
}

impl<'a> Rows<'a> {
    pub const EMPTY: Rows<'static> = Rows {
        index: &[],
        data: &[],
    };

    #[inline(always)]
    pub const fn count(&self) -> u32 {
        self.index.len() as u32
    }

    #[inline(always)]
    pub fn row(&self, row: u32) -> &'a [Cell] {
        let [start, length] = self.index[row as usize];
        let start = cell::read(start) as usize;
        &self.data[start..start + cell::read(length) as usize]
    }

    /// The text with which a row starts.
    pub fn text(&self, row: u32) -> &'a str {
        cell::text(self.row(row), 0)
    }

    /// The row that starts with `text`, given the rows in the order of their texts.
    pub fn find(&self, order: &[Cell], text: &str) -> Option<u32> {
        let found = order.binary_search_by(|&row| self.text(cell::read(row)).cmp(text));
        found.ok().map(|at| cell::read(order[at]))
    }
}

/// Reads a row from left to right.
#[derive(Clone, Copy)]
pub struct Reader<'a>(pub &'a [Cell]);

impl<'a> Reader<'a> {
    #[inline]
    pub fn take(&mut self, count: usize) -> &'a [Cell] {
        let (taken, rest) = self.0.split_at(count);
        self.0 = rest;
        taken
    }

    #[inline]
    pub fn number(&mut self) -> u32 {
        cell::read(self.take(1)[0])
    }

    /// A count and then that many cells.
    #[inline]
    pub fn list(&mut self) -> &'a [Cell] {
        let count = self.number();
        self.take(count as usize)
    }

    #[inline]
    pub fn text_cells(&mut self) -> &'a [Cell] {
        self.take(cell::text_cells(self.0, 0).len())
    }

    pub fn text(&mut self) -> &'a str {
        cell::text(self.text_cells(), 0)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

#[inline]
pub fn numbers(cells: &[Cell]) -> impl DoubleEndedIterator<Item = u32> + ExactSizeIterator + Clone {
    cells.iter().map(|&each| cell::read(each))
}

#[inline]
pub fn pairs(cells: &[Cell]) -> impl Iterator<Item = (u32, u32)> + Clone {
    let (pairs, _) = cells.as_chunks::<2>();
    pairs
        .iter()
        .map(|&[first, second]| (cell::read(first), cell::read(second)))
}
