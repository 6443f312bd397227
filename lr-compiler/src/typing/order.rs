//! Takes each type's parents, gives a numbering in which supertypes come first.

use lr_runtime::internal::ids::{Id, all_ids};

/// The types, each after its parents. A subtree stays together, which keeps its bit set short.
/// Types on or under a cycle are left out.
pub fn parents_first<I: Id>(parents: &[Vec<I>]) -> Vec<I> {
    let mut children = vec![Vec::new(); parents.len()];
    for (child, parents) in parents.iter().enumerate().rev() {
        for &parent in parents {
            children[parent.index()].push(I::from_index(child));
        }
    }
    let mut missing: Vec<usize> = parents.iter().map(Vec::len).collect();
    let mut ready: Vec<I> = all_ids::<I>(parents.len())
        .filter(|&ty| missing[ty.index()] == 0)
        .collect();
    let mut order = Vec::with_capacity(parents.len());
    while let Some(ty) = ready.pop() {
        order.push(ty);
        for &child in children[ty.index()].as_slice() {
            missing[child.index()] -= 1;
            if missing[child.index()] == 0 {
                ready.push(child);
            }
        }
    }
    order
}

/// The parents when each type is numbered by its place in `order`.
pub fn renumber<Old: Id, New: Id>(parents: &[Vec<Old>], order: &[Old]) -> Vec<Vec<New>> {
    let mut places = vec![0; order.len()];
    for (place, old) in order.iter().enumerate() {
        places[old.index()] = place;
    }
    let new_id = |old: &Old| New::from_index(places[old.index()]);
    let renumbered = |old: &Old| parents[old.index()].iter().map(new_id).collect();
    order.iter().map(renumbered).collect()
}

/// Removes each parent that another one implies.
pub fn keep_nearest<I: Id>(parents: &mut [Vec<I>]) {
    let mut seen_from = vec![usize::MAX; parents.len()];
    for ty in 0..parents.len() {
        if parents[ty].len() < 2 {
            continue;
        }
        let mut candidates = std::mem::take(&mut parents[ty]);
        candidates.sort_unstable();
        let mut above = Vec::new();
        while let Some(candidate) = candidates.pop() {
            if seen_from[candidate.index()] != ty {
                parents[ty].push(candidate);
                above.push(candidate);
            }
            while let Some(next) = above.pop() {
                if std::mem::replace(&mut seen_from[next.index()], ty) != ty {
                    above.extend_from_slice(&parents[next.index()]);
                }
            }
        }
    }
}
