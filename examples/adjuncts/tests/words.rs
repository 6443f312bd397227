//! The endless words of `adjuncts.lr`.

use adjuncts::features::{COMPS, FIRST, PRED, REST, SCOPE, SEM};
use adjuncts::{LEXICON, rules, types};
use lr_runtime::{Word, rule_applications};

fn complements(word: &Word) -> Option<usize> {
    word.structure().get(&[COMPS])?.list_length()
}

#[test]
fn the_first_thousand_words_come_one_at_a_time() {
    let saw = LEXICON.lookup("saw").next().unwrap();
    assert_eq!(rule_applications(), 0);
    let mut words = saw.words();
    for adjuncts in 0..1000 {
        let word = words.next().unwrap();
        assert_eq!(complements(&word), Some(1 + adjuncts));
        assert_eq!(word.rules().len(), adjuncts + 1);
        assert!(rule_applications() <= 2 * (adjuncts as u64 + 1));
    }
}

#[test]
fn generation_reaches_the_past_despite_endless_base_forms() {
    let words = LEXICON.entry("sing").unwrap().words().take(5);
    let forms: Vec<_> = words.map(|word| word.form().to_owned()).collect();
    assert_eq!(forms, ["sing", "sing", "sang", "sing", "sang"]);
}

#[test]
fn a_later_adjunct_takes_wider_scope() {
    let danced = LEXICON.lookup("danced").next().unwrap();
    let word = danced.words().nth(2).unwrap().into_structure();
    assert!(word.shares(&[SEM], &[COMPS, REST, FIRST, SEM]));
    assert!(word.shares(&[SEM, SCOPE], &[COMPS, FIRST, SEM]));
    let event = word.get(&[SEM, SCOPE, SCOPE, PRED]).unwrap();
    assert_eq!(event.text(), Some("dance"));
}

#[test]
fn a_closed_list_leaves_one_word_and_ends_the_search() {
    let saw = LEXICON.lookup("saw").next().unwrap().delay();
    let with_two = saw.with(&[COMPS, REST, REST], types::NULL).unwrap();
    let mut resolutions = with_two.resolve();
    let found = resolutions.by_ref().map(|each| each.words()[0].rules());
    assert_eq!(
        found.collect::<Vec<_>>(),
        [[rules::ADD_ADJUNCT, rules::PAST]]
    );
    assert!(!resolutions.truncated());
}
