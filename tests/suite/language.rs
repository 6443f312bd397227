//! What `.lr` has for real languages, where the random grammars do not reach.

use lr_compiler::{Compiled, Lint, Options, compile_text};
use lr_runtime::{Entry, Flat, Structure};

use crate::folder::Folder;

fn lr(text: &str) -> Compiled {
    compile_text("g.lr", text, &Options::new()).unwrap()
}

/// The forms of all words, each of which lookup has to find.
fn forms(compiled: &Compiled) -> Vec<String> {
    let lexicon = compiled.lexicon();
    let words = lexicon.entries().flat_map(Entry::words).inspect(|word| {
        let mut found = lexicon.lookup(word.form()).flat_map(|entry| entry.words());
        assert!(
            found.any(|other| (other.entry(), other.rules()) == (word.entry(), word.rules())),
            "{word:?}"
        );
    });
    words.map(|word| word.form().to_owned()).collect()
}

fn structures(compiled: &Compiled) -> Vec<String> {
    let lexicon = compiled.lexicon();
    let words = lexicon.entries().flat_map(Entry::words);
    words.map(|word| word.structure().to_string()).collect()
}

const STEPS: &str = "type step > stem, word. set words := word.";

#[test]
fn a_letter_keeps_its_marks() {
    let compiled = lr(&format!(
        "{STEPS} letters V := \"aɛɛ\u{300}\". map high := \"aɛɛ\u{300}\" -> \"áɛ\u{301}ɛ\u{30c}\".
entry a \"ɛ\u{300}b\" := stem. entry b \"ɛb\" := stem. entry c \"ɛ\u{304}b\" := stem.
rule r := stem => word prefix \"{{V}}\" -> \"{{high(V)}}{{V}}\"."
    ));
    assert_eq!(forms(&compiled), ["ɛ\u{30c}ɛ\u{300}b", "ɛ\u{301}ɛb"]);
}

#[test]
fn a_long_non_word_is_refused_in_full() {
    let compiled = lr(r#"allow endless-rules. type word. entry e "ab" := word.
letters V := "aeiou". letters C := "bcd". map flat := "aeiou" -> "aaaaa".
rule harmony := word => word suffix "{V}{C...}" -> "{V}{C...}b{flat(V)}".
rule double := word => word suffix "{...}" -> "{...}{...}".
rule plain := word => word suffix "{...}" -> "{...}a", "{C...}" -> "{C...}b"."#);
    let lexicon = compiled.lexicon();
    for form in ["ba".repeat(100), "a".repeat(200), "b".repeat(200)] {
        let mut entries = lexicon.lookup(&form);
        assert!(entries.next().is_none() && !entries.truncated(), "{form}");
    }
}

#[test]
fn a_rule_that_doubles_its_own_output_is_followed_only_so_far() {
    let compiled = lr(r#"type word. entry e "ab" := word.
rule triple := word => word suffix "{...}" -> "{...}{...}{...}"."#);
    assert_eq!(compiled.warnings()[0].lint(), Some(Lint::EndlessRules));
    let lexicon = compiled.lexicon();
    let mut words = lexicon
        .lookup(&"ab".repeat(729))
        .flat_map(|entry| entry.words());
    assert_eq!(words.next().unwrap().rules().len(), 6);
}

#[test]
fn a_dropped_run_needs_finitely_many_stems() {
    let grammar = r#"type step > stem, word. letters V := "aeiou". entry e "stop" := stem.
rule clip := stem => word suffix "{V}{...}" -> "{V}"."#;
    assert_eq!(forms(&lr(grammar)), ["stop", "sto"]);
    let endless = format!(r#"{grammar} rule again := stem => stem prefix "" -> "re"."#);
    let error = compile_text("g.lr", &endless, &Options::new()).unwrap_err();
    assert!(error.to_string().contains("`clip` cannot be looked up"));
}

#[test]
fn a_negation_is_one_value_that_is_saved_by_its_name() {
    let compiled = lr(
        r#"type case > nom, acc, dat, gen. type bool > +, -. type noun [ CASE case, PL bool, L list ].
entry a "a" := [ CASE ~nom, PL ~+, L < ~noun > ]. entry b "b" := [ CASE ~acc & ~nom ]."#,
    );
    assert_eq!(
        structures(&compiled),
        [
            "noun & [ CASE ~nom, L < ~noun >, PL - ]",
            "noun & [ CASE ~acc & ~nom, L list, PL bool ]"
        ]
    );
    let lexicon = compiled.lexicon();
    for structure in lexicon.entries().flat_map(Entry::structures) {
        let saved = serde_json::to_string(&structure.to_flat()).unwrap();
        let flat: Flat = serde_json::from_str(&saved).unwrap();
        assert_eq!(Structure::from_flat(&lexicon, &flat).unwrap(), structure);
    }
}

#[test]
fn defaults_give_way_to_the_statement_and_to_outer_templates() {
    let compiled = lr(r#"type bool > +, -. type noun [ COUNT bool, PL bool ].
template noun(#plural) := [ COUNT / +, PL #plural / - ].
template mass := @noun([ ]) & [ COUNT / - ].
entry a "a" := @noun(+). entry b "b" := @mass. entry c "c" := @mass & [ COUNT +, PL + | - ]."#);
    let shown = |count, plural| format!("noun & [ COUNT {count}, PL {plural} ]");
    assert_eq!(
        structures(&compiled),
        [
            shown('+', '+'),
            shown('-', '-'),
            shown('+', '+'),
            shown('+', '-')
        ]
    );
}

#[test]
fn tables_name_head_words_and_entries_and_leave_cells_empty() {
    let grammar = r##"type form > base, past. type verb [ FORM form, GLOSS string ]. set words := [ FORM past ].
template verb("#gloss") := [ FORM base, GLOSS #gloss ]. entries "verbs.csv" := @verb.
rule past := [ FORM base ] => [ FORM past ] suffix "" -> "ed", "e" -> "ed". irregulars "forms.csv"."##;
    let verbs = "name,form,head-word,gloss\n,give up,1,\n,look after,look,\n,go on,1\nrecline,lie,,rest\n,lie,,fib\n";
    let rows = "rule,stem,entry,form\npast,give,,gave\npast,go on,,went on\npast,,recline,lay\n";
    let folder = Folder::with(&[("g.lr", grammar), ("verbs.csv", verbs), ("forms.csv", rows)]);
    let compiled = folder.compile(&Options::new()).unwrap();
    assert_eq!(compiled.warnings(), []);
    assert_eq!(
        forms(&compiled),
        ["gave up", "looked after", "went on", "lay", "lied"]
    );
    assert_eq!(
        structures(&compiled)[0],
        "verb & [ FORM past, GLOSS string ]"
    );
}

#[test]
fn a_column_that_was_ignored_before_it_had_a_meaning_still_is() {
    let grammar = r#"type form > base, past. template verb := base. entries "verbs.csv" := @verb. entries "none.csv" := @verb.
rule past := base => past suffix "" -> "ed". irregulars "forms.csv"."#;
    let folder = Folder::with(&[
        ("g.lr", grammar),
        ("verbs.csv", "form,head-word\ngo,GO (v.)\n"),
        ("none.csv", "form\n"),
        ("forms.csv", "entry,rule,stem,form\n17,past,go,went\n"),
    ]);
    let compiled = folder.compile(&Options::new()).unwrap();
    assert_eq!(forms(&compiled), ["go", "went"]);
    let lints = Vec::from_iter(compiled.warnings().iter().filter_map(|each| each.lint()));
    assert_eq!(
        lints,
        [Lint::IgnoredCell, Lint::EmptyWordList, Lint::IgnoredCell]
    );
}

#[test]
fn case_is_folded_as_unicode_says() {
    let compiled = lr(
        r#"set case insensitive. type word. entry a "Maße" := word. entry b "Masse" := word.
entry c "ﬁx" := word. entry d "İz" := word. entry e "ılık" := word."#,
    );
    let lexicon = compiled.lexicon();
    for (query, wanted) in [
        ("MASSE", "b a"),
        ("MAẞE", "b a"),
        ("FIX", "c"),
        ("i\u{307}z", "d"),
        ("iz", ""),
        ("ILIK", ""),
        ("ıLıK", "e"),
    ] {
        let found = Vec::from_iter(lexicon.lookup(query).map(|entry| entry.entry().name()));
        assert_eq!(found.join(" "), wanted, "{query}");
    }
}

#[test]
fn entries_are_found_by_stem_and_by_key() {
    let compiled = lr(
        r#"type pred > be. type sem [ PRED top ]. type word [ SEM sem ]. set index := SEM.PRED.
entry lie_1 "lie" := [ SEM.PRED "recline" ]. entry lie_2 "lie" := [ SEM.PRED "fib" | be ].
entry lie_down "lie down" head 1 := [ SEM.PRED "recline" ]. generic guess "{...}" := [ SEM.PRED "fib" ]."#,
    );
    let lexicon = compiled.lexicon();
    let names =
        |entries: Vec<Entry>| Vec::from_iter(entries.iter().map(|entry| entry.name())).join(" ");
    for (stem, wanted) in [
        ("lie", "lie_1 lie_2"),
        ("lie down", "lie_down"),
        ("down", ""),
        ("guess", ""),
    ] {
        assert_eq!(names(lexicon.entries_with_stem(stem).collect()), wanted);
    }
    for (key, wanted) in [
        ("recline", "lie_1 lie_down"),
        ("fib", "lie_2"),
        ("BE", "lie_2"),
        ("Fib", ""),
    ] {
        assert_eq!(names(lexicon.entries_with_key(key).collect()), wanted);
    }
    assert_eq!(lexicon.entries().len(), 3);
}
