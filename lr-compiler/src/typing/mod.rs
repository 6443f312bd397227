//! Gives a grammar its signature, and turns descriptions into feature structures or says why they
//! describe none.
//!
//! This layer knows nothing of how rules apply.

mod appropriateness;
mod build;
pub mod clash;
mod closed_world;
mod constraints;
mod defaults;
mod describer;
mod hierarchy;
pub mod instances;
mod meets;
mod misplaced;
pub mod names;
pub mod negation;
mod order;
mod origin;
mod paths;
mod subject;
#[cfg(test)]
mod tests;
mod types;

pub use build::build_types;
pub use closed_world::ClosedWorld;
pub use describer::{Describer, Mentions};
pub use order::parents_first;
pub use origin::Value;
pub use paths::Paths;
pub use subject::{Alternative, Subject};
pub use types::{Scope, Types};
