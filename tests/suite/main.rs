//! The product as its users meet it: grammars in, words and messages out.

mod cargo_runs;
mod exercise;
mod folder;
mod limits;
mod meaning;
mod messages;
#[path = "../oracle/mod.rs"]
mod oracle;
mod properties;
mod saved_files;
