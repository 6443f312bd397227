//! Spelling: from a stem to its forms, and from a form back to its stems.
//!
//! Rules that spell alike share an *affix*, so that a word is taken apart once for all of them.
//! Forms here are in the grammar's `Normal` shape. This layer knows nothing of structures.

mod analyse;
mod analysis;
mod case;
mod frontier;
mod generate;
mod matcher;
mod merged;
mod normal;
mod pattern;
mod readings;
#[cfg(all(test, feature = "compiler"))]
mod tests;
mod variants;

pub use analysis::{Analysis, Edge};
pub use matcher::Effort;
pub use normal::{composed, is_joining};
pub use readings::Frame;
