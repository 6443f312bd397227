//! The public types. They hold a lexicon's lifetime, and leave all work to the layers below.

mod daughter;
mod delayed;
mod entry;
mod index;
mod lexicon;
mod lookup;
mod names;
mod resolve;
mod structure;
mod words;

pub use daughter::Daughter;
pub use delayed::DelayedEntry;
pub use entry::Entry;
pub use lexicon::Lexicon;
pub use lookup::{Lookup, TokenLookup};
pub(crate) use names::Owner;
pub use names::{Feature, Instance, Rule, Type};
pub use resolve::{Resolution, Resolutions, Splits};
pub use structure::{Flat, FlatError, FlatNode, Node, Structure, SubsumptionIndex, UnifyError};
pub use words::{Word, Words};
