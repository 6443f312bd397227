//! What must hold for any input at all. The mutation test and the fuzz targets share it.

use std::path::Path;

use lr_compiler::Options;
use lr_runtime::Lexicon;

/// Compiles a grammar, which may be faulty, and uses all that comes of it. Says whether it compiled.
pub fn grammar(path: &Path) -> bool {
    match lr_compiler::compile(path, &Options::new().budget(2_000_000)) {
        Err(error) => {
            assert!(error.diagnostics().iter().any(|each| each.is_error()));
            assert!(error.to_string().starts_with("error"));
            false
        }
        Ok(compiled) => {
            assert!(compiled.to_rust().contains("LEXICON"));
            let lexicon = compiled.lexicon();
            for entry in lexicon.entries().take(8) {
                for word in entry.words().max_rules(2).take(8) {
                    assert!(!word.structure().to_string().is_empty());
                    let mut found = lexicon.lookup(word.form());
                    let is_found = found.any(|delayed| delayed.entry() == entry);
                    assert!(is_found || found.truncated(), "{word:?} is not found");
                }
            }
            true
        }
    }
}

/// Looks up any string.
pub fn lookup<'l>(lexicon: &'l Lexicon<'l>, text: &str) {
    let tokens: Vec<&str> = text.split(' ').collect();
    let by_tokens = lexicon.lookup_tokens(&tokens).map(|(_, entry)| entry);
    for entry in lexicon.lookup(text).chain(by_tokens) {
        for word in entry.words().max_rules(4).take(8) {
            assert_eq!(word.form(), entry.form());
            assert!(entry.structure().subsumes(word.structure()), "{word:?}");
        }
    }
}
