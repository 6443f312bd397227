//! Warnings, and what `lr` shows of the compiler's steps.
//!
//! This layer only looks: nothing in it changes a table or a word.

#[allow(missing_docs)]
pub mod editor;
#[allow(missing_docs)]
pub mod inspect;
mod obstacle;
pub mod warnings;
