//! Spelling: from a stem to its forms, and from a form back to its stems.
//!
//! Rules that spell alike share an *affix*, so that a word is taken apart once for all of them.
//! Forms here are in NFC, and in lower case where the grammar folds case. This layer knows nothing
//! of structures.

mod analyse;
mod analysis;
mod case;
mod generate;
mod merged;
mod normal;
mod pattern;
#[cfg(all(test, feature = "compiler"))]
mod tests;

pub use analysis::{Analysis, Edge};
pub use normal::{fold, is_joining, normalize};
