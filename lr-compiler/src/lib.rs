//! Compiles HPSG lexicons and their lexical rules.

pub mod diagnostic;
pub mod limits;
pub mod model;
pub mod read;
pub mod source;
