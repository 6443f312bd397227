//! Takes the name of a built-in grammar or a path, gives the grammar.

use anyhow::Result;

use crate::Grammar;

/// Runs `work` on a grammar. One that is not built in is compiled first, and lives for the call.
pub fn with_grammar<T>(name: &str, work: impl FnOnce(&Grammar) -> Result<T>) -> Result<T> {
    match name {
        "english" => work(&Grammar::new(&english::LEXICON)?),
        "german" => work(&Grammar::new(&german::LEXICON)?),
        "adjuncts" => work(&Grammar::new(&adjuncts::LEXICON)?),
        path => {
            let compiled = lr_compiler::compile(path, &lr_compiler::Options::new())?;
            work(&Grammar::new(&compiled.lexicon())?)
        }
    }
}
