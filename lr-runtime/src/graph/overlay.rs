//! Two graphs that are read where they lie, with a unification's changes noted beside them.
//!
//! Addresses are those of the result: the cells of the first graph, then those of the second, then
//! the added ones. So a unification that fails has copied neither graph, and one that succeeds
//! copies each once.

use std::hint::select_unpredictable as select;
use std::ops::Range;

use super::arena::Graph;
use super::cells::Cells;
use crate::format::cell::{self, Cell, Unit};
use crate::format::signature::Append;
use crate::ids::{Address, Id};

/// No cell has these bytes, since it would refer to itself.
const UNCHANGED: Unit = [0; 4];

/// The memory of an `Overlay`. It holds no changes between two uses.
#[derive(Default)]
pub(super) struct Notes {
    /// By address: a changed or added cell, or `UNCHANGED`.
    changes: Vec<Unit>,
    /// The addresses that have been written to.
    written: Vec<Address>,
    /// Where cells are made before they are added.
    fresh: Graph,
    appends: Vec<Append>,
}

impl Notes {
    pub fn with_room(cells: usize) -> Self {
        Notes {
            changes: vec![UNCHANGED; cells],
            written: Vec::with_capacity(cells),
            fresh: Graph {
                cells: Vec::with_capacity(cells),
                appends: Vec::with_capacity(cells / 64),
                ..Graph::default()
            },
            appends: Vec::with_capacity(cells / 64),
        }
    }

    /// The most cells that an overlay can have without more memory.
    pub fn room(&self) -> usize {
        self.changes.len()
    }

    #[inline]
    fn make_room(&mut self, cells: usize) {
        if self.room() < cells {
            self.changes.resize(cells, UNCHANGED);
        }
    }
}

/// The cells of one of the two graphs, and the address of the first.
#[derive(Clone, Copy)]
pub struct Block<'g> {
    cells: &'g [Unit],
    start: usize,
}

pub struct Overlay<'g> {
    graphs: [&'g Graph; 2],
    blocks: [Block<'g>; 2],
    added: Range<usize>,
    notes: Notes,
}

impl<'g> Overlay<'g> {
    #[inline]
    pub(super) fn new(first: &'g Graph, second: &'g Graph, mut notes: Notes) -> Self {
        let end = first.cells.len() + second.cells.len();
        notes.make_room(end);
        notes.appends.clone_from(&first.appends);
        let moved = |append: &Append| append.map(|at| at.moved_to(first.end()));
        notes.appends.extend(second.appends.iter().map(moved));
        let block = |graph: &'g Graph, start| Block {
            cells: &graph.cells,
            start,
        };
        Overlay {
            graphs: [first, second],
            blocks: [block(first, 0), block(second, first.cells.len())],
            added: end..end,
            notes,
        }
    }

    /// Where the second graph starts, and its root.
    pub(super) fn second(&self) -> (Address, Address) {
        let [first, second] = self.graphs;
        (first.end(), second.root.moved_to(first.end()))
    }

    pub(super) fn is_unchanged(&self) -> bool {
        self.notes.written.is_empty()
    }

    /// One graph with all the changes made. Its root is that of the first.
    #[inline]
    pub(super) fn result(&self) -> Graph {
        let ([first, second], notes) = (self.graphs, &self.notes);
        let mut graph = first.with_room(self.count() - first.cells.len());
        graph.absorb(second);
        graph.push_cells(&notes.changes[self.added.clone()]);
        graph.appends.clone_from(&notes.appends);
        let (cells, changes) = (graph.cells.as_mut_slice(), &notes.changes[..self.count()]);
        for at in &notes.written {
            cells[at.index()] = changes[at.index()];
        }
        graph
    }

    #[inline]
    pub(super) fn into_notes(self) -> Notes {
        let mut notes = self.notes;
        let changes = notes.changes.as_mut_slice();
        changes[self.added].fill(UNCHANGED);
        for at in notes.written.drain(..) {
            changes[at.index()] = UNCHANGED;
        }
        notes
    }
}

impl<'g> Cells for Overlay<'g> {
    type Block = Block<'g>;

    #[inline(always)]
    fn block(&self, at: Address) -> Block<'g> {
        self.blocks[usize::from(at.index() >= self.blocks[1].start)]
    }

    #[inline(always)]
    fn cell_in(&self, block: Block<'g>, at: Address) -> Cell {
        let change = Cell::from_unit(self.notes.changes[at.index()]);
        match block.cells.get(at.index() - block.start) {
            Some(&original) => select(
                change.unit() == UNCHANGED,
                Cell::from_unit(original),
                change,
            ),
            None => change,
        }
    }

    #[inline(always)]
    fn set(&mut self, at: Address, cell: Cell) {
        self.notes.changes[at.index()] = cell.unit();
        self.notes.written.push(at);
    }

    fn text_bytes(&self, at: Address) -> &[u8] {
        if self.added.contains(&at.index()) {
            return cell::text_bytes(&self.notes.changes, at);
        }
        let block = self.block(at);
        cell::text_bytes(block.cells, Address::from_index(at.index() - block.start))
    }

    #[inline(always)]
    fn appends(&mut self) -> &mut Vec<Append> {
        &mut self.notes.appends
    }

    #[inline(always)]
    fn count(&self) -> usize {
        self.added.end
    }

    #[inline]
    fn extend(&mut self, add: impl FnOnce(&mut Graph) -> Address) -> Address {
        let (notes, start) = (&mut self.notes, Address::from_index(self.added.end));
        notes.fresh.cells.clear();
        let at = add(&mut notes.fresh);
        self.added.end += notes.fresh.cells.len();
        notes.make_room(self.added.end);
        notes.changes[start.index()..self.added.end].copy_from_slice(&notes.fresh.cells);
        let moved = |append: Append| append.map(|at| at.moved_to(start));
        notes
            .appends
            .extend(notes.fresh.appends.drain(..).map(moved));
        at.moved_to(start)
    }
}
