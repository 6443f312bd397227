//! Running text: from a line to the lattice with which a parser starts.
//!
//! For a DELPH-IN grammar the stages are `repp` or `yy`, `mapping`, `attach` and `filtering`. Both
//! kinds of rules that rewrite a lattice run in `rewriter`. An `.lr` grammar needs only `plain`.

mod admission;
mod attach;
mod chart;
mod error;
mod expressions;
mod filtering;
mod firing;
mod index;
mod input;
mod lattice;
mod line;
mod mapping;
mod plain;
mod positions;
mod repp;
mod rewriter;
mod runs;
mod scanner;
mod skeleton;
mod tokens;
mod yy;

pub use error::ScanError;
pub use firing::{Firing, Item as FiringItem, Stage};
pub use input::InputToken;
pub use lattice::{Lattice, ScannedEntry, Token};
pub use scanner::Scanner;
