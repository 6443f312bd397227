//! Feature structures as flat arrays of cells, and the operations on them.
//!
//! Every node has all the features of its type and satisfies the type's constraint. No operation
//! recurses on the depth of a graph, since lists can be very long.

mod append;
mod append_order;
mod arena;
mod canonical;
mod cells;
mod embedding;
mod entail;
mod fact;
mod generalize;
mod opened;
mod outline;
mod overlay;
mod reach;
mod subsume;
#[cfg(all(test, feature = "compiler"))]
mod tests;
mod trim;
mod unify;
mod view;
mod workspace;

pub use arena::Graph;
pub use canonical::Copier;
pub use fact::Fact;
pub use generalize::generalize;
pub use outline::Outline;
pub use overlay::Overlay;
pub use subsume::{Comparison, compare, subsumes};
pub use unify::{Cause, Failure, Outcome, Unifier};
pub use view::View;
pub use workspace::changed;
