//! The words of `english.lr`, against what English has.

use std::collections::BTreeSet;

use english::features::{AGR, ARG1, ARG2, ARG3, CASE, COMPS, FIRST, HEAD, OF, PFORM, PRED};
use english::features::{REST, SEM, SLASH, SUBJ};
use english::{LEXICON, rules, types};
use lr_runtime::{Feature, Rule, Structure, Word};

fn words(form: &str) -> Vec<Word<'static>> {
    let entries = LEXICON.lookup(form);
    entries.flat_map(|entry| entry.words()).collect()
}

fn forms(entry: &str) -> BTreeSet<String> {
    let words = LEXICON.entry(entry).unwrap().words();
    words.map(|word| word.form().to_owned()).collect()
}

fn set(items: &str) -> BTreeSet<String> {
    items.split(", ").map(str::to_owned).collect()
}

/// The phrases of a list, as `np` or as their preposition.
fn phrases(word: &Word, list: Feature) -> String {
    let elements = word.structure().get(&[list]).unwrap().elements();
    let names = elements.map(|phrase| match phrase.get(HEAD).unwrap().get(PFORM) {
        Some(preposition) => preposition.ty().name(),
        None => "np",
    });
    names.collect::<Vec<_>>().join(" ")
}

/// The complements of each word with this rule, and after a slash the extracted one.
fn frames(form: &str, rule: Rule) -> Vec<String> {
    let mut frames: Vec<_> = words(form)
        .iter()
        .filter(|word| word.rules().contains(&rule))
        .map(|word| format!("{}/{}", phrases(word, COMPS), phrases(word, SLASH)))
        .collect();
    frames.sort();
    frames
}

fn derived(form: &str, rules: &[Rule]) -> Structure<'static> {
    let word = words(form).into_iter().find(|word| word.rules() == rules);
    word.unwrap().into_structure()
}

#[test]
fn there_are_over_three_hundred_entries() {
    assert!(LEXICON.entries().len() >= 300);
}

#[test]
fn paradigms() {
    for (entry, wanted) in [
        ("city_noun", "city, cities"),
        ("day_noun", "day, days"),
        ("church_noun", "church, churches"),
        ("fox_noun", "fox, foxes"),
        ("child_noun", "child, children"),
        ("sheep_noun", "sheep"),
        ("new_york_name", "New York"),
        ("happy_adjective", "happy, unhappy"),
        ("red_adjective", "red"),
        ("die_verb", "die, dies, died, dying"),
        ("see_verb", "see, sees, saw, seen, seeing"),
        ("happen_verb", "happen, happens, happened, happening"),
        (
            "stop_verb",
            "stop, stops, stopped, stopping, stopper, stoppers",
        ),
        (
            "carry_verb",
            "carry, carries, carried, carrying, carrier, carriers",
        ),
        (
            "give_verb",
            "give, gives, gave, given, giving, giver, givers",
        ),
        (
            "wind_verb",
            "wind, winds, wound, winding, winder, winders, \
             unwind, unwinds, unwound, unwinding, unwinder, unwinders",
        ),
    ] {
        assert_eq!(forms(entry), set(wanted));
    }
}

#[test]
fn misspellings_and_blocked_forms_are_no_words() {
    let wrong = "giveed, gived, stoped, carryed, openned, childs, citys, \
                 ununtie, unred, unsee, exister, canned, cans";
    for form in set(wrong) {
        assert!(words(&form).is_empty(), "{form}");
    }
}

#[test]
fn every_generated_word_is_analysed_back() {
    for word in LEXICON.entries().flat_map(|entry| entry.words()) {
        let is_same =
            |other: &Word| other.entry() == word.entry() && other.structure() == word.structure();
        assert!(words(word.form()).iter().any(is_same), "{word:?}");
    }
}

#[test]
fn only_a_transfer_shifts_and_any_one_complement_is_extracted() {
    assert_eq!(
        frames("gave", rules::PAST),
        ["np np/", "np to/", "np/np", "np/np", "np/to", "to/np"]
    );
    assert_eq!(
        frames("explained", rules::PAST),
        ["np to/", "np/to", "to/np"]
    );
    assert_eq!(frames("slept", rules::PAST), ["/"]);
    assert_eq!(frames("thought", rules::EXTRACTION), [""; 0]);
}

#[test]
fn the_passive_needs_an_object_and_may_name_the_agent() {
    assert_eq!(frames("seen", rules::PASSIVE), ["/", "/by", "by/"]);
    assert_eq!(frames("slept", rules::PASSIVE), [""; 0]);
    assert_eq!(frames("saw", rules::PASSIVE), [""; 0]);
}

#[test]
fn roles_survive_dative_shift_and_passive() {
    let mut passives = words("given");
    passives.retain(|word| word.rules() == [rules::DATIVE_SHIFT, rules::PERFECT, rules::PASSIVE]);
    let long = passives.iter().find(|word| phrases(word, COMPS) == "np by");
    let given = long.unwrap().structure();
    assert!(given.shares(&[SUBJ, FIRST, SEM], &[SEM, ARG3]));
    assert!(given.shares(&[COMPS, FIRST, SEM], &[SEM, ARG2]));
    assert!(given.shares(&[COMPS, REST, FIRST, SEM], &[SEM, ARG1]));
}

#[test]
fn a_finite_verb_constrains_its_subject() {
    let sleeps = derived("sleeps", &[rules::THIRD_SINGULAR]);
    let of_subject = |feature| sleeps.get(&[SUBJ, FIRST, HEAD, feature]).unwrap().ty();
    assert_eq!(of_subject(CASE), types::NOMINATIVE);
    assert_eq!(of_subject(AGR), types::THIRD_SINGULAR);
}

#[test]
fn derivations_feed_each_other() {
    let rules = [rules::REVERSATIVE, rules::AGENTIVE, rules::PLURAL];
    let unpackers = derived("unpackers", &rules);
    assert_eq!(unpackers.get(&[HEAD]).unwrap().ty(), types::COMMON);
    assert_eq!(unpackers.get(&[SEM, OF]).unwrap().ty(), types::REVERSAL);
    let predicate = unpackers.get(&[SEM, OF, PRED]).unwrap();
    assert_eq!(predicate.text(), Some("pack"));
}

#[test]
fn only_finite_auxiliaries_invert() {
    let can = derived("can", &[rules::INVERSION]);
    assert_eq!(can.get(&[SUBJ]).unwrap().list_length(), Some(0));
    assert!(can.shares(&[COMPS, FIRST], &[COMPS, REST, FIRST, SUBJ, FIRST]));
    for form in ["been", "to", "sleeps"] {
        assert_eq!(frames(form, rules::INVERSION), [""; 0]);
    }
}

#[test]
fn unknown_words_are_guessed() {
    let lattice = LEXICON
        .scanner()
        .unwrap()
        .scan("She googlified the blorks.");
    let lattice = lattice.unwrap();
    let found = |token: usize| -> BTreeSet<String> {
        let entries = lattice.entries().iter().filter(|it| it.tokens() == [token]);
        let words = entries.flat_map(|entry| entry.delayed().words());
        words
            .map(|word| format!("{} {:?}", word.entry(), word.rules()))
            .collect()
    };
    assert_eq!(found(0), set("she_pronoun []"));
    assert!(found(1).contains("verb-guess [past]"));
    assert_eq!(found(2), set("the_determiner []"));
    assert_eq!(found(3), set("noun-guess [], noun-guess [plural]"));
    assert!(found(4).is_empty());
    assert!(words("blorks").is_empty());
}
