//! Builds the tables of rows that the runtime reads in place.

use lr_runtime::raw::cell::{self, Cell};
use lr_runtime::raw::spelling::form_hash;
use lr_runtime::raw::table::Rows;
use rustc_hash::FxHashMap;

#[derive(Clone, Debug, Default)]
pub struct Table {
    index: Vec<[Cell; 2]>,
    data: Vec<Cell>,
    by_hash: FxHashMap<u32, Vec<u32>>,
}

/// A row under construction.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Row(pub Vec<Cell>);

impl Table {
    /// A table of empty rows, to be `set` in any order.
    pub fn with_rows(count: usize) -> Self {
        Table {
            index: vec![[[0; 4]; 2]; count],
            ..Table::default()
        }
    }

    pub fn rows(&self) -> Rows<'_> {
        Rows {
            index: &self.index,
            data: &self.data,
        }
    }

    pub fn set(&mut self, row: u32, cells: &[Cell]) {
        self.index[row as usize] =
            [self.data.len(), cells.len()].map(|count| cell::write(count as u32));
        self.data.extend_from_slice(cells);
    }

    pub fn push(&mut self, cells: &[Cell]) -> u32 {
        let row = self.index.len() as u32;
        self.index.push([[0; 4]; 2]);
        self.set(row, cells);
        row
    }

    /// The number of an equal row that was added this way, or else of a new one.
    pub fn intern(&mut self, cells: &[Cell]) -> u32 {
        let hash = form_hash(cells.as_flattened());
        let mut alike = self.by_hash.get(&hash).into_iter().flatten().copied();
        if let Some(row) =
            alike.find(|&row| self.rows().row(row).as_flattened() == cells.as_flattened())
        {
            return row;
        }
        let row = self.push(cells);
        self.by_hash.entry(hash).or_default().push(row);
        row
    }

    pub fn bytes(&self) -> usize {
        4 * (2 + 2 * self.index.len() + self.data.len())
    }

    pub fn write_to(&self, bytes: &mut Vec<u8>) {
        for count in [self.index.len(), self.data.len()] {
            bytes.extend(cell::write(count as u32));
        }
        bytes.extend_from_slice(self.index.as_flattened().as_flattened());
        bytes.extend_from_slice(self.data.as_flattened());
    }
}

impl FromIterator<Row> for Table {
    fn from_iter<I: IntoIterator<Item = Row>>(rows: I) -> Self {
        let mut table = Table::default();
        for row in rows {
            table.push(&row.0);
        }
        table
    }
}

impl Row {
    pub fn of(numbers: impl IntoIterator<Item = u32>) -> Self {
        Row::default().numbers(numbers)
    }

    pub fn number(mut self, number: u32) -> Self {
        self.0.push(cell::write(number));
        self
    }

    pub fn numbers(mut self, numbers: impl IntoIterator<Item = u32>) -> Self {
        self.0.extend(numbers.into_iter().map(cell::write));
        self
    }

    /// A count and then the numbers.
    pub fn list(self, numbers: impl IntoIterator<Item = u32>) -> Self {
        let start = self.0.len();
        let mut row = self.number(0).numbers(numbers);
        row.0[start] = cell::write((row.0.len() - start - 1) as u32);
        row
    }

    pub fn bits(self, bits: u64) -> Self {
        self.numbers([bits as u32, (bits >> 32) as u32])
    }

    pub fn text(mut self, text: &str) -> Self {
        cell::push_text(&mut self.0, text);
        self
    }

    pub fn cells(mut self, cells: &[Cell]) -> Self {
        self.0.extend_from_slice(cells);
        self
    }
}
