//! Takes the daughters of the phrase rules and a sample of signs, gives the pairs of a path and a
//! type that show the most clashes between them.
//!
//! Parsers learn these from a corpus. Here the words of the lexicon and the mothers of the rules
//! stand in for one. The choice is a greedy set cover, and only speed depends on it.

use std::collections::{BTreeMap, BinaryHeap, VecDeque};

use lr_runtime::internal::format::phrases::{PairSet, PhraseTables, Step};
use lr_runtime::internal::format::signature::Signature;
use lr_runtime::internal::graph::{Graph, Outline, View};
use lr_runtime::internal::ids::{FeatureId, Id, IdVec, TypeId, all_ids};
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
pub fn choose(
    signature: &Signature,
    daughters: &[&Graph],
    signs: &[&Graph],
    left_out: &[FeatureId],
) -> PhraseTables {
    let candidates: Vec<Candidate> = written_types(signature, daughters, left_out)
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
    let mut tables = PhraseTables::default();
    for step in steps(&chosen) {
        tables.push_step(step);
    }
    if !chosen.is_empty() {
        let types = chosen.values().flatten().copied();
        tables.set_type_outlines(type_outlines(signature, types));
    }
    tables
}

const PAIRS_IN_A_WORD: usize = u32::BITS as usize;

/// Sorted, the paths are in depth-first order. Their pairs are numbered in that order.
fn steps(chosen: &BTreeMap<Path, Vec<TypeId>>) -> Vec<Step> {
    let (mut steps, mut first_pair) = (Vec::<(&Path, Step)>::new(), 0);
    for (path, types) in chosen {
        let mut words = BTreeMap::<usize, u32>::new();
        for pair in first_pair..first_pair + types.len() {
            *words.entry(pair / PAIRS_IN_A_WORD).or_default() |= 1 << (pair % PAIRS_IN_A_WORD);
        }
        first_pair += types.len();
        if words.is_empty() {
            words.insert(0, 0);
        }
        for (word, pairs) in words {
            let step = Step {
                depth: path.len(),
                feature: path.last().copied().unwrap_or_default(),
                after: 0,
                word,
                pairs,
            };
            steps.push((path, step));
        }
    }
    let finished = steps.iter().enumerate().map(|(index, &(path, step))| {
        let below = steps[index..].partition_point(|(other, _)| other.starts_with(path));
        Step {
            after: index + below,
            ..step
        }
    });
    finished.collect()
}

/// For each type, the pairs whose type it is under, and those with whose type it has no meet.
fn type_outlines(
    signature: &Signature,
    pairs: impl Iterator<Item = TypeId>,
) -> impl Iterator<Item = [PairSet; 2]> {
    let union = |one: PairSet, other: PairSet| std::array::from_fn(|word| one[word] | other[word]);
    let mut is = IdVec::<TypeId, _>::filled(PairSet::default(), signature.count());
    for (pair, ty) in pairs.enumerate() {
        is[ty][pair / PAIRS_IN_A_WORD] |= 1 << (pair % PAIRS_IN_A_WORD);
    }
    // Each type comes after its parents.
    let types = all_ids::<TypeId>(signature.count());
    for ty in types.clone() {
        for parent in signature.parents(ty).iter() {
            is[ty] = union(is[ty], is[parent]);
        }
    }
    let mut may_be = is.clone();
    for ty in types.clone().rev() {
        for parent in signature.parents(ty).iter() {
            may_be[parent] = union(may_be[parent], may_be[ty]);
        }
    }
    types.map(move |ty| [is[ty], may_be[ty].map(|word| !word)])
}

/// The paths at which the most daughters say something, each with the types that they have there.
fn written_types(
    signature: &Signature,
    daughters: &[&Graph],
    left_out: &[FeatureId],
) -> Vec<(Path, Vec<TypeId>)> {
    let mut found = BTreeMap::<Path, Vec<TypeId>>::new();
    for daughter in daughters {
        let mut waiting = VecDeque::from([(daughter.view(), Path::new())]);
        let mut is_seen = vec![false; daughter.cells.len()];
        // Below a leaf sharing does not show, so only this bound ends the walk in time.
        for _ in 0..limits::CANDIDATE_PATHS {
            let Some((node, path)) = waiting.pop_front() else {
                break;
            };
            let is_seen = node
                .address_in(daughter)
                .is_some_and(|at| std::mem::replace(&mut is_seen[at.index()], true));
            if !is_seen && path.len() < Outline::DEPTH {
                for (feature, value) in node
                    .children(signature)
                    .chain(implied_by_list(signature, node))
                {
                    if !left_out.contains(&feature) && says_something(signature, feature, value) {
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

/// The first element and the rest of a list that may be empty, if its type says something of them.
fn implied_by_list<'g>(
    signature: &Signature<'g>,
    node: View<'g>,
) -> impl Iterator<Item = (FeatureId, View<'g>)> {
    let features = signature
        .lists()
        .into_iter()
        .flat_map(|lists| [lists.first, lists.rest]);
    features
        .filter(move |&feature| node.get(signature, feature).is_none())
        .filter_map(move |feature| Some((feature, node.implied(signature, feature)?)))
}

/// A value that every node with this feature has tells no two apart.
fn says_something(signature: &Signature, feature: FeatureId, value: View) -> bool {
    let general = View::of_type(signature, signature.introducer(feature)).get(signature, feature);
    !value.is_leaf() || general.is_none_or(|general| general.ty(signature) != value.ty(signature))
}

fn candidates(
    signature: &Signature,
    path: &Path,
    mut types: Vec<TypeId>,
    daughters: &[&Graph],
    signs: &[&Graph],
) -> Vec<Candidate> {
    let by_type = |graphs: &[&Graph], are_places: bool| {
        let step = |node, &feature| {
            View::get(node, signature, feature)
                .or_else(|| are_places.then(|| node.implied(signature, feature))?)
        };
        let mut groups = BTreeMap::<TypeId, Vec<usize>>::new();
        for (index, graph) in graphs.iter().enumerate() {
            if let Some(node) = path.iter().try_fold(graph.view(), step) {
                groups.entry(node.ty(signature)).or_default().push(index);
            }
        }
        groups
    };
    let (daughters, signs) = (by_type(daughters, true), by_type(signs, false));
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
