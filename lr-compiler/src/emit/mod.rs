//! The tables that the runtime reads, and the Rust functions that stand in for some of them.
//!
//! This layer stores what the method has found, and proves nothing itself.

mod affix_order;
pub mod code;
mod compilation;
mod entries;
mod patch_order;
mod signature;
mod tables;

pub use compilation::{Compilation, Findings};
pub use tables::{ShapeFindings, write};
