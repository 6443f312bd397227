//! Lookup and generation spell as the oracle does, in each script and in both languages.

use super::trial::check_kind;
use crate::oracle::grammar::Language;
use crate::oracle::random::{Kind, Script};
use crate::oracle::tally::assert_each_happened;

const USUAL_SEEDS: u64 = 60;

fn check(language: Language, script: Script, events: &[&str]) {
    check_kind(USUAL_SEEDS, Kind::Spellings(language, script));
    let of_language: &[&str] = match language {
        Language::Lr => &["circumfix"],
        Language::Tdl => &[
            "analysed but not generated",
            "orthography handed on",
            "too many spelling rules",
        ],
    };
    let of_all = [
        "constraint keeps a word",
        "constraint rejects a word",
        "form written otherwise",
        "irregular form",
        "irregular word among several",
        "lifted from several words",
        "near miss",
        "no pattern matches",
        "patterns compete",
    ];
    assert_each_happened(&[events, of_language, &of_all].concat());
}

const WORDS_CHANGE: [&str; 3] = ["affix adds a word", "affix removes a word", "letter set"];
const LETTERS_MERGE: [&str; 2] = ["prefix merges with the stem", "suffix merges with the stem"];
const CASE_CHANGES: [&str; 2] = ["capital kept", "capital lost"];

#[test]
fn lr_affixes_add_and_remove_words() {
    check(Language::Lr, Script::Spaces, &WORDS_CHANGE);
}

#[test]
fn tdl_affixes_add_and_remove_words() {
    let events = [&WORDS_CHANGE[..], &["idle a second time"]].concat();
    check(Language::Tdl, Script::Spaces, &events);
}

#[test]
fn lr_affixes_merge_with_marks() {
    let events = [&LETTERS_MERGE[..], &["marks change places"]].concat();
    check(Language::Lr, Script::Marks, &events);
}

#[test]
fn tdl_affixes_leave_marks_as_written() {
    check(Language::Tdl, Script::Marks, &[]);
}

#[test]
fn lr_affixes_merge_with_jamo() {
    check(Language::Lr, Script::Hangul, &LETTERS_MERGE);
}

#[test]
fn tdl_affixes_leave_jamo_as_written() {
    check(Language::Tdl, Script::Hangul, &[]);
}

#[test]
fn lr_forms_show_the_case_of_their_derivation() {
    check(Language::Lr, Script::Capitals, &CASE_CHANGES);
}

#[test]
fn tdl_forms_show_the_case_of_their_derivation() {
    let events = [&CASE_CHANGES[..], &["row in another case does not count"]].concat();
    check(Language::Tdl, Script::Capitals, &events);
}

#[test]
fn runs_and_maps_are_undone() {
    check(
        Language::Lr,
        Script::Runs,
        &["run", "runs compete", "map", "affix adds a word"],
    );
}

#[test]
fn tdl_patterns_leave_letters_open() {
    check(Language::Tdl, Script::OpenLetters, &["letter left open"]);
}

#[test]
fn case_is_folded_beyond_single_letters() {
    for language in [Language::Lr, Language::Tdl] {
        check(language, Script::Folding, &["capital kept"]);
    }
}
