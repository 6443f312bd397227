//! Generated code is held to the same oracle as the interpreter. `build.rs` writes the grammars.

use lr_compiler::Options;
use lr_runtime::Lexicon;

use super::compile;
use super::trial::Expected;
use crate::oracle::grammar::Language;
use crate::oracle::random::Kind;
use crate::oracle::signature::Signature;
use crate::oracle::tally::{assert_each_happened, note_if};

include!(concat!(env!("OUT_DIR"), "/by_macro.rs"));

mod by_build_script {
    include!(concat!(env!("OUT_DIR"), "/by_build_script.rs"));
}

fn check(seed: u64, kind: Kind, lexicon: &'static Lexicon<'static>) {
    let grammar = kind.grammar(seed);
    let signature = Signature::new(&grammar.types);
    Expected::new(kind, &grammar, &signature).check(lexicon, &format!("{kind:?}, seed {seed}"));
}

/// The first words of each entry, and what lookup makes of the last of them.
fn transcript<'l>(lexicon: &'l Lexicon<'l>, most_words: usize) -> Vec<String> {
    let mut lines = Vec::new();
    for entry in lexicon.entries() {
        let words = Vec::from_iter(entry.words().take(most_words));
        note_if(words.len() == most_words, "many words");
        lines.extend(
            words
                .iter()
                .map(|word| format!("{word:?} {}", word.structure())),
        );
        for delayed in words
            .last()
            .into_iter()
            .flat_map(|word| lexicon.lookup(word.form()))
        {
            let (lifted, advice) = (delayed.structure(), delayed.should_delay());
            lines.push(format!("{delayed:?} {lifted} {advice}"));
        }
    }
    lines
}

#[test]
fn the_macro_agrees_with_the_interpreter() {
    for (seed, lexicon) in (0..).zip(BY_MACRO) {
        let kind = Kind::for_generated_code(seed);
        let interpreted = compile(&kind.grammar(seed), &Options::new()).unwrap();
        let most_words = 2 * kind.many_words();
        let wanted = transcript(&interpreted.lexicon(), most_words);
        assert_eq!(transcript(lexicon, most_words), wanted, "seed {seed}");
    }
    assert_each_happened(&["many words"]);
}

#[test]
fn the_macro_gives_the_words_of_free_application() {
    for (seed, lexicon) in (0..).zip(BY_MACRO) {
        check(seed, Kind::for_generated_code(seed), lexicon);
    }
    assert_each_happened(&[
        "affix adds a word",
        "append step",
        "capital kept",
        "handed on across types",
        "irregular form",
        "rule applied again",
        "rule with alternatives",
        "split: the species differ",
        "suffix",
        "suffix merges with the stem",
    ]);
}

#[test]
fn a_build_script_gives_the_words_of_free_application() {
    let seed = env!("BUILD_SEED").parse().unwrap();
    check(
        seed,
        Kind::Structures(Language::Lr),
        &by_build_script::LEXICON,
    );
    assert_each_happened(&["rule applied again"]);
}
