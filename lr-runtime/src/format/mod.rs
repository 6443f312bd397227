//! The tables of a compiled lexicon. Each file has one group's layout, its reader and its writer.
//!
//! This layer knows where things are stored, and nothing of what is done with them.

pub mod automaton;
pub mod cell;
pub mod endings;
pub mod entries;
pub mod forms;
pub mod hierarchy;
pub mod image;
pub mod keys;
pub mod lifts;
pub mod names;
mod packing;
pub mod patches;
pub mod patterns;
pub mod phrases;
pub mod programs;
#[cfg(any(feature = "text", feature = "compiler"))]
mod record;
pub mod rows;
pub mod signature;
pub mod spelling;
#[cfg(all(test, feature = "compiler"))]
mod tests;
#[cfg(any(feature = "text", feature = "compiler"))]
pub mod text;
#[cfg(feature = "compiler")]
pub mod write;
