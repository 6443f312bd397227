//! Writes a derived word's form at the path where its grammar keeps the orthography.

use crate::raw::cell::{self, Cell};
use crate::raw::graph::Graph;
use crate::raw::signature::Signature;
use crate::raw::table::numbers;

/// Whether a derived word has a place for its form, and the form is not there yet. A rule that
/// does not spell may have handed it on.
pub fn lacks_form(signature: &Signature, graph: &Graph, path: &[Cell], respelled: bool) -> bool {
    let lists = signature.built_ins;
    if path.is_empty() || lists.first == cell::NONE {
        return false;
    }
    graph
        .view()
        .follow(signature, numbers(path))
        .is_some_and(|list| {
            respelled
                || list
                    .get(signature, lists.first)
                    .is_none_or(|first| first.text().is_none())
        })
}

/// Puts the words of a form in the list at `path`; `None` stands for a word that is not known.
/// Unless they are the whole form, nothing is said of what comes after them.
/// The nodes on the way are replaced, not changed, since the input's spelling may be shared.
pub fn write_form<'w>(
    signature: &Signature,
    graph: &mut Graph,
    path: &[Cell],
    words: impl Iterator<Item = Option<&'w str>>,
    is_whole: bool,
) {
    let lists = signature.built_ins;
    graph.root = graph.push_twin(signature, graph.root);
    let mut slot = graph.root;
    for (depth, feature) in numbers(path).enumerate() {
        if depth > 0 {
            replace_by_twin(signature, graph, slot);
        }
        let Some(next) = graph.child(signature, slot, feature) else {
            return;
        };
        slot = next;
    }
    for word in words {
        let ty = signature.type_of(graph.resolve(slot).1);
        if !signature.subsumes(lists.cons, ty) {
            let meet = signature.meet(ty, lists.cons);
            graph.set(
                slot,
                cell::leaf(if meet == cell::NONE { lists.cons } else { meet }),
            );
        }
        replace_by_twin(signature, graph, slot);
        let first = graph.child(signature, slot, lists.first);
        let Some((first, rest)) = first.zip(graph.child(signature, slot, lists.rest)) else {
            return;
        };
        match word {
            Some(word) => {
                let text = cell::push_text(&mut graph.cells, word);
                graph.forward(first, text);
            }
            None => graph.set(first, cell::leaf(lists.string)),
        }
        slot = rest;
    }
    if !is_whole {
        graph.set(slot, cell::leaf(crate::raw::signature::TOP));
    } else if !signature.subsumes(lists.null, signature.type_of(graph.resolve(slot).1)) {
        graph.set(slot, cell::leaf(lists.null));
    }
}

/// `slot` is a cell of a twin, so nothing else refers to it.
fn replace_by_twin(signature: &Signature, graph: &mut Graph, slot: u32) {
    let twin = graph.push_twin(signature, slot);
    if twin != slot {
        graph.forward(slot, twin);
    }
}
