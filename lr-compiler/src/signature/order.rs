//! Takes each type's parents, gives a numbering in which supertypes come first, and the
//! descendants of each type under that numbering.

use lr_runtime::raw::cell;

use crate::image::table::{Row, Table};

/// The types, each after its parents. A subtree stays together, which keeps its bit set short.
/// Types on or under a cycle are left out.
pub fn parents_first(parents: &[Vec<u32>]) -> Vec<u32> {
    let mut children = vec![Vec::new(); parents.len()];
    for (child, parents) in parents.iter().enumerate().rev() {
        for &parent in parents {
            children[parent as usize].push(child as u32);
        }
    }
    let mut missing: Vec<usize> = parents.iter().map(Vec::len).collect();
    let mut ready: Vec<u32> = (0..parents.len() as u32)
        .filter(|&ty| missing[ty as usize] == 0)
        .collect();
    let mut order = Vec::with_capacity(parents.len());
    while let Some(ty) = ready.pop() {
        order.push(ty);
        for &child in children[ty as usize].as_slice() {
            missing[child as usize] -= 1;
            if missing[child as usize] == 0 {
                ready.push(child);
            }
        }
    }
    order
}

/// For each old number the new one, and the parents under the new numbers.
pub fn renumber(parents: &[Vec<u32>], order: &[u32]) -> (Vec<u32>, Vec<Vec<u32>>) {
    let mut numbers = vec![0; order.len()];
    for (new, &old) in order.iter().enumerate() {
        numbers[old as usize] = new as u32;
    }
    let renumbered = |&old: &u32| {
        parents[old as usize]
            .iter()
            .map(|&parent| numbers[parent as usize])
            .collect()
    };
    let parents = order.iter().map(renumbered).collect();
    (numbers, parents)
}

/// Removes each parent that another one implies.
pub fn keep_nearest(parents: &mut [Vec<u32>]) {
    let mut seen_from = vec![usize::MAX; parents.len()];
    for ty in 0..parents.len() {
        if parents[ty].len() < 2 {
            continue;
        }
        let mut candidates = std::mem::take(&mut parents[ty]);
        candidates.sort_unstable();
        let mut above = Vec::new();
        while let Some(candidate) = candidates.pop() {
            if seen_from[candidate as usize] != ty {
                parents[ty].push(candidate);
                above.push(candidate);
            }
            while let Some(next) = above.pop() {
                if std::mem::replace(&mut seen_from[next as usize], ty) != ty {
                    above.extend_from_slice(&parents[next as usize]);
                }
            }
        }
    }
}

/// The bit sets of `Signature::descendants`.
pub fn descendants(parents: &[Vec<u32>]) -> Table {
    let mut sets: Vec<Vec<u32>> = (0..parents.len()).map(|ty| vec![1 << (ty % 32)]).collect();
    let mut table = Table::with_rows(parents.len());
    for ty in (0..parents.len()).rev() {
        let own = std::mem::take(&mut sets[ty]);
        for &parent in &parents[ty] {
            let (set, skipped) = (&mut sets[parent as usize], ty / 32 - parent as usize / 32);
            set.resize(set.len().max(skipped + own.len()), 0);
            for (theirs, bits) in set[skipped..].iter_mut().zip(&own) {
                *theirs |= bits;
            }
        }
        table.set(
            ty as u32,
            &Row(own.into_iter().map(cell::write).collect()).0,
        );
    }
    table
}
