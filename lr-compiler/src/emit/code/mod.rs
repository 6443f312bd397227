//! Takes a compilation, gives Rust tokens: a function for each interaction predicate, each rule and
//! each version of a rule, and a constant for each name.

mod identifiers;
mod items;
mod names;
mod patches;
mod predicates;
mod rules;

pub use items::{default_runtime, format, items, module};
pub use names::MODULES;
