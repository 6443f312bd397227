//! Closes a hierarchy under meets. Takes the parents of types that are numbered parents first,
//! and adds a type for each set of common descendants that has no greatest member.
//!
//! Where neither of two types is above the other, their greatest common descendants all have
//! several parents. So a meet is known by the *junctions* under it, the types with several
//! parents, and only ancestors of junctions need to be met with anything.

use lr_runtime::internal::ids::{Id, Packed};
use rustc_hash::FxHashSet;

use crate::source::limits;

lr_runtime::declare_ids! {
    /// A type's number while meets are added: the written types, parents first, then the new ones.
    DraftId,
}

pub struct TooManyMeets;

struct Closure {
    /// For each junction, itself and its ancestors, in ascending order.
    ancestors: Vec<Vec<DraftId>>,
    /// For each type, old or new, the junctions under it, in ascending order.
    junctions: Vec<Vec<DraftId>>,
    /// The fingerprints of the sets of junctions that have a greatest member.
    known: FxHashSet<u64>,
    parents: Vec<Vec<DraftId>>,
    written: usize,
    work: usize,
}

/// A set's fingerprint is the sum of those of its members.
fn fingerprint(ty: DraftId) -> u64 {
    let mixed = (u64::from(ty.pack()) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mixed = (mixed ^ mixed >> 31).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    (mixed ^ mixed >> 29).wrapping_mul(0x94d0_49bb_1331_11eb)
}

/// The parents of the old types and then of the new ones; some of them may imply others.
pub fn close(parents: Vec<Vec<DraftId>>) -> Result<Vec<Vec<DraftId>>, TooManyMeets> {
    let mut closure = Closure::new(parents)?;
    let mut sums = vec![0; closure.written];
    let mut counts = vec![0; closure.written];
    let mut ty = 0;
    while ty < closure.junctions.len() {
        closure.meet_with_all(ty, &mut sums, &mut counts)?;
        ty += 1;
    }
    closure.order_new_types();
    Ok(closure.parents)
}

impl Closure {
    fn new(parents: Vec<Vec<DraftId>>) -> Result<Self, TooManyMeets> {
        let written = parents.len();
        let (mut ancestors, mut junctions) = (vec![Vec::new(); written], vec![Vec::new(); written]);
        let (mut seen_from, mut total) = (vec![usize::MAX; written], 0);
        for junction in (0..written).filter(|&ty| parents[ty].len() > 1) {
            let mut above = vec![DraftId::from_index(junction)];
            while let Some(ty) = above.pop() {
                if std::mem::replace(&mut seen_from[ty.index()], junction) != junction {
                    above.extend_from_slice(&parents[ty.index()]);
                    ancestors[junction].push(ty);
                    junctions[ty.index()].push(DraftId::from_index(junction));
                }
            }
            ancestors[junction].sort_unstable();
            total += ancestors[junction].len();
            if total > limits::MEET_SEARCH_ANCESTORS {
                return Err(TooManyMeets);
            }
        }
        let sum = |ty: usize| {
            junctions[ty]
                .iter()
                .fold(0, |sum: u64, &each| sum.wrapping_add(fingerprint(each)))
        };
        let known = (0..written)
            .filter(|&ty| parents[ty].len() > 1)
            .map(sum)
            .collect();
        Ok(Closure {
            ancestors,
            junctions,
            known,
            parents,
            written,
            work: 0,
        })
    }

    /// Meets a type with each written type that shares a junction with it.
    fn meet_with_all(
        &mut self,
        ty: usize,
        sums: &mut [u64],
        counts: &mut [usize],
    ) -> Result<(), TooManyMeets> {
        let members = self.junctions[ty].clone();
        let mut others = Vec::new();
        for &member in &members {
            let (print, ancestors) = (
                fingerprint(member),
                self.ancestors[member.index()].as_slice(),
            );
            self.work += ancestors.len();
            let mut index = 0;
            while index < ancestors.len() {
                let other = ancestors[index].index();
                if counts[other] == 0 {
                    others.push(other);
                }
                sums[other] = sums[other].wrapping_add(print);
                counts[other] += 1;
                index += 1;
            }
        }
        for other in others {
            let (sum, count) = (
                std::mem::take(&mut sums[other]),
                std::mem::take(&mut counts[other]),
            );
            if ty >= self.written && count == members.len() {
                self.parents[ty].push(DraftId::from_index(other));
            }
            if self.known.contains(&sum) || self.are_ordered(ty, other, count) {
                continue;
            }
            let is_common = |member: &DraftId| {
                self.ancestors[member.index()]
                    .binary_search(&DraftId::from_index(other))
                    .is_ok()
            };
            self.junctions
                .push(members.iter().copied().filter(is_common).collect());
            self.parents.push(Vec::new());
            self.known.insert(sum);
            if self.parents.len() - self.written > limits::ADDED_MEETS {
                return Err(TooManyMeets);
            }
        }
        if self.work > limits::MEET_SEARCH_STEPS {
            Err(TooManyMeets)
        } else {
            Ok(())
        }
    }

    /// Whether one of two types with `shared` junctions in common is above the other.
    fn are_ordered(&mut self, ty: usize, other: usize, shared: usize) -> bool {
        shared == self.junctions[other].len() && self.is_under(other, ty)
            || shared == self.junctions[ty].len() && ty < self.written && self.is_under(ty, other)
    }

    fn is_under(&mut self, mut written: usize, above: usize) -> bool {
        while written != above {
            self.work += 1;
            if !self.ancestors[written].is_empty() {
                return self.junctions[above]
                    .binary_search(&DraftId::from_index(written))
                    .is_ok();
            }
            let Some(&parent) = self.parents[written].first() else {
                return false;
            };
            written = parent.index();
        }
        true
    }

    /// Puts each new type above its junctions, and above the new types that it contains.
    fn order_new_types(&mut self) {
        for meet in self.written..self.parents.len() {
            for &junction in &self.junctions[meet] {
                self.parents[junction.index()].push(DraftId::from_index(meet));
            }
        }
        let mut written_above = vec![usize::MAX; self.written];
        let mut meets_above = Vec::new();
        for meet in self.written..self.parents.len() {
            for &parent in &self.parents[meet] {
                written_above[parent.index()] = meet;
            }
            // A new type is the meet of the written types above it.
            let is_above = |other: &usize| {
                *other >= self.written
                    && self.junctions[*other].len() > self.junctions[meet].len()
                    && self.parents[*other]
                        .iter()
                        .all(|&parent| written_above[parent.index()] == meet)
            };
            let candidates = self.parents[self.junctions[meet][0].index()]
                .iter()
                .map(|&other| other.index());
            meets_above.push(
                candidates
                    .filter(is_above)
                    .map(DraftId::from_index)
                    .collect::<Vec<_>>(),
            );
        }
        for (parents, above) in self.parents[self.written..].iter_mut().zip(meets_above) {
            parents.extend(above);
        }
    }
}
