//! Takes appends that are still to be copied, gives those to take next. Their order depends on what
//! their nodes say and how they are linked, and not on where they happen to be stored.
//!
//! This is colour refinement. Appends that it leaves alike are taken to be interchangeable.

use rustc_hash::{FxHashMap, FxHashSet};

use super::arena::Graph;
use crate::format::signature::{Append, Signature};
use crate::ids::{Address, Packed, Slot};

/// The same on every machine, since compiled tables hold canonical graphs.
fn mix(one: u64, other: u64) -> u64 {
    let sum = one.rotate_left(23).wrapping_add(other).wrapping_add(1);
    let product = (sum ^ sum >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    product ^ product >> 29
}

/// `copy_of` gives the new address of a node that has been copied.
pub(super) fn take_next(
    signature: &Signature,
    graph: &Graph,
    copy_of: impl Fn(Address) -> Option<Address>,
    appends: &mut Vec<Append>,
) -> Vec<Append> {
    let colours = colours(signature, graph, copy_of, appends);
    let mut sorted: Vec<_> = colours.into_iter().zip(appends.drain(..)).collect();
    sorted.sort_unstable();
    // Taking one of two that are alike can tell others apart, so those wait.
    let tie = sorted
        .array_windows()
        .position(|[one, other]| one.0 == other.0);
    let later = sorted.split_off(tie.map_or(sorted.len(), |index| index + 1));
    appends.extend(later.into_iter().map(|(_, append)| append));
    sorted.into_iter().map(|(_, append)| append).collect()
}

fn colours(
    signature: &Signature,
    graph: &Graph,
    copy_of: impl Fn(Address) -> Option<Address>,
    appends: &[Append],
) -> Vec<u64> {
    // The appends are the first vertices, and the nodes come after them.
    let mut colours = vec![0; appends.len()];
    let mut vertices = FxHashMap::<Address, usize>::default();
    let mut edges = Vec::new();
    let mut work = Vec::new();
    for (vertex, append) in appends.iter().enumerate() {
        work.extend((0..).zip(append).map(|(label, &at)| (vertex, label, at)));
    }
    while let Some((from, label, at)) = work.pop() {
        let (at, cell) = graph.resolve(at);
        let to = *vertices.entry(at).or_insert_with(|| {
            let (vertex, copy) = (colours.len(), copy_of(at));
            let mut colour = mix(copy.pack().wrapping_add(1).into(), cell.pack().into());
            if copy.is_none() && cell.is_node() {
                let slots = Slot::all(signature.arity(cell));
                work.extend(slots.map(|slot| (vertex, slot.pack().into(), at + slot)));
            } else if cell.is_text() {
                colour = graph.text(at).bytes().map(u64::from).fold(colour, mix);
            }
            colours.push(colour);
            vertex
        });
        edges.push((from, label, to));
    }

    let distinct = |colours: &[u64]| colours.iter().collect::<FxHashSet<_>>().len();
    let mut before = 0;
    while before < distinct(&colours) && distinct(&colours[..appends.len()]) < appends.len() {
        before = distinct(&colours);
        let mut next: Vec<u64> = colours.iter().map(|&colour| mix(colour, 0)).collect();
        for &(from, label, to) in &edges {
            next[from] = next[from].wrapping_add(mix(colours[to], 2 * label + 1));
            next[to] = next[to].wrapping_add(mix(colours[from], 2 * label + 2));
        }
        colours = next;
    }
    colours.truncate(appends.len());
    colours
}
