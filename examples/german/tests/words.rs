//! The words of `german.lr`, against what German has.

use german::features::{COMPS, FIRST, HEAD, LEX, REST, SLASH, TRIGGER, VCOMP};
use german::{LEXICON, features, rules, types};
use lr_runtime::{Feature, Rule, Structure, Word};

fn words(form: &str) -> Vec<Word<'static>> {
    let entries = LEXICON.lookup(form);
    entries.flat_map(|entry| entry.words()).collect()
}

/// The structures of the words whose last rule is this one.
fn made_by(form: &str, rule: Rule) -> Vec<Structure<'static>> {
    let mut words = words(form);
    words.retain(|word| word.rules().last() == Some(&rule));
    words.into_iter().map(Word::into_structure).collect()
}

fn cases(sign: &Structure, list: Feature) -> String {
    let elements = sign.get(&[list]).unwrap().elements();
    let cases = elements.map(|np| np.get(HEAD).unwrap().get(features::CASE).unwrap());
    let names: Vec<_> = cases.map(|case| &case.ty().name()[..3]).collect();
    names.join(" ")
}

fn infinitive(entry: &str) -> Structure<'static> {
    LEXICON.entry(entry).unwrap().structures().next().unwrap()
}

#[test]
fn paradigms() {
    for (entry, wanted) in [
        ("kaufen_verb", "gekauft kaufe kaufen kaufst kauft"),
        ("verkaufen_verb", "verkaufe verkaufen verkaufst verkauft"),
        ("warten_verb", "gewartet warte warten wartest wartet"),
        ("tanzen_verb", "getanzt tanze tanzen tanzt"),
        ("geben_verb", "gebe geben gebt gegeben gibst gibt"),
        ("können", "kann kannst können könnt"),
        ("sein", "bin bist ist seid sein sind"),
    ] {
        let words = LEXICON.entry(entry).unwrap().words();
        let mut forms: Vec<_> = words.map(|word| word.form().to_owned()).collect();
        forms.sort();
        forms.dedup();
        assert_eq!(forms.join(" "), wanted);
    }
    for form in ["geverkauft", "gegebt", "wartt", "tanzst", "könne"] {
        assert!(words(form).is_empty(), "{form}");
    }
}

#[test]
fn a_finite_verb_stands_last_first_or_second_after_any_argument() {
    for rule in [rules::THIRD_SINGULAR, rules::VERB_FIRST] {
        let [gibt] = &made_by("gibt", rule)[..] else {
            panic!("one word for {rule}");
        };
        assert_eq!(cases(gibt, COMPS), "nom dat acc");
    }
    let mut second: Vec<_> = made_by("gibt", rules::TOPICALIZATION)
        .iter()
        .map(|gibt| format!("{} / {}", cases(gibt, SLASH), cases(gibt, COMPS)))
        .collect();
    second.sort();
    assert_eq!(second, ["acc / nom dat", "dat / nom acc", "nom / dat acc"]);
    assert!(made_by("gegeben", rules::VERB_FIRST).is_empty());
}

#[test]
fn an_auxiliary_attracts_the_complements_of_its_verb() {
    let governing = |form, verb| {
        let auxiliary = &made_by(form, rules::THIRD_SINGULAR)[0];
        let complex = auxiliary.unify_at(&[VCOMP, FIRST], &infinitive(verb));
        cases(&complex.unwrap(), COMPS)
    };
    assert_eq!(governing("wird", "lachen_verb"), "nom");
    assert_eq!(governing("wird", "geben_verb"), "nom dat acc");
    assert_eq!(governing("lässt", "helfen_verb"), "nom acc dat");
}

#[test]
fn topicalization_waits_for_the_attracted_complements() {
    let wird = &made_by("wird", rules::TOPICALIZATION)[0];
    assert!(wird.has_waiting_appends());
    let complex = wird.unify_at(&[VCOMP, FIRST], &infinitive("helfen_verb"));
    let splits = complex.unwrap().split_appends();
    let mut topics: Vec<_> = splits.map(|split| cases(&split, SLASH)).collect();
    topics.sort();
    assert_eq!(topics, ["dat", "nom"]);
}

#[test]
fn only_haben_and_werden_flip() {
    for (form, count) in [("hat", 1), ("wird", 1), ("ist", 0), ("muss", 0)] {
        assert_eq!(made_by(form, rules::FLIP).len(), count, "{form}");
    }
    let flipped = &made_by("wird", rules::FLIP)[0];
    let governs = |verb: &Structure| {
        flipped
            .get(&[VCOMP, FIRST, HEAD])
            .unwrap()
            .may_unify(verb.get(&[HEAD]).unwrap())
    };
    assert!(governs(&infinitive("können")));
    assert!(!governs(&infinitive("lesen_verb")));
}

#[test]
fn a_modal_has_its_infinitive_for_a_participle() {
    let participle = &made_by("können", rules::SUBSTITUTE_INFINITIVE)[0];
    let trigger = participle.get(&[HEAD, TRIGGER]).unwrap();
    assert_eq!(trigger.ty(), types::OBLIGATORY);
    assert!(made_by("lesen", rules::SUBSTITUTE_INFINITIVE).is_empty());
}

#[test]
fn a_fronted_verb_may_be_a_phrase_and_leaves_its_other_complements() {
    let wird = &made_by("wird", rules::PARTIAL_VP)[0];
    assert_eq!(wird.get(&[VCOMP]).unwrap().list_length(), Some(0));
    assert_eq!(wird.get(&[SLASH, FIRST, LEX]).unwrap().ty(), types::BOOL);
    assert!(wird.shares(&[SLASH, FIRST, COMPS], &[COMPS, REST]));
}
