//! What a graph's roots reach, and whether they reach a cycle.

use rustc_hash::FxHashSet;

use super::arena::Graph;
use super::cells::Cells;
use crate::format::cell;
use crate::format::signature::{Append, Signature};
use crate::ids::{Address, Id, Slot};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Unseen,
    Entered,
    Left,
}

/// The cells of one node that are still to be looked at: the next, and the one after the last.
type Slots = (usize, usize);

/// The working memory of the search for a cycle.
#[derive(Default)]
pub(super) struct Walk {
    marks: Vec<Mark>,
    outer: Vec<(Address, Slots)>,
}

impl Walk {
    pub fn with_room(cells: usize) -> Self {
        Walk {
            marks: Vec::with_capacity(cells),
            outer: Vec::with_capacity(cells / 64),
        }
    }
}

/// `starts` is used up.
pub(super) fn reaches_cycle(
    graph: &impl Cells,
    signature: &Signature,
    starts: &mut Vec<Address>,
    Walk { marks, outer }: &mut Walk,
) -> bool {
    marks.clear();
    marks.resize(graph.count(), Mark::Unseen);
    outer.clear();
    let marks = marks.as_mut_slice();
    while let Some(start) = starts.pop() {
        let (mut slot, mut end) = (start.index(), start.index() + 1);
        loop {
            if slot == end {
                let Some((finished, slots)) = outer.pop() else {
                    break;
                };
                marks[finished.index()] = Mark::Left;
                (slot, end) = slots;
                continue;
            }
            let (at, cell) = graph.resolve(Address::from_index(slot));
            slot += 1;
            if !cell.is_node() {
                continue;
            }
            match marks[at.index()] {
                Mark::Left => {}
                Mark::Entered => return true,
                Mark::Unseen => {
                    marks[at.index()] = Mark::Entered;
                    outer.push((at, (slot, end)));
                    (slot, end) = (at.index() + 1, at.index() + 1 + signature.arity(cell));
                }
            }
        }
    }
    false
}

impl Graph {
    /// Adds 1 to `uses` for `start`, and for each arc of each node that this newly reaches.
    pub fn count_uses(&self, signature: &Signature, start: Address, uses: &mut [u32]) {
        let cells = self.cells.as_slice();
        let mut outer: Vec<Slots> = Vec::with_capacity(32);
        let (mut slot, mut end) = (start.index(), start.index() + 1);
        loop {
            if slot == end {
                let Some(slots) = outer.pop() else { return };
                (slot, end) = slots;
                continue;
            }
            let (at, cell) = cell::resolve(cells, Address::new(slot as u32));
            let at = at.index();
            slot += 1;
            uses[at] += 1;
            if cell.is_node() && uses[at] == 1 {
                outer.push((slot, end));
                (slot, end) = (at + 1, at + 1 + signature.arity(cell));
            }
        }
    }

    /// Counts the uses from `roots` and from the appends that bear on what they reach, and gives
    /// those appends. The others can never wake or be seen again.
    pub fn count_live_uses(
        &self,
        signature: &Signature,
        roots: &[Address],
        uses: &mut [u32],
    ) -> Vec<Append> {
        for &root in roots {
            self.count_uses(signature, root, uses);
        }
        if self.appends.is_empty() {
            return Vec::new();
        }
        let mut waiting: Vec<_> = self
            .appends
            .iter()
            .map(|append| append.map(|at| self.target(at)))
            .collect();
        waiting.sort_unstable();
        waiting.dedup();
        let mut live = Vec::new();
        loop {
            let before = live.len();
            waiting.retain(|append| {
                let touches = append
                    .iter()
                    .any(|&list| self.touches(signature, list, uses));
                if touches {
                    for &list in append {
                        self.count_uses(signature, list, uses);
                    }
                    live.push(*append);
                }
                !touches
            });
            if live.len() == before {
                return live;
            }
            // A chain of appends may run either way; this finds it in two rounds, not one a link.
            waiting.reverse();
        }
    }

    fn touches(&self, signature: &Signature, start: Address, uses: &[u32]) -> bool {
        let mut seen = FxHashSet::default();
        let mut stack = vec![start];
        while let Some(next) = stack.pop() {
            let (at, cell) = self.resolve(next);
            if uses[at.index()] > 0 {
                return true;
            }
            if cell.is_node() && seen.insert(at) {
                stack.extend(Slot::all(signature.arity(cell)).map(|slot| at + slot));
            }
        }
        false
    }
}
