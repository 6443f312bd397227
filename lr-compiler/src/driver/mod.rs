//! The pipeline, and the ways into it: a call, a build script and the macro.
//!
//! Only this layer knows of options, threads, caches and Cargo.

mod build_script;
mod cache;
mod compiled;
#[allow(missing_docs)]
pub mod editor;
mod folders;
mod for_build;
mod fresh;
mod jobs;
mod lexical;
mod macro_call;
#[cfg(test)]
mod method_tests;
mod options;
#[cfg(test)]
mod paper_figures;
mod pipeline;
mod record;

pub use build_script::build;
pub use compiled::{Compiled, compile, compile_text};
pub use folders::user_cache_folder;
pub use macro_call::expand_macro;
pub use options::Options;
