//! One structure in place of several.

use lr_runtime::internal::format::signature::Signature;
use lr_runtime::internal::graph::{Graph, generalize};

/// The canonical generalization of one or more graphs.
pub fn generalize_all<'g>(
    signature: &Signature,
    graphs: impl IntoIterator<Item = &'g Graph>,
) -> Graph {
    let mut graphs = graphs.into_iter();
    let first = graphs.next().cloned().unwrap_or_else(Graph::top);
    let all = graphs.fold(first, |all, graph| generalize(signature, &all, graph));
    all.canonical(signature)
        .expect("a generalization of acyclic graphs has no cycle")
}
