//! Random grammars, and their words by free application of the rules.
//!
//! It is slow and plain, and uses none of the product's code.

mod append;
mod canonical;
pub mod derive;
pub mod forms;
pub mod grammar;
pub mod graph;
mod orthography;
mod pattern;
pub mod random;
pub mod rule;
pub mod signature;
pub mod spelling;
pub mod tally;
pub mod text;
