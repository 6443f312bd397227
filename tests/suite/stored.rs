//! What people have stored with version 1 still opens: a grammar, its tables and saved structures.

use std::fs;
use std::path::Path;

use lr_compiler::{Compiled, Options};
use lr_runtime::{Feature, Flat, Lexicon, Structure, Word};

const FOLDER: &str = "grammars/version-1";

fn compiled() -> Compiled {
    lr_compiler::compile(Path::new(FOLDER).join("grammar.lr"), &Options::new()).unwrap()
}

fn only_word<'l>(lexicon: &'l Lexicon<'l>, form: &str) -> Word<'l> {
    let mut words = Vec::from_iter(lexicon.lookup(form).flat_map(|entry| entry.words()));
    assert_eq!(words.len(), 1, "{form}");
    words.remove(0)
}

fn saved<'l>(lexicon: &'l Lexicon<'l>, file: &str) -> Structure<'l> {
    let json = fs::read_to_string(Path::new(FOLDER).join(file)).unwrap();
    let flat: Flat = serde_json::from_str(&json).unwrap();
    Structure::from_flat(lexicon, &flat).unwrap()
}

fn path<'l>(lexicon: &'l Lexicon<'l>, text: &str) -> Vec<Feature<'l>> {
    text.split('.')
        .map(|name| lexicon.feature(name).unwrap())
        .collect()
}

#[test]
fn the_grammar_and_its_tables_give_their_words() {
    let compiled = compiled();
    assert!(compiled.warnings().is_empty());
    let lexicon = compiled.lexicon();
    for (entry, gloss, objects, forms) in [
        ("geben", "give", Some(2), ["geben", "gibt", "gegeben"]),
        (
            "grüßen",
            "say \"grüß dich\", greet",
            Some(1),
            ["grüßen", "grüßt", "gegrüßt"],
        ),
        ("warten", "wait", Some(0), ["warten", "wartet", "gewartet"]),
        ("wollen", "want", None, ["wollen", "will", "gewollt"]),
    ] {
        let words = lexicon.entry(entry).unwrap().words();
        assert_eq!(
            Vec::from_iter(words.map(|word| word.form().to_owned())),
            forms
        );
        for (form, ty) in forms
            .into_iter()
            .zip(["infinitive", "finite", "participle"])
        {
            let word = only_word(&lexicon, form);
            let value = |text| word.structure().get(&path(&lexicon, text)).unwrap();
            assert_eq!(word.entry().name(), entry);
            assert_eq!(value("FORM").ty().name(), ty);
            assert_eq!(value("GLOSS").text(), Some(gloss));
            assert_eq!(value("COMPS").list_length(), objects);
        }
    }
}

#[test]
fn a_saved_structure_keeps_its_strings_and_reentrancies() {
    let compiled = compiled();
    let lexicon = compiled.lexicon();
    let structure = saved(&lexicon, "reentrant.json");
    let value = |text| structure.get(&path(&lexicon, text)).unwrap();
    let shares = |one, other| structure.shares(&path(&lexicon, one), &path(&lexicon, other));
    assert_eq!(value("GLOSS").text(), Some("say \"grüß dich\", greet"));
    assert_eq!(value("FORM").ty().name(), "finite");
    assert_eq!(value("COMPS.FIRST.CASE").ty().name(), "acc");
    assert!(shares("AGENT", "SUBJ.INDEX") && shares("COMPS", "ARG-ST.REST"));
    assert!(!shares("AGENT", "COMPS.FIRST.INDEX"));
    assert_eq!(&structure, only_word(&lexicon, "grüßt").structure());
}

#[test]
fn a_saved_append_still_waits_and_then_goes_on() {
    let compiled = compiled();
    let lexicon = compiled.lexicon();
    let structure = saved(&lexicon, "waiting-append.json");
    assert!(structure.has_waiting_appends());
    assert_eq!(&structure, only_word(&lexicon, "will").structure());

    let objects = lexicon.instance("two-objects").unwrap().structure();
    let splits = Vec::from_iter(structure.unify(&objects).unwrap().split_appends());
    let [split] = &splits[..] else {
        panic!("{splits:?}");
    };
    assert!(!split.has_waiting_appends());
    let attracted = path(&lexicon, "COMPS.REST.FIRST.COMPS.FIRST");
    assert!(split.shares(&path(&lexicon, "COMPS.FIRST"), &attracted));
}
