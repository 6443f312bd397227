//! Deriving words: the operations that rules and patches are made of, and the search through a
//! class's automaton.
//!
//! This layer gives exactly the words that the tables license, or says that a limit cut it short.
//! It knows ids and graphs, and none of the public types.

mod agenda;
mod built;
mod demands;
mod duplicates;
mod editor;
mod engine;
mod guide;
mod interpret;
mod lifted;
mod machine;
mod occurrence;
mod orthography;
mod recipe;
mod route;
mod search;
mod transfer;
mod tree;

pub use agenda::Agenda;
pub use editor::Editor;
pub use engine::{Engine, Generated};

pub use built::Built;
pub use machine::{LimitReached, Machine};
#[cfg(feature = "text")]
pub use occurrence::{InSentence, Occurrence, TokenList, TokenRoles};
pub use orthography::{Ending, lacks_form, write_form};
pub use recipe::{Body, Recipe};
pub use route::{Route, Stem, in_stem};
pub use search::{Search, rule_applications};
