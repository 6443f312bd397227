//! Takes the daughters of the phrase rules and a sample of signs, gives the pairs of a path and a
//! type that show the most clashes between them.
//!
//! Parsers learn these from a corpus. Here the words of the lexicon and the mothers of the rules
//! stand in for one. The choice is a greedy set cover, and only speed depends on it.

use std::collections::{BTreeMap, BinaryHeap, VecDeque};

use lr_runtime::internal::format::phrases::PhraseTables;
use lr_runtime::internal::format::signature::Signature;
use lr_runtime::internal::graph::{Graph, Outline, View};
use lr_runtime::internal::ids::{FeatureId, Id, TypeId};
use rayon::prelude::*;

use crate::source::limits;

type Path = Vec<FeatureId>;

/// A bit for each sign of the sample.
type Signs = [u128; limits::SAMPLED_SIGNS.div_ceil(128)];

struct Candidate {
    path: Path,
    ty: TypeId,
    /// The daughters that are of that type there, and the signs that cannot be.
    daughters: Vec<usize>,
    excluded: Signs,
}

/// Tables that have the quick check, and nothing else yet.
pub fn choose(signature: &Signature, daughters: &[&Graph], signs: &[&Graph]) -> PhraseTables {
    let candidates: Vec<Candidate> = written_types(signature, daughters)
        .into_par_iter()
        .flat_map_iter(|(path, types)| candidates(signature, &path, types, daughters, signs))
        .collect();
    let mut chosen = BTreeMap::<Path, Vec<TypeId>>::new();
    for index in cover(&candidates, daughters.len()) {
        let Candidate { path, ty, .. } = &candidates[index];
        (0..path.len()).for_each(|length| {
            chosen.entry(path[..length].to_vec()).or_default();
        });
        chosen.entry(path.clone()).or_default().push(*ty);
    }
    // Sorted, the paths are in depth-first order.
    let mut tables = PhraseTables::default();
    for (path, types) in chosen {
        tables.push_check(path.len(), path.last().copied().unwrap_or_default(), &types);
    }
    tables
}

/// The paths that the most daughters spell out, each with the types that they have there.
fn written_types(signature: &Signature, daughters: &[&Graph]) -> Vec<(Path, Vec<TypeId>)> {
    let mut found = BTreeMap::<Path, Vec<TypeId>>::new();
    for daughter in daughters {
        let (mut waiting, mut is_seen) = (
            VecDeque::from([(daughter.view(), Path::new())]),
            vec![false; daughter.cells.len()],
        );
        while let Some((node, path)) = waiting.pop_front() {
            let at = node
                .address_in(daughter)
                .filter(|_| !node.is_leaf() && path.len() < Outline::DEPTH);
            if at.is_some_and(|at| !std::mem::replace(&mut is_seen[at.index()], true)) {
                for (feature, value) in node.children(signature) {
                    // A value that every node with this feature has tells no two apart.
                    let general = View::of_type(signature, signature.introducer(feature))
                        .get(signature, feature);
                    if !value.is_leaf()
                        || general
                            .is_none_or(|general| general.ty(signature) != value.ty(signature))
                    {
                        waiting.push_back((value, [&path, &[feature][..]].concat()));
                    }
                }
            }
            found.entry(path).or_default().push(node.ty(signature));
        }
    }
    let mut found = Vec::from_iter(found);
    found.sort_by_key(|(path, types)| (std::cmp::Reverse(types.len()), path.len()));
    found.truncate(limits::CANDIDATE_PATHS);
    found
}

fn candidates(
    signature: &Signature,
    path: &Path,
    mut types: Vec<TypeId>,
    daughters: &[&Graph],
    signs: &[&Graph],
) -> Vec<Candidate> {
    let by_type = |graphs: &[&Graph]| {
        let mut groups = BTreeMap::<TypeId, Vec<usize>>::new();
        for (index, graph) in graphs.iter().enumerate() {
            if let Some(node) = graph.view().follow(signature, path.iter().copied()) {
                groups.entry(node.ty(signature)).or_default().push(index);
            }
        }
        groups
    };
    let (daughters, signs) = (by_type(daughters), by_type(signs));
    types.sort_unstable();
    types.dedup();
    let candidate = |ty: TypeId| {
        let mut excluded = Signs::default();
        for &sign in signs
            .iter()
            .filter(|(own, _)| signature.meet(**own, ty).is_none())
            .flat_map(|(_, signs)| signs)
        {
            excluded[sign / 128] |= 1 << (sign % 128);
        }
        let of_type = daughters
            .iter()
            .filter(|(own, _)| signature.subsumes(ty, **own))
            .flat_map(|(_, daughters)| daughters);
        (excluded != Signs::default()).then(|| Candidate {
            path: path.clone(),
            ty,
            daughters: of_type.copied().collect(),
            excluded,
        })
    };
    types.into_iter().filter_map(candidate).collect()
}

/// The candidates that each show the most clashes which those before them do not. Once all are
/// shown it starts anew, since a sentence has other signs than the sample.
fn cover(candidates: &[Candidate], daughters: usize) -> Vec<usize> {
    let (mut chosen, mut left) = (Vec::new(), Vec::from_iter(0..candidates.len()));
    for _ in 0..limits::COVER_ROUNDS {
        let mut shown = vec![Signs::default(); daughters];
        let gain = |index: usize, shown: &[Signs]| -> u32 {
            let new = |daughter: &usize| {
                candidates[index]
                    .excluded
                    .iter()
                    .zip(shown[*daughter])
                    .map(|(own, old)| (own & !old).count_ones())
                    .sum::<u32>()
            };
            candidates[index].daughters.iter().map(new).sum()
        };
        // A gain only falls, so an old one is a bound, and most need no second look.
        let mut bounds: BinaryHeap<_> = left
            .drain(..)
            .map(|index| (gain(index, &shown), std::cmp::Reverse(index)))
            .collect();
        while chosen.len() < Outline::PAIRS
            && let Some((bound, std::cmp::Reverse(index))) = bounds.pop()
        {
            match gain(index, &shown) {
                0 => left.push(index),
                gain if gain < bound => bounds.push((gain, std::cmp::Reverse(index))),
                _ => {
                    for daughter in &candidates[index].daughters {
                        shown[*daughter]
                            .iter_mut()
                            .zip(candidates[index].excluded)
                            .for_each(|(old, new)| *old |= new);
                    }
                    chosen.push(index);
                }
            }
        }
    }
    chosen
}
