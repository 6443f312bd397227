//! What a graph's roots reach, and whether they reach a cycle.

use super::Graph;
use crate::raw::cell::{self, NODE};
use crate::raw::signature::Signature;

const UNSEEN: u8 = 0;
const ENTERED: u8 = 1;
const LEFT: u8 = 2;
const LEAVING: u32 = 1 << 31;

impl Graph {
    /// `stack` holds the nodes to start from, and is used up.
    pub fn reaches_cycle(&self, signature: &Signature, stack: &mut Vec<u32>) -> bool {
        let cells = self.cells.as_slice();
        let mut marks = vec![UNSEEN; cells.len()];
        let marks = marks.as_mut_slice();
        for at in stack.iter_mut() {
            *at = cell::resolve(cells, *at).0;
        }
        while let Some(at) = stack.pop() {
            if at & LEAVING != 0 {
                marks[(at ^ LEAVING) as usize] = LEFT;
                continue;
            }
            if marks[at as usize] != UNSEEN {
                continue;
            }
            marks[at as usize] = ENTERED;
            stack.push(at | LEAVING);
            let mut slot = at + signature.arity(cell::read(cells[at as usize]));
            while slot > at {
                let (child, value) = cell::resolve(cells, slot);
                slot -= 1;
                if cell::kind(value) == NODE {
                    match marks[child as usize] {
                        UNSEEN => stack.push(child),
                        ENTERED => return true,
                        _ => {}
                    }
                }
            }
        }
        false
    }

    /// Adds 1 to `uses` for `start`, and for each arc of each node that this newly reaches.
    pub fn count_uses(&self, signature: &Signature, start: u32, uses: &mut [u32]) {
        let cells = self.cells.as_slice();
        // Each range is the cells of one node that are still to be counted.
        let mut ranges = Vec::with_capacity(32);
        let (mut slot, mut end) = (start, start + 1);
        loop {
            if slot == end {
                let Some(range) = ranges.pop() else { return };
                (slot, end) = range;
                continue;
            }
            let (at, value) = cell::resolve(cells, slot);
            slot += 1;
            uses[at as usize] += 1;
            if cell::kind(value) == NODE && uses[at as usize] == 1 {
                ranges.push((slot, end));
                (slot, end) = (at + 1, at + 1 + signature.arity(value));
            }
        }
    }

    /// Counts the uses from `roots` and from the appends that bear on what they reach, and gives
    /// those appends. The others can never wake or be seen again.
    pub fn count_live_uses(
        &self,
        signature: &Signature,
        roots: &[u32],
        uses: &mut [u32],
    ) -> Vec<super::Append> {
        for &root in roots {
            self.count_uses(signature, root, uses);
        }
        if self.appends.is_empty() {
            return Vec::new();
        }
        let mut waiting: Vec<_> = self
            .appends
            .iter()
            .map(|append| append.map(|at| self.resolve(at).0))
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

    fn touches(&self, signature: &Signature, start: u32, uses: &[u32]) -> bool {
        let mut seen = rustc_hash::FxHashSet::default();
        let mut stack = vec![start];
        while let Some(next) = stack.pop() {
            let (at, value) = self.resolve(next);
            if uses[at as usize] > 0 {
                return true;
            }
            if cell::kind(value) == NODE && seen.insert(at) {
                stack.extend(at + 1..=at + signature.arity(value));
            }
        }
        false
    }
}
