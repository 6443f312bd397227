//! The compiled lexicon licenses exactly the words that free application of the rules licenses.

use lr_compiler::{Level, Lint, Options};

use super::trial::{check_grammar, check_kind};
use super::{compile, for_each_grammar};
use crate::oracle::grammar::Language;
use crate::oracle::random::{Kind, structures};
use crate::oracle::tally::{assert_each_happened, note_if};

#[test]
fn lr_grammars_have_the_words_of_free_application() {
    check_kind(160, Kind::Structures(Language::Lr));
    assert_each_happened(&[
        "added meet",
        "affix changes nothing",
        "affix on several words",
        "append split",
        "append step",
        "circumfix",
        "constraint keeps a word",
        "constraint rejects a word",
        "cyclic structure",
        "derived twice",
        "entry with alternatives",
        "handed on across types",
        "irregular form",
        "irregular word among several",
        "letter set",
        "lifted from several words",
        "list grows",
        "list shrinks",
        "more words than were asked for",
        "near miss",
        "no pattern matches",
        "patterns compete",
        "prefix",
        "received by two paths",
        "reentrancy",
        "rule applied again",
        "rule with alternatives",
        "split: the old node survives",
        "split: the species differ",
        "string kept",
        "suffix",
        "taken as written",
        "transfer fails",
        "value types exclude each other",
        "waiting append",
    ]);
}

/// This grammar's words gather many appends that are alike, and dear to put in order.
#[test]
fn a_search_among_tied_appends_ends() {
    const SEED: u64 = 618;
    let kind = Kind::Structures(Language::Lr);
    check_grammar(kind, SEED, &kind.grammar(SEED));
}

#[test]
fn tdl_grammars_have_the_words_of_plain_unification() {
    check_kind(100, Kind::Structures(Language::Tdl));
    assert_each_happened(&[
        "added meet",
        "derived twice",
        "lifted from several words",
        "list grows",
        "list shrinks",
        "reentrancy",
        "rule applied again",
    ]);
}

#[test]
fn generalized_states_lose_no_word() {
    check_kind(150, Kind::Cycles);
    assert_each_happened(&[
        "constraint keeps a word",
        "constraint rejects a word",
        "derived twice",
        "lifted from several words",
        "list grows",
        "list shrinks",
        "more words than were asked for",
        "rule applied again",
        "rule with alternatives",
        "suffix",
        "taken as written",
    ]);
}

#[test]
fn rules_with_the_same_patterns_keep_their_own_words() {
    for (usual, language) in [(40, Language::Lr), (20, Language::Tdl)] {
        check_kind(usual, Kind::Paradigms(language));
        assert_each_happened(&[
            "constraint keeps a word",
            "constraint rejects a word",
            "irregular form",
            "lifted from several words",
            "prefix",
            "suffix",
        ]);
    }
}

#[test]
fn stems_are_spelled_and_bound_entry_by_entry() {
    check_kind(100, Kind::Lemmas);
    assert_each_happened(&[
        "bound stem",
        "default gives way",
        "default holds",
        "head word",
        "irregular form of one entry",
        "lifted from several words",
        "negation",
    ]);
}

#[test]
fn many_affixes_are_told_apart() {
    for (usual, language) in [(10, Language::Lr), (5, Language::Tdl)] {
        check_kind(usual, Kind::ManyAffixes(language));
        assert_each_happened(&["more than 64 affixes", "irregular form", "prefix", "suffix"]);
    }
}

#[test]
fn a_statement_that_describes_nothing_is_one_error() {
    for language in [Language::Lr, Language::Tdl] {
        for_each_grammar(200, Kind::Structures(language), |seed, _| {
            for grammar in &structures::sample(seed, language).faulty {
                let strict = [Lint::FaultyDefinition, Lint::IgnoredInstance]
                    .into_iter()
                    .fold(Options::new(), |options, lint| {
                        options.lint(lint, Level::Deny)
                    });
                let Err(error) = compile(grammar, &strict) else {
                    panic!("accepted:\n{grammar}");
                };
                let errors = error.diagnostics().iter().filter(|each| each.is_error());
                let [error] = errors.collect::<Vec<_>>()[..] else {
                    panic!("{grammar}\n{error}");
                };
                assert!(
                    !error.labels().is_empty() && error.help().is_some(),
                    "{error}"
                );
                for kind in [
                    "clashes with",
                    "has no feature",
                    "cycle",
                    "append",
                    "species",
                ] {
                    note_if(error.message().contains(kind), kind);
                }
            }
        });
    }
    assert_each_happened(&["clashes with", "has no feature", "cycle"]);
}
