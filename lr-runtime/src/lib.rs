//! Typed feature structures and lazy lookup for lexicons that `lr_macros::lexicon!` has compiled.
//!
//! A grammar has base entries, such as *walk*, and lexical rules that make words of them, such as
//! the past tense and the passive *walked*. Each word has a [`Structure`]: a nested record that
//! says what kind of word it is and what it combines with.
//!
//! Looking up *walked* in a [`Lexicon`] gives a [`DelayedEntry`] for each base entry that the form
//! can come from. No rule has run at that point. You can first say which words you want, and the
//! rules run when you ask for the entry's [`Words`].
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
//! With the feature `text`, `Lexicon::scanner` takes whole sentences.
//!
//! The examples on these pages all use this grammar:
//!
//! ```text
#![doc = include_str!("../doc/english.lr")]
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]
// Parts of the lower layers are there for `lr-compiler` alone.
#![cfg_attr(not(feature = "compiler"), allow(dead_code, unused_imports))]

#[allow(missing_docs)]
mod derive;
#[allow(missing_docs)]
mod format;
#[allow(missing_docs)]
mod graph;
#[allow(missing_docs)]
mod ids;
#[allow(missing_docs)]
mod limits;
#[allow(missing_docs)]
mod spelling;

mod api;
#[cfg(feature = "text")]
mod text;

#[cfg(feature = "compiler")]
#[doc(hidden)]
pub mod internal;
#[doc(hidden)]
pub mod raw;

pub use api::{
    Daughter, DelayedEntry, Entry, Feature, Flat, FlatError, FlatNode, Instance, Lexicon, Lookup,
    Node, Resolution, Resolutions, Rule, Splits, Structure, SubsumptionIndex, TokenLookup, Type,
    UnifyError, Word, Words,
};
pub use derive::rule_applications;
#[cfg(feature = "text")]
pub use text::{
    Firing, FiringItem, InputToken, Lattice, ScanError, ScannedEntry, Scanner, Stage, Token,
};
