//! Copies a graph into the one form that equal structures have, so that equality is a comparison
//! of bytes.
//!
//! Nodes are laid out depth first, and a node that says no more than its type becomes a leaf.

use super::append_order;
use super::arena::Graph;
use crate::format::cell::{self, Cell, Unit};
use crate::format::signature::{Append, Signature};
use crate::ids::{Address, Id, Packed, Slot};
use crate::limits;

/// A node whose values are being copied.
#[derive(Clone, Copy, Default)]
struct Frame {
    old: Address,
    new: Address,
    done: usize,
    arity: usize,
    /// The cell that refers to the new node.
    slot: Option<Address>,
    unseen_uses: u32,
}

/// How far an old cell has been copied, in one number so that a fresh table is all zeros.
#[derive(Clone, Copy)]
struct Progress(u32);

impl Progress {
    const NOT_BEGUN: u32 = 0;
    const UNDER_WAY: u32 = u32::MAX;

    #[inline(always)]
    fn done(new: Address) -> u32 {
        new.pack() + 1
    }

    #[inline(always)]
    fn copy(self) -> Option<Address> {
        if self.0 == Progress::NOT_BEGUN {
            None
        } else {
            Some(Address::new(self.0 - 1))
        }
    }
}

/// Keeps its working memory from one copy to the next.
#[derive(Default)]
pub struct Copier {
    uses: Vec<u32>,
    /// The `Progress` of each old address.
    progress: Vec<u32>,
    frames: Vec<Frame>,
    cells: Vec<Unit>,
    length: usize,
    /// Arcs not yet copied that lead to nodes already copied.
    unseen_uses: u32,
    /// Whether two appends hung on the same nodes, and whether such appends are being ordered.
    met_tie: bool,
    breaks_ties: bool,
    /// What breaking ties has cost so far, in cells that could have been derived in that time.
    pub ordering_work: usize,
}

impl Graph {
    /// The same structure in the one form that equal structures have; `None` if it has a cycle.
    pub fn canonical(&self, signature: &Signature) -> Option<Graph> {
        Copier::default().copy(signature, self)
    }
}

impl Copier {
    /// `None` if the graph has a cycle.
    pub fn copy(&mut self, signature: &Signature, graph: &Graph) -> Option<Graph> {
        self.met_tie = false;
        let copy = self.copy_once(signature, graph)?;
        // Tied appends are ordered by their nodes, which only a copy has in one form.
        if self.met_tie {
            self.breaks_ties = true;
            let ordered = self.copy_once(signature, &copy);
            self.breaks_ties = false;
            return ordered;
        }
        Some(copy)
    }

    fn copy_once(&mut self, signature: &Signature, graph: &Graph) -> Option<Graph> {
        let size = graph.cells.len();
        for table in [&mut self.uses, &mut self.progress] {
            *table = vec![0; size];
        }
        if self.cells.len() < size {
            self.cells = vec![[0; 4]; size * 2];
        }
        (self.length, self.unseen_uses) = (0, 0);
        self.frames.clear();
        let roots = [&[graph.root], graph.anchors.as_slice()].concat();
        let appends = graph.count_live_uses(signature, &roots, &mut self.uses);

        let root = self.copy_from(signature, graph, graph.root)?;
        let anchors = graph
            .anchors
            .iter()
            .map(|&at| self.copy_from(signature, graph, at))
            .collect::<Option<_>>()?;
        let appends = self.copy_appends(signature, graph, appends)?;
        Some(Graph {
            cells: self.cells[..self.length].to_vec(),
            root,
            appends,
            anchors,
        })
    }

    /// Appends are taken in the order of the nodes that they hang on.
    fn copy_appends(
        &mut self,
        signature: &Signature,
        graph: &Graph,
        mut waiting: Vec<Append>,
    ) -> Option<Vec<Append>> {
        let mut copied = Vec::new();
        while !waiting.is_empty() {
            let copy_of = |at: Address| Progress(self.progress[at.index()]).copy();
            // Packed, a list that has not been copied comes last.
            let key = |append: &Append| append.map(|at| copy_of(at).pack());
            let hangs = |append: &Append| append.iter().any(|&at| copy_of(at).is_some());
            let any_hangs = waiting.iter().any(hangs);
            let mut ready: Vec<_> = waiting
                .extract_if(.., |append| hangs(append) || !any_hangs)
                .collect();
            ready.sort_by_key(key);
            if ready
                .array_windows()
                .any(|[one, other]| key(one) == key(other))
            {
                self.met_tie = true;
                if self.breaks_ties {
                    self.ordering_work += limits::ORDERING_COST * graph.cells.len();
                    waiting.append(&mut ready);
                    ready = append_order::take_next(signature, graph, copy_of, &mut waiting);
                }
            }
            for [front, back, whole] in ready {
                copied.push([
                    self.copy_from(signature, graph, front)?,
                    self.copy_from(signature, graph, back)?,
                    self.copy_from(signature, graph, whole)?,
                ]);
            }
        }
        copied.sort_unstable();
        Some(copied)
    }

    fn copy_from(
        &mut self,
        signature: &Signature,
        graph: &Graph,
        start: Address,
    ) -> Option<Address> {
        let (old_cells, uses) = (graph.cells.as_slice(), self.uses.as_slice());
        let (cells, progress) = (self.cells.as_mut_slice(), self.progress.as_mut_slice());
        let mut frame = Frame::default();
        let (mut source, mut slot) = (start, None);
        loop {
            let (old, cell) = cell::resolve(old_cells, source);
            let known = progress[old.index()];
            if known == Progress::UNDER_WAY {
                return None;
            }
            let new = if let Some(new) = Progress(known).copy() {
                self.unseen_uses -= 1;
                new
            } else {
                self.unseen_uses += uses[old.index()] - 1;
                let new = match slot {
                    Some(slot) if cell.is_leaf() => slot,
                    _ => Address::new(self.length as u32),
                };
                cells[new.index()] = cell.unit();
                progress[old.index()] = Progress::done(new);
                if cell.is_node() {
                    progress[old.index()] = Progress::UNDER_WAY;
                    self.frames.push(frame);
                    let arity = signature.arity(cell);
                    frame = Frame {
                        old,
                        new,
                        done: 0,
                        arity,
                        slot,
                        unseen_uses: self.unseen_uses,
                    };
                    self.length += 1 + arity;
                } else if cell.is_text() {
                    let text = cell::text_cells(old_cells, old);
                    cells[new.index()..][..text.len()].copy_from_slice(text);
                    self.length += text.len();
                } else if slot.is_none() {
                    self.length += 1;
                }
                new
            };
            if let Some(slot) = slot
                && slot.index() != new.index()
            {
                cells[slot.index()] = Cell::reference(slot, new).unit();
            }

            while frame.done == frame.arity {
                let Some(outer) = self.frames.pop() else {
                    return Progress(progress[graph.target(start).index()]).copy();
                };
                let ty = cell::at(cells, frame.new).ty();
                let (constraint, start) = (signature.constraints.row(ty), frame.new.index());
                if self.unseen_uses == frame.unseen_uses
                    && constraint.len() == self.length - start
                    && constraint.as_flattened() == cells[start..self.length].as_flattened()
                    && signature.may_be_leaf(ty)
                {
                    self.length = start + usize::from(frame.slot.is_none());
                    frame.new = frame.slot.unwrap_or(frame.new);
                    cells[frame.new.index()] = Cell::leaf(ty).unit();
                }
                progress[frame.old.index()] = Progress::done(frame.new);
                frame = outer;
            }
            let next = Slot::nth(frame.done);
            frame.done += 1;
            (source, slot) = (frame.old + next, Some(frame.new + next));
        }
    }
}
