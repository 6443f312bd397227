mod config;
mod errors;
mod syntax;

use crate::read::testing::{Outcome, read_files};

const CONFIG: &str = "grammar-top := \"../g.tdl\".\north-path := STEM.\n";
const TYPES: &str = ":type";
const ENTRIES: &str = ":instance :status lex-entry";
const RULES: &str = ":instance :status lex-rule";

fn read_top(text: &str) -> Outcome {
    read_files(&[("ace/config.tdl", CONFIG), ("g.tdl", text)])
}

/// Reads `text`, which starts at line 2, in an environment.
fn read_in(environment: &str, text: &str) -> Outcome {
    read_top(&format!(":begin {environment}.\n{text}\n:end :type."))
}
