//! Running text for an `.lr` grammar.

use lr_compiler::{Options, compile_text};

use super::{tokens, words};

const GRAMMAR: &str = r#"type word > noun, plural, verb, past.
entry dog "dog" := noun. entry kim "Kim" := noun. entry mail "e-mail" := noun.
entry give-up "give up" head 1 := verb.
rule plural := noun => plural suffix "" -> "s".
rule past := verb => past suffix "" -> "ed", "y" -> "ied".
irregular past "give" -> "gave".
generic guess "{...}ify" := verb."#;

fn scanned(line: &str) -> (Vec<String>, Vec<String>) {
    let compiled = compile_text("plain.lr", GRAMMAR, &Options::new()).unwrap();
    let lexicon = compiled.lexicon();
    let lattice = lexicon.scanner().unwrap().scan(line).unwrap();
    (tokens(&lattice), words(&lattice))
}

#[test]
fn tokens_are_words_and_signs() {
    assert_eq!(
        scanned(" Can't  pay 3.50, né?").0,
        [
            "0..1 Can't",
            "1..2 pay",
            "2..3 3.50",
            "3..4 ,",
            "4..5 né",
            "5..6 ?"
        ]
    );
}

#[test]
fn an_entry_may_have_several_tokens() {
    assert_eq!(
        scanned("gave  up e-mails e - mail").1,
        ["0..2 give-up past", "2..5 mail plural"]
    );
}

#[test]
fn only_the_first_word_may_have_a_capital_that_its_entry_lacks() {
    assert_eq!(scanned("“Dogs Dogs Kim").1, ["1..2 dog plural", "3..4 kim"]);
}

#[test]
fn only_a_token_without_a_word_is_guessed() {
    assert_eq!(scanned("googlified blorked").1, ["0..1 guess past"]);
    assert_eq!(scanned("Googlify").1, ["0..1 guess"]);
    let known = format!(r#"{GRAMMAR} entry unify "unify" := noun."#);
    let compiled = compile_text("plain.lr", &known, &Options::new()).unwrap();
    let lexicon = compiled.lexicon();
    let lattice = lexicon.scanner().unwrap().scan("unify unified").unwrap();
    assert_eq!(words(&lattice), ["0..1 unify", "1..2 guess past"]);
}
