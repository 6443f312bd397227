//! Unifies in memory that the thread keeps, so that a unification that fails allocates nothing.

use std::cell::Cell;

use super::arena::Graph;
use super::overlay::{Notes, Overlay};
use super::unify::{Buffers, Outcome, Unifier};
use crate::format::signature::Signature;
use crate::limits;

thread_local! {
    static WORKSPACE: Cell<Option<Box<(Notes, Buffers)>>> = const { Cell::new(None) };
}

/// Runs `change` on an overlay of `graph` and `added`, settles it, and gives the result. Before any
/// memory is allocated, `may_succeed` is asked.
#[inline]
pub fn changed<'s, 'g>(
    signature: &'s Signature<'s>,
    graph: &'g Graph,
    added: &'g Graph,
    may_succeed: impl FnOnce() -> Outcome,
    change: impl FnOnce(&mut Unifier<'s, Overlay<'g>>) -> Outcome,
) -> Outcome<Graph> {
    // A thread that is ending has no workspace any more.
    let kept = WORKSPACE.try_with(Cell::take).ok().flatten();
    let is_large = graph.cells.len() + added.cells.len() > limits::WORKSPACE_CELLS / 2;
    if (kept.is_none() || is_large)
        && let Err(failure) = may_succeed()
    {
        WORKSPACE.try_with(|workspace| workspace.set(kept)).ok();
        return Err(failure);
    }
    let mut workspace = kept.unwrap_or_else(|| {
        let room = limits::WORKSPACE_CELLS;
        Box::new((Notes::with_room(room), Buffers::with_room(room)))
    });
    let overlay = Overlay::new(graph, added, std::mem::take(&mut workspace.0));
    let mut unifier = Unifier::new(signature, overlay);
    std::mem::swap(&mut unifier.buffers, &mut workspace.1);
    let outcome = (unifier.check_room(0))
        .and_then(|()| change(&mut unifier))
        .and_then(|()| unifier.settle())
        .map(|()| unifier.graph.result());
    *workspace = (unifier.graph.into_notes(), unifier.buffers);
    if workspace.0.room() <= limits::WORKSPACE_CELLS {
        WORKSPACE.try_with(|kept| kept.set(Some(workspace))).ok();
    }
    outcome
}
