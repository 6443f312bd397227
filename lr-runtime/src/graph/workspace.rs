//! Unifies in memory that the thread keeps, so that a unification that fails allocates nothing.

use std::cell::Cell;

use super::arena::Graph;
use super::unify::{Buffers, Outcome, Unifier};
use crate::format::signature::Signature;
use crate::limits;

thread_local! {
    static WORKSPACE: Cell<Option<Box<(Graph, Buffers)>>> = const { Cell::new(None) };
}

/// Runs `change` on a copy of `graph`, settles it, and gives the result. `added` is the size of
/// what `change` adds. Before any memory is allocated or much is copied, `may_succeed` is asked.
#[inline]
pub fn changed<'s>(
    signature: &'s Signature<'s>,
    graph: &Graph,
    added: usize,
    may_succeed: impl FnOnce() -> Outcome,
    change: impl FnOnce(&mut Unifier<'s>) -> Outcome,
) -> Outcome<Graph> {
    // A thread that is ending has no workspace any more.
    let kept = WORKSPACE.try_with(Cell::take).ok().flatten();
    let needs_memory = kept.is_none() || graph.cells.len() + added > limits::WORKSPACE_CELLS / 2;
    if needs_memory && let Err(failure) = may_succeed() {
        WORKSPACE.try_with(|workspace| workspace.set(kept)).ok();
        return Err(failure);
    }
    let mut workspace = kept.unwrap_or_else(|| {
        let graph = Graph {
            cells: Vec::with_capacity(limits::WORKSPACE_CELLS),
            ..Graph::default()
        };
        Box::new((graph, Buffers::with_room(limits::WORKSPACE_CELLS)))
    });
    let mut unifier = Unifier::new(signature, std::mem::take(&mut workspace.0));
    std::mem::swap(&mut unifier.buffers, &mut workspace.1);
    unifier.restart(graph, added);
    let outcome = change(&mut unifier).and_then(|()| unifier.settle());
    if unifier.graph.cells.capacity() > limits::WORKSPACE_CELLS {
        return outcome.map(|()| unifier.graph);
    }
    let result = outcome.map(|()| unifier.graph.clone());
    *workspace = (unifier.graph, unifier.buffers);
    WORKSPACE.try_with(|kept| kept.set(Some(workspace))).ok();
    result
}
