//! Writes a derived word's form at the path where its grammar keeps the orthography.

use crate::format::cell::Cell;
use crate::format::rows::List;
use crate::format::signature::Signature;
use crate::graph::Graph;
use crate::ids::{Address, FeatureId, TypeId};

/// What comes after the words that are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Closed,
    /// Nothing is said of it.
    Open,
}

/// Whether a derived word has a place for its form, and the form is not there yet. A rule that
/// does not spell may have handed it on.
pub fn lacks_form(
    signature: &Signature,
    graph: &Graph,
    path: List<FeatureId>,
    respelled: bool,
) -> bool {
    let Some(lists) = signature.lists().filter(|_| !path.is_empty()) else {
        return false;
    };
    let list = graph.view().follow(signature, path.iter());
    list.is_some_and(|list| {
        respelled
            || list
                .get(signature, lists.first)
                .is_none_or(|first| !first.is_text())
    })
}

/// Puts words in the list at `path`. The nodes on the way are replaced, not changed, since the
/// input's spelling may be shared.
pub fn write_form(
    signature: &Signature,
    graph: &mut Graph,
    path: List<FeatureId>,
    words: impl Iterator<Item = impl AsRef<str>>,
    ending: Ending,
) {
    let Some(lists) = signature.lists() else {
        return;
    };
    graph.root = graph.push_twin(signature, graph.root);
    let mut slot = graph.root;
    for (depth, feature) in path.iter().enumerate() {
        if depth > 0 {
            replace_by_twin(signature, graph, slot);
        }
        let Some(next) = graph.child(signature, slot, feature) else {
            return;
        };
        slot = next;
    }
    for word in words {
        let ty = graph.view_at(slot).ty(signature);
        if !signature.subsumes(lists.cons, ty) {
            graph.set(
                slot,
                Cell::leaf(signature.meet(ty, lists.cons).unwrap_or(lists.cons)),
            );
        }
        replace_by_twin(signature, graph, slot);
        let first = graph.child(signature, slot, lists.first);
        let Some((first, rest)) = first.zip(graph.child(signature, slot, lists.rest)) else {
            return;
        };
        let text = graph.push_text(word.as_ref());
        graph.forward(first, text);
        slot = rest;
    }
    if ending == Ending::Open {
        graph.set(slot, Cell::leaf(TypeId::TOP));
    } else if !graph.view_at(slot).is_null(signature) {
        graph.set(slot, Cell::leaf(lists.null));
    }
}

/// `slot` is a cell of a twin, so nothing else refers to it.
fn replace_by_twin(signature: &Signature, graph: &mut Graph, slot: Address) {
    let twin = graph.push_twin(signature, slot);
    if twin != slot {
        graph.forward(slot, twin);
    }
}
