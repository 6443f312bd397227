//! A bottom-up chart parser for any lexicon. Takes tokens, gives trees.
//!
//! Phrase rules are the lexicon's instances with the status `rule`, and their daughters are the
//! list `ARGS`. Only the public interface of `lr-runtime` is used.

mod chart;
mod grammar;
mod load;
mod outcome;
mod settings;
mod tree;

pub use chart::parse;
pub use grammar::Grammar;
pub use load::with_grammar;
pub use outcome::{Limit, Outcome};
pub use settings::{Mode, Settings};
pub use tree::Tree;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/parser.md")]
struct Manual;
