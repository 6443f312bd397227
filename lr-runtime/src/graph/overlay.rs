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
use crate::format::signature::{Append, Signature};
use crate::ids::{Address, Id, TypeId};

/// No cell has these bytes, since it would refer to itself.
const UNCHANGED: Unit = [0; 4];

#[inline(always)]
fn changed(original: Unit, change: Unit) -> Cell {
    let (original, change) = (Cell::from_unit(original), Cell::from_unit(change));
    select(change == Cell::from_unit(UNCHANGED), original, change)
}

/// `changed`, in a form that a loop does with vector instructions.
#[inline(always)]
fn changed_in_bulk(original: Unit, change: Unit) -> Unit {
    let (original, change) = (u32::from_le_bytes(original), u32::from_le_bytes(change));
    let kept = u32::from(change == u32::from_le_bytes(UNCHANGED)).wrapping_neg();
    (original & kept | change).to_le_bytes()
}

/// The memory of an `Overlay`. It holds no changes between two uses.
#[derive(Default)]
pub(super) struct Notes {
    /// By address: a changed or added cell, or `UNCHANGED`.
    changes: Vec<Unit>,

    /// Where cells are made before they are added.
    fresh: Graph,
    appends: Vec<Append>,
}

impl Notes {
    pub fn with_room(cells: usize) -> Self {
        Notes {
            changes: vec![UNCHANGED; cells],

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

    /// Before the second graph is unified in, no cell changes without one being added.
    pub(super) fn is_unchanged(&self) -> bool {
        self.added.is_empty()
    }

    /// One graph with all the changes made. Its root is that of the first.
    #[inline]
    pub(super) fn result(&self) -> Graph {
        let ([first, second], notes) = (self.graphs, &self.notes);
        let mut cells = Vec::with_capacity(self.count());
        for block in self.blocks {
            let pairs = block.cells.iter().zip(&notes.changes[block.start..]);
            cells.extend(pairs.map(|(&original, &change)| changed_in_bulk(original, change)));
        }
        cells.extend_from_slice(&notes.changes[self.added.clone()]);
        let moved = second.anchors.iter().map(|at| at.moved_to(first.end()));
        Graph {
            cells,
            root: first.root,
            appends: notes.appends.clone(),
            anchors: first.anchors.iter().copied().chain(moved).collect(),
        }
    }

    #[inline]
    pub(super) fn into_notes(self) -> Notes {
        let mut notes = self.notes;
        // Clearing all is quicker than keeping a list of the changes.
        notes.changes[..self.added.end].fill(UNCHANGED);
        notes
    }
}

impl<'g> Cells for Overlay<'g> {
    type Block = Block<'g>;

    #[inline(always)]
    fn block(&self, at: Address) -> Block<'g> {
        let [first, second] = self.blocks;
        select(at.index() >= second.start, second, first)
    }

    #[inline(always)]
    fn cell_in(&self, block: Block<'g>, at: Address) -> Cell {
        let change = self.notes.changes[at.index()];
        match block.cells.get(at.index() - block.start) {
            Some(&original) => changed(original, change),
            None => Cell::from_unit(change),
        }
    }

    #[inline(always)]
    fn set(&mut self, at: Address, cell: Cell) {
        self.notes.changes[at.index()] = cell.unit();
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

    #[inline(always)]
    fn add_constraint(&mut self, signature: &Signature, ty: TypeId) -> Address {
        if !signature.may_be_leaf(ty) {
            return self.extend(|graph| graph.push_constraint(signature, ty));
        }
        let (cells, start) = (signature.constraint(ty), self.added.end);
        self.added.end += cells.len();
        self.notes.make_room(self.added.end);
        self.notes.changes[start..self.added.end].copy_from_slice(cells);
        Address::from_index(start)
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
