//! The owned counterpart of each form in `rows`, which the compiler fills and then writes out.

use std::marker::PhantomData;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::cell::{self, Unit};
use super::rows::{Bytes, Column, Rows, Scalar, stable_hash};
use crate::ids::{Id, Packed};

/// A table as it is read. `write_to` gives the bytes that its `read` takes.
pub trait Stored {
    type Writer;

    fn write_to(&self, bytes: &mut Vec<u8>);

    /// The bytes that it takes in an image.
    fn size(&self) -> usize;
}

pub trait Writer {
    type Reader<'a>
    where
        Self: 'a;

    /// What has been written so far, without a copy.
    fn reader(&self) -> Self::Reader<'_>;
}

fn pack(value: impl Packed) -> Unit {
    value.pack().to_le_bytes()
}

fn write_block(block: &[u8], bytes: &mut Vec<u8>) {
    bytes.extend(pack(block.len()));
    bytes.extend_from_slice(block);
}

/// The writer of a `Scalar`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Value<T>(pub T);

impl<T> Stored for Scalar<'_, T> {
    type Writer = Value<T>;

    fn write_to(&self, bytes: &mut Vec<u8>) {
        bytes.extend(pack(self.0));
    }

    fn size(&self) -> usize {
        size_of::<Unit>()
    }
}

impl<T: Packed> Writer for Value<T> {
    type Reader<'a>
        = Scalar<'a, T>
    where
        T: 'a;

    #[inline(always)]
    fn reader(&self) -> Scalar<'_, T> {
        Scalar(self.0.pack(), PhantomData)
    }
}

impl Stored for Bytes<'_> {
    type Writer = Vec<u8>;

    fn write_to(&self, bytes: &mut Vec<u8>) {
        write_block(self.0, bytes);
    }

    fn size(&self) -> usize {
        size_of::<Unit>() + self.0.len()
    }
}

impl Writer for Vec<u8> {
    type Reader<'a> = Bytes<'a>;

    #[inline(always)]
    fn reader(&self) -> Bytes<'_> {
        Bytes(self)
    }
}

/// The writer of a `Column`.
#[derive(Clone, Debug)]
pub struct Values<I, T>(Vec<Unit>, PhantomData<(I, T)>);

impl<I: Id, T: Packed> Values<I, T> {
    pub fn push(&mut self, value: T) -> I {
        self.0.push(pack(value));
        I::from_index(self.0.len() - 1)
    }
}

impl<I, T> Default for Values<I, T> {
    fn default() -> Self {
        Values(Vec::new(), PhantomData)
    }
}

impl<I, T: Packed> FromIterator<T> for Values<I, T> {
    fn from_iter<Items: IntoIterator<Item = T>>(values: Items) -> Self {
        Values(values.into_iter().map(pack).collect(), PhantomData)
    }
}

impl<I, T> Stored for Column<'_, I, T> {
    type Writer = Values<I, T>;

    fn write_to(&self, bytes: &mut Vec<u8>) {
        write_block(self.0, bytes);
    }

    fn size(&self) -> usize {
        size_of::<Unit>() + self.0.len()
    }
}

impl<I, T> Writer for Values<I, T> {
    type Reader<'a>
        = Column<'a, I, T>
    where
        Self: 'a;

    #[inline(always)]
    fn reader(&self) -> Column<'_, I, T> {
        Column(self.0.as_flattened(), PhantomData)
    }
}

/// The writer of `Rows`.
#[derive(Clone, Debug)]
pub struct Table<I> {
    index: Vec<[Unit; 2]>,
    data: Vec<Unit>,
    by_hash: FxHashMap<u32, SmallVec<[I; 2]>>,
}

impl<I: Id> Table<I> {
    /// A table of empty rows, to be `set` in any order.
    pub fn with_rows(count: usize) -> Self {
        Table {
            index: vec![[[0; 4]; 2]; count],
            ..Table::default()
        }
    }

    pub fn count(&self) -> usize {
        self.index.len()
    }

    pub fn set(&mut self, id: I, row: &[Unit]) {
        self.index[id.index()] = [self.data.len(), row.len()].map(pack);
        self.data.extend_from_slice(row);
    }

    pub fn push(&mut self, row: &[Unit]) -> I {
        let id = I::from_index(self.index.len());
        self.index.push([[0; 4]; 2]);
        self.set(id, row);
        id
    }

    /// The id of an equal row that was added this way, or else of a new one.
    pub fn intern(&mut self, row: &[Unit]) -> I {
        let hash = stable_hash(row.as_flattened());
        let mut alike = self.by_hash.get(&hash).into_iter().flatten().copied();
        if let Some(id) =
            alike.find(|&id| self.reader().row(id).as_flattened() == row.as_flattened())
        {
            return id;
        }
        let id = self.push(row);
        self.by_hash.entry(hash).or_default().push(id);
        id
    }

    /// Adds rows that refer to each other, and gives their ids. Row `n` refers to the rows
    /// `targets(n)`, and `row(n, ids)` writes it. Rows that lead to no cycle are interned, provided
    /// that they come before their targets.
    pub fn add_graph<Targets: Iterator<Item = usize>>(
        &mut self,
        count: usize,
        targets: impl Fn(usize) -> Targets,
        mut row: impl FnMut(usize, &dyn Fn(usize) -> I) -> Row,
    ) -> Vec<I> {
        let mut ids: Vec<Option<I>> = vec![None; count];
        let known =
            |ids: &[Option<I>], node: usize| ids[node].expect("a row's targets have their ids");
        for node in (0..count).rev() {
            if targets(node).all(|target| ids[target].is_some()) {
                ids[node] = Some(self.intern(&row(node, &|target| known(&ids, target))));
            }
        }
        let others: Vec<usize> = (0..count).filter(|&node| ids[node].is_none()).collect();
        for &node in &others {
            ids[node] = Some(self.push(&[]));
        }
        for node in others {
            self.set(known(&ids, node), &row(node, &|target| known(&ids, target)));
        }
        ids.into_iter().flatten().collect()
    }
}

impl<I> Default for Table<I> {
    fn default() -> Self {
        Table {
            index: Vec::new(),
            data: Vec::new(),
            by_hash: FxHashMap::default(),
        }
    }
}

impl<I: Id> FromIterator<Row> for Table<I> {
    fn from_iter<Items: IntoIterator<Item = Row>>(rows: Items) -> Self {
        let mut table = Table::default();
        for row in rows {
            table.push(&row);
        }
        table
    }
}

impl<I: Id> Rows<'_, I> {
    /// The bytes of one row, with its start and length.
    pub fn row_size(&self, id: I) -> usize {
        (2 + self.length(id)) * size_of::<Unit>()
    }
}

impl<I> Stored for Rows<'_, I> {
    type Writer = Table<I>;

    fn write_to(&self, bytes: &mut Vec<u8>) {
        write_block(self.index, bytes);
        write_block(self.data, bytes);
    }

    fn size(&self) -> usize {
        2 * size_of::<Unit>() + self.index.len() + self.data.len()
    }
}

impl<I> Writer for Table<I> {
    type Reader<'a>
        = Rows<'a, I>
    where
        I: 'a;

    #[inline(always)]
    fn reader(&self) -> Rows<'_, I> {
        Rows {
            index: self.index.as_flattened().as_flattened(),
            data: self.data.as_flattened(),
            id: PhantomData,
        }
    }
}

/// A row under construction. Each method writes what the method of `Fields` with its name reads.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Row(Vec<Unit>);

impl Row {
    /// Values with no count before them.
    pub fn of<T: Packed>(values: impl IntoIterator<Item = T>) -> Self {
        Row::default().rest(values)
    }

    pub fn value(mut self, value: impl Packed) -> Self {
        self.0.push(pack(value));
        self
    }

    /// Values with no count before them, which run to the row's end.
    pub fn rest<T: Packed>(mut self, values: impl IntoIterator<Item = T>) -> Self {
        self.0.extend(values.into_iter().map(pack));
        self
    }

    pub fn units(self, units: &[Unit]) -> Self {
        let mut row = self.value(units.len());
        row.0.extend_from_slice(units);
        row
    }

    pub fn list<T: Packed>(self, values: impl IntoIterator<Item = T>) -> Self {
        self.units(&Row::of(values))
    }

    pub fn pairs<A: Packed, B: Packed>(self, pairs: impl IntoIterator<Item = (A, B)>) -> Self {
        self.units(&Row::of_pairs(pairs))
    }

    pub fn of_pairs<A: Packed, B: Packed>(pairs: impl IntoIterator<Item = (A, B)>) -> Self {
        Row::of(
            pairs
                .into_iter()
                .flat_map(|(one, other)| [one.pack(), other.pack()]),
        )
    }

    pub fn text(mut self, text: &str) -> Self {
        cell::push_text(&mut self.0, text.as_bytes());
        self
    }
}

impl std::ops::Deref for Row {
    type Target = [Unit];

    fn deref(&self) -> &[Unit] {
        &self.0
    }
}
