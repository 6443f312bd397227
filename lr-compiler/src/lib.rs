//! Compiles an HPSG lexicon and its lexical rules, after Meurers and Minnen.
//!
//! Most programs use it through `lr_macros::lexicon!`. It has two entry points of its own:
//!
//! - [`build`] does the macro's work in a `build.rs`.
//! - [`compile`] compiles a grammar at run time, to a lexicon whose rules are interpreted.

#![deny(unsafe_code)]
#![warn(missing_docs)]

mod driver;
mod emit;
mod explain;
mod method;
mod model;
mod read;
mod rules;
mod source;
mod text;
mod typing;

pub use driver::{Compiled, Options, build, compile, compile_text};
#[doc(hidden)]
pub use driver::{editor, expand_macro, user_cache_folder};
#[doc(hidden)]
pub use explain::inspect;
pub use source::{Diagnostic, Error, Label, Level, Lint};
