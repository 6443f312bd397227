//! The entries and words of a DELPH-IN grammar's tokens.

use lr_runtime::{InputToken, Lexicon, Structure, rule_applications};

use super::{grammar_with, words};

mod generated {
    lr_macros::lexicon!("grammars/text/config.tdl");
}

/// Generated code and the interpreter have to agree.
fn scanned(line: &str) -> Vec<String> {
    let forms = line.split(' ').map(|token| match token.split_once('/') {
        Some((form, tag)) => InputToken::new(form).tag(tag, 1.0),
        None => InputToken::new(token),
    });
    let (compiled, input) = (grammar_with(&[]), Vec::from_iter(forms));
    let scan = |lexicon: &Lexicon| words(&lexicon.scanner().unwrap().scan_tokens(&input).unwrap());
    let found = scan(&generated::LEXICON);
    assert_eq!(found, scan(&compiled.lexicon()));
    found
}

fn value(structure: &Structure, feature: lr_runtime::Feature) -> String {
    structure.part(&[feature]).unwrap().to_string()
}

#[test]
fn an_entry_takes_only_tokens_that_unify_with_it() {
    assert_eq!(scanned("bill Bill 12"), ["1..2 bill", "2..3 number"]);
}

#[test]
fn a_stem_may_have_several_tokens_and_inflects_on_the_last() {
    assert_eq!(
        scanned("hot dogs as well as well"),
        ["0..2 hot-dog plural", "1..2 dog plural", "2..5 as-well-as"]
    );
    assert_eq!(scanned("e mail"), ["0..2 email"]);
    let lattice = generated::LEXICON
        .scanner()
        .unwrap()
        .scan_tokens(&[InputToken::new("hot dog")]);
    assert!(lattice.unwrap().entries().is_empty());
}

#[test]
fn a_rule_sees_what_the_tokens_have_brought() {
    assert_eq!(
        scanned("dog Dog"),
        ["0..1 dog", "1..2 dog", "1..2 dog title"]
    );
    assert_eq!(
        scanned("can Can"),
        ["0..1 can", "1..2 can", "1..2 can shout"]
    );
}

#[test]
fn generic_entries_inflect_and_filtering_takes_single_words() {
    assert_eq!(
        scanned("blorks/NN blorks/VB"),
        ["0..1 unknown-noun", "0..1 unknown-noun plural"]
    );
    assert_eq!(scanned("dogs/NN"), ["0..1 dog plural", "0..1 unknown-noun"]);
}

#[test]
fn words_and_lifted_structures_hold_their_tokens() {
    use generated::features::{CASE, ORTH, TEXT};
    let input = [
        InputToken::new("Blorks").tag("NN", 1.0),
        InputToken::new("Can"),
    ];
    let lattice = generated::LEXICON
        .scanner()
        .unwrap()
        .scan_tokens(&input)
        .unwrap();
    let mut found = Vec::new();
    for entry in lattice.entries().iter().map(|entry| entry.delayed()) {
        assert_eq!(value(&entry.structure(), CASE), "upper");
        for word in entry.words() {
            assert!(entry.structure().subsumes(word.structure()));
            found.push([ORTH, TEXT].map(|it| value(word.structure(), it)).join(" "));
        }
        assert_eq!(entry.delay().resolve().count(), entry.words().count());
    }
    let (blorks, can) = (r#"< "blorks" > "blorks""#, r#"< "can" > "can""#);
    assert_eq!(found, [blorks, blorks, blorks, can, r#"< "can" > string"#]);
}

#[test]
fn rules_run_late() {
    let before = rule_applications();
    let lattice = generated::LEXICON
        .scanner()
        .unwrap()
        .scan("The hot dogs cannot.");
    assert_eq!(rule_applications(), before);
    assert_eq!(words(&lattice.unwrap()).len(), 6);
    assert!(rule_applications() > before);
}

#[test]
fn a_rule_that_uses_up_a_tokens_list_comes_to_an_end() {
    let compiled = grammar_with(&[(
        "top.tdl",
        r#"...and the rest
        :begin :type. counted := entry & [ LEFT #tags, TOKENS.+LAST.+TAGS #tags ].
        sign :+ [ LEFT list ]. :end :type.
        :begin :instance :status lex-entry. x := counted & [ ORTH < "x" >, HEAD other ]. :end :instance.
        :begin :instance :status lex-rule.
        pop := counted & [ HEAD other, ARGS < [ LEFT < "A" . #rest >, HEAD other ] >, LEFT #rest ].
        :end :instance."#,
    )]);
    let lexicon = compiled.lexicon();
    let input = [InputToken::new("x")
        .tag("A", 0.5)
        .tag("A", 0.3)
        .tag("B", 0.2)];
    let lattice = lexicon.scanner().unwrap().scan_tokens(&input).unwrap();
    assert_eq!(words(&lattice), ["0..1 x", "0..1 x pop", "0..1 x pop pop"]);
}
