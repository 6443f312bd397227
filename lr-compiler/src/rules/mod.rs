//! Section 2.1 of the paper: each rule as a program with its transfer made explicit, and its affix.
//!
//! This layer knows one rule at a time, and nothing of the entries.

mod affixes;
mod endings;
mod input_tests;
mod interpreter;
mod predicate;
mod program;
mod speller;
mod transfer;

pub use affixes::{Affixes, folded};
pub use interpreter::{Interpreter, Rules};
pub use predicate::{input_path, subject};
pub use program::{Program, Unfolding};
pub use speller::speller;
