//! Generated code is held to the same oracle as the interpreter. `build.rs` writes the grammars.

use lr_runtime::Lexicon;

use super::words::Trial;
use crate::oracle::derive::expand;
use crate::oracle::grammar::Language;
use crate::oracle::random::sample;
use crate::oracle::signature::Signature;
use crate::oracle::tally::assert_each_happened;

include!(concat!(env!("OUT_DIR"), "/by_macro.rs"));

mod by_build_script {
    include!(concat!(env!("OUT_DIR"), "/by_build_script.rs"));
}

fn check(seed: u64, language: Language, lexicon: &'static Lexicon<'static>) {
    let grammar = sample(seed, language).grammar;
    let signature = Signature::new(&grammar.types);
    let (expected, title) = (expand(&grammar, &signature), format!("seed {seed}"));
    Trial::new(lexicon, &signature, &expected, &title).run();
}

#[test]
fn the_macro_gives_the_words_of_free_application() {
    for &(seed, language, lexicon) in BY_MACRO {
        check(seed, language, lexicon);
    }
    assert_each_happened(&[
        "append step",
        "handed on across types",
        "rule applied again",
        "rule with alternatives",
        "split: the species differ",
        "suffix",
    ]);
}

#[test]
fn a_build_script_gives_the_words_of_free_application() {
    let seed = env!("BUILD_SEED").parse().unwrap();
    check(seed, Language::Lr, &by_build_script::LEXICON);
    assert_each_happened(&["rule applied again"]);
}
