//! The product as its users meet it: grammars in, words and messages out.

mod cargo_runs;
mod delphin;
mod exercise;
mod folder;
mod language;
mod law;
mod layers;
mod limits;
mod meaning;
mod memory;
mod messages;
#[path = "../oracle/mod.rs"]
mod oracle;
mod parsing;
mod properties;
mod saved_files;
mod snapshots;
mod stored;
mod text;
