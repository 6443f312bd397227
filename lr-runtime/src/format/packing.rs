//! Constraints stored as pieces of other constraints.
//!
//! Most large constraints repeat those of their supertypes, and are needed only when a unification
//! arrives at their very type. Such a type is never left as a leaf, so nothing reads its constraint
//! in place. Its row is its first cell and then *pieces*: where cells to copy start among all the
//! rows, how many they are, and a list of cells that follow them.

use super::cell::Unit;
use super::rows::Fields;

/// Adds the cells that a packed row stands for. `all` is the data of all rows.
pub fn unpack_into(cells: &mut Vec<Unit>, row: &[Unit], all: &[Unit]) {
    cells.push(row[0]);
    let mut pieces = Fields(&row[1..]);
    while !pieces.is_empty() {
        let (start, counts): (usize, usize) = (pieces.value(), pieces.value());
        cells.extend_from_slice(&all[start..][..counts >> COUNT_BITS]);
        cells.extend_from_slice(pieces.take(counts & LONGEST_RUN));
    }
}

const COUNT_BITS: usize = 16;
const LONGEST_RUN: usize = (1 << COUNT_BITS) - 1;

#[cfg(feature = "compiler")]
pub use writer::Packer;

#[cfg(feature = "compiler")]
mod writer {
    use rustc_hash::FxHashMap;

    use super::{COUNT_BITS, LONGEST_RUN};
    use crate::format::cell::Unit;
    use crate::format::rows::List;
    use crate::format::write::Row;

    /// A copy is worth its two units from this many cells on.
    const SHORTEST_COPY: usize = 4;

    /// Finds the runs of cells that earlier rows have.
    #[derive(Default)]
    pub struct Packer {
        starts: FxHashMap<[Unit; SHORTEST_COPY], usize>,
    }

    impl Packer {
        /// Lets later rows copy from the cells that `all` has from `start` on.
        pub fn learn(&mut self, all: &[Unit], start: usize) {
            self.starts
                .extend(all[start..].array_windows().copied().zip(start..));
        }

        /// The packed row for a constraint.
        pub fn pack(&self, cells: &[Unit], all: &[Unit]) -> Row {
            let common = |at: usize, start: usize| {
                let pairs = cells[at..].iter().zip(all.get(start..).unwrap_or_default());
                pairs
                    .take(LONGEST_RUN)
                    .take_while(|(own, other)| own == other)
                    .count()
            };
            // Each piece as its start, its length, and where its own cells are in `cells`.
            let mut pieces = vec![(0, 0, 1..1)];
            let mut at = 1;
            while at < cells.len() {
                let last = pieces.last_mut().expect("there is a first piece");
                // After a changed cell, the same source most often goes on.
                let onward = last.0 + last.1 + last.2.len();
                let known = cells[at..]
                    .first_chunk()
                    .and_then(|run| self.starts.get(run));
                let best = known
                    .copied()
                    .into_iter()
                    .chain([onward])
                    .map(|start| (start, common(at, start)))
                    .max_by_key(|copy| copy.1);
                match best.filter(|copy| copy.1 >= SHORTEST_COPY || last.2.len() == LONGEST_RUN) {
                    Some((start, length)) => {
                        at += length;
                        pieces.push((if length == 0 { 0 } else { start }, length, at..at));
                    }
                    None => {
                        at += 1;
                        last.2.end = at;
                    }
                }
            }
            let own = |range: std::ops::Range<usize>| List::<u32>::of(&cells[range]).iter();
            pieces
                .into_iter()
                .fold(Row::of(own(0..1)), |row, (start, length, range)| {
                    row.value(start)
                        .value(length << COUNT_BITS | range.len())
                        .rest(own(range))
                })
        }
    }
}
