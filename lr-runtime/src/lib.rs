//! Typed feature structures and lazy lookup for lexicons that `lr_macros::lexicon!` has compiled.
//!
//! A [`Lexicon`] answers a form with [`DelayedEntry`]s, for which no rule has run yet. Each has a
//! [`Structure`] that says what its words share. It can be constrained or unified into a larger
//! structure; the rules run when its [`Words`] are asked for.
//!
//! ```
//! mod english {
//!     lr_macros::lexicon!("doc/english.lr");
//! }
//! use english::{LEXICON, features, types};
//!
//! let past = LEXICON.top().with(&[features::HEAD, features::FORM], types::PAST).unwrap();
//! let mut found = Vec::new();
//! for entry in LEXICON.lookup("walked") {
//!     let Some(entry) = entry.constrain(&past) else { continue };
//!     for word in entry.words() {
//!         found.push(format!("{} {:?}", word.entry().name(), word.rules()));
//!     }
//! }
//! assert_eq!(found, ["walk [past]"]);
//! ```
//!
//! The examples on these pages all use this grammar:
//!
//! ```text
#![doc = include_str!("../doc/english.lr")]
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod delayed;
mod derive;
mod entry;
mod lexicon;
mod lookup;
mod names;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod raw;
mod resolve;
mod structure;

pub use delayed::DelayedEntry;
pub use derive::{Word, Words, rule_applications};
pub use entry::Entry;
pub use lexicon::Lexicon;
pub use lookup::{Lookup, TokenLookup};
pub use names::{Feature, Instance, Rule, Type};
pub use resolve::{Resolution, Resolutions, Splits};
pub use structure::{Flat, FlatError, FlatNode, Node, Structure};
