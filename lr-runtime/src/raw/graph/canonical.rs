//! Copies a graph into the one form that equal structures have, so that equality is a comparison
//! of bytes.
//!
//! Nodes are laid out depth first, and a node that says no more than its type becomes a leaf.

use super::append_order;
use super::{Append, Graph};
use crate::raw::cell::{self, Cell, LEAF, NODE, NONE};
use crate::raw::signature::Signature;

/// A node whose values are being copied.
#[derive(Clone, Copy)]
struct Frame {
    old: u32,
    new: u32,
    done: u32,
    arity: u32,
    /// The cell that refers to the new node, or `NONE`.
    slot: u32,
    unseen_uses: u32,
}

const UNFINISHED: u32 = 1 << 31;
/// Colour refinement hashes each node several times.
const ORDERING_COST: usize = 8;

/// Keeps its working memory from one copy to the next.
#[derive(Default)]
pub struct Copier {
    uses: Vec<u32>,
    /// For each old address the new one plus 1, or 0.
    places: Vec<u32>,
    frames: Vec<Frame>,
    cells: Vec<Cell>,
    length: u32,
    /// Arcs not yet copied that lead to nodes already copied.
    unseen_uses: u32,
    /// Whether two appends hung on the same nodes, and whether such appends are being ordered.
    met_tie: bool,
    breaks_ties: bool,
    /// What breaking ties has cost so far, in cells that could have been derived in that time.
    pub ordering_work: usize,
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
        for table in [&mut self.uses, &mut self.places] {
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
            cells: self.cells[..self.length as usize].to_vec(),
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
            let key = |append: &Append| append.map(|at| self.places[at as usize].wrapping_sub(1));
            let hangs = |append: &Append| key(append) != [NONE; 3];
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
                    self.ordering_work += ORDERING_COST * graph.cells.len();
                    waiting.append(&mut ready);
                    ready = append_order::take_next(signature, graph, &self.places, &mut waiting);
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

    fn copy_from(&mut self, signature: &Signature, graph: &Graph, start: u32) -> Option<u32> {
        let (old_cells, uses) = (graph.cells.as_slice(), self.uses.as_slice());
        let (cells, places) = (self.cells.as_mut_slice(), self.places.as_mut_slice());
        let mut frame = Frame {
            old: NONE,
            new: NONE,
            done: 0,
            arity: 0,
            slot: NONE,
            unseen_uses: 0,
        };
        let (mut source, mut slot) = (start, NONE);
        loop {
            let (old, value) = cell::resolve(old_cells, source);
            let mut new = places[old as usize];
            if new & UNFINISHED != 0 {
                return None;
            } else if new != 0 {
                self.unseen_uses -= 1;
                new -= 1;
            } else {
                self.unseen_uses += uses[old as usize] - 1;
                new = if cell::kind(value) == LEAF && slot != NONE {
                    slot
                } else {
                    self.length
                };
                cells[new as usize] = cell::write(value);
                places[old as usize] = new + 1;
                if cell::kind(value) == NODE {
                    places[old as usize] |= UNFINISHED;
                    self.frames.push(frame);
                    let arity = signature.arity(value);
                    frame = Frame {
                        old,
                        new,
                        done: 0,
                        arity,
                        slot,
                        unseen_uses: self.unseen_uses,
                    };
                    self.length += 1 + arity;
                } else if cell::kind(value) != LEAF {
                    let text = cell::text_cells(old_cells, old as usize);
                    cells[new as usize..new as usize + text.len()].copy_from_slice(text);
                    self.length += text.len() as u32;
                } else if slot == NONE {
                    self.length += 1;
                }
            }
            if slot != NONE && slot != new {
                cells[slot as usize] = cell::write(cell::reference(slot, new));
            }

            while frame.done == frame.arity {
                let Some(outer) = self.frames.pop() else {
                    return Some(places[cell::resolve(old_cells, start).0 as usize] - 1);
                };
                let ty = cell::type_of(cell::read(cells[frame.new as usize]));
                let (constraint, block) = (
                    signature.constraints.row(ty),
                    frame.new as usize..self.length as usize,
                );
                if self.unseen_uses == frame.unseen_uses
                    && constraint.len() == block.end - block.start
                    && constraint.as_flattened() == cells[block].as_flattened()
                    && !signature.has_appends(ty)
                {
                    (self.length, frame.new) = if frame.slot == NONE {
                        (frame.new + 1, frame.new)
                    } else {
                        (frame.new, frame.slot)
                    };
                    cells[frame.new as usize] = cell::write(cell::leaf(ty));
                }
                places[frame.old as usize] = frame.new + 1;
                frame = outer;
            }
            frame.done += 1;
            (source, slot) = (frame.old + frame.done, frame.new + frame.done);
        }
    }
}
