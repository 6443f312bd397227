//! Files, places in them, the problems found there, and the limits of a compilation.
//!
//! This layer knows nothing of what a grammar says.

mod fields;
mod files;
pub mod limits;
mod problem;
mod report;
mod stacks;

pub use fields::{FieldReader, FieldWriter};
pub use files::{FileId, SourceFile, Sources, Span};
pub use problem::{Level, Lint, Problem, closest, level_of};
pub use report::{Diagnostic, Error, Label, diagnostics};
pub use stacks::{default_threads, on_large_stacks};
