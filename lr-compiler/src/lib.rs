//! Compiles an HPSG lexicon and its lexical rules, after Meurers and Minnen.
//!
//! Most programs use it through `lr_macros::lexicon!`. It has two entry points of its own:
//!
//! - [`build`] does the macro's work in a `build.rs`.
//! - [`compile`] compiles a grammar at run time, to a lexicon whose rules are interpreted.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod affixes;
mod build_script;
mod cache;
mod codegen;
mod compiled;
mod describe;
mod diagnostic;
mod image;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod inspect;
mod interpret;
mod limits;
mod macro_call;
mod method;
mod model;
mod options;
mod pipeline;
mod read;
mod report;
mod signature;
mod source;
mod warnings;

pub use build_script::build;
pub use compiled::{Compiled, compile, compile_text};
pub use diagnostic::{Level, Lint};
#[doc(hidden)]
pub use macro_call::expand_macro;
pub use options::Options;
pub use report::{Diagnostic, Error, Label};
