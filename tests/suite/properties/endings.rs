//! The automaton of endings undoes exactly what generation does, on every short stem and form.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use lr_compiler::{Compiled, Options, compile_text};
use lr_runtime::{Entry, Word, internal};

use super::seeds;

const LETTERS: [&str; 4] = ["a", "ö", "b", "ç"];
const SETS: &str = r#"letters V := "aö". letters C := "bç". letters X := "aöbç".
map other := "aöbç" -> "öaçb". map flat := "aöbç" -> "aabb"."#;

/// All texts of one to `longest` letters.
fn texts(longest: usize) -> Vec<String> {
    let (mut all, mut last) = (Vec::new(), vec![String::new()]);
    for _ in 0..longest {
        let longer = |text: &String| LETTERS.map(|letter| format!("{text}{letter}"));
        last = last.iter().flat_map(longer).collect();
        all.extend_from_slice(&last);
    }
    all
}

fn random_pattern(rng: &mut Rng) -> String {
    let (mut from, mut written) = (Vec::new(), Vec::from(LETTERS.map(String::from)));
    for _ in 0..rng.usize(0..=3) {
        let name = rng.choice(["V", "V'", "C", "X", "", ""]).unwrap();
        if name.is_empty() {
            from.push(rng.choice(LETTERS).unwrap().to_owned());
            continue;
        }
        from.push(format!("{{{name}}}"));
        written.push(format!("{{{name}}}"));
        written.extend(["other", "flat"].map(|map| format!("{{{map}({name})}}")));
    }
    let mut kept = rng.usize(0..=from.len());
    if rng.bool() {
        let run = rng.choice(["{C''...}", "{V''...}", "{X''...}"]).unwrap();
        from.insert(rng.usize(0..=kept), run.to_owned());
        kept += 1;
    }
    let mut to = from[..kept].concat();
    for _ in 0..rng.usize(0..=2) {
        to += rng.choice(&written).unwrap();
    }
    format!("\"{}\" -> \"{to}\"", from.concat())
}

/// The rules take a stem to a word, so a word has at most one.
fn grammar(sets: &str, stems: &[String], suffixes: &[String]) -> String {
    let mut text = format!("type step > stem, word. {sets}\n");
    for (number, patterns) in suffixes.iter().enumerate() {
        text += &format!("rule r{number} := stem => word suffix {patterns}.\n");
    }
    for (number, stem) in stems.iter().enumerate() {
        text += &format!("entry e{number} \"{stem}\" := stem.\n");
    }
    text
}

fn analysis(word: Word<'_>) -> (&str, Option<&str>) {
    let rule = word.rules().first().map(|rule| rule.name());
    (word.entry().stem(), rule)
}

/// Looks up each generated form, and `others`. Gives the number of forms that rules have made.
fn check(text: &str, compiled: &Compiled, others: &[String]) -> usize {
    let lexicon = compiled.lexicon();
    let mut generated = BTreeMap::<String, BTreeSet<_>>::new();
    for word in lexicon.entries().flat_map(Entry::words) {
        let analyses = generated.entry(word.form().to_owned()).or_default();
        analyses.insert(analysis(word));
    }
    let rules = text.lines().filter(|line| line.starts_with("rule"));
    for form in generated.keys().chain(others) {
        let found = lexicon.lookup(form).flat_map(|entry| entry.words());
        assert_eq!(
            BTreeSet::from_iter(found.map(analysis)),
            generated.get(form).cloned().unwrap_or_default(),
            "{form} with {:#?}",
            Vec::from_iter(rules)
        );
    }
    let made = generated.values().flatten();
    made.filter(|(_, rule)| rule.is_some()).count()
}

/// The patterns that lookup has to match, since the automaton lacks them.
fn matched_patterns(compiled: &Compiled) -> usize {
    let lexicon = compiled.lexicon();
    let users = internal::image_of(&lexicon).speller.pattern_users;
    users.ids().filter(|&id| users.length(id) > 0).count()
}

#[test]
fn competing_suffixes_are_undone_without_matching() {
    let (stems, forms) = (texts(4), texts(5));
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let suffixes = [(); 3].map(|()| {
            let patterns = (0..rng.usize(1..=4)).map(|_| random_pattern(rng));
            Vec::from_iter(patterns).join(", ")
        });
        let text = grammar(SETS, &stems, &suffixes);
        let compiled = compile_text("g.lr", &text, &Options::new()).unwrap();
        check(&text, &compiled, &forms);
        assert_eq!(matched_patterns(&compiled), 0, "{suffixes:#?}");
    }
}

#[test]
fn what_would_make_the_automaton_too_large_is_matched() {
    let letters = |count: usize| -> String {
        let letter = |primes| format!("{{X{}}}", "'".repeat(primes));
        (0..count).map(letter).collect()
    };
    let syllables = String::from_iter(('가'..).take(300));
    let sets = format!("{SETS} letters H := \"{syllables}\".");
    let mut stems = texts(3);
    stems.extend(["aöbç".repeat(6), "bba".repeat(9), "a가".to_owned()]);
    for (from, to, matched) in [
        // Too many cases: the other rule stays in the automaton.
        (letters(6), letters(6).repeat(2), 1),
        // Too many letters that differ, and too many states.
        ("{H}".to_owned(), "{H}{H}".to_owned(), 2),
        (letters(20) + "a{X...}", letters(20) + "a{X...}b", 2),
    ] {
        let suffixes = [
            format!("\"{from}\" -> \"{to}\""),
            "\"öç\" -> \"a\"".to_owned(),
        ];
        let text = grammar(&sets, &stems, &suffixes);
        let compiled = compile_text("g.lr", &text, &Options::new()).unwrap();
        let by_second_rule = stems.iter().filter(|stem| stem.ends_with("öç")).count();
        assert!(check(&text, &compiled, &[]) > by_second_rule, "{from}");
        assert_eq!(matched_patterns(&compiled), matched, "{from}");
    }
}

#[test]
fn entries_come_in_the_order_of_the_patterns_however_those_are_undone() {
    let stems = ["ab", "aba", "aböa"].map(String::from);
    let suffixes = [
        r#""a" -> "ab""#,
        r#""{...}" -> "{...}{...}""#,
        r#""öa" -> "ab""#,
    ];
    let text = grammar(SETS, &stems, &suffixes.map(String::from));
    let compiled = compile_text("g.lr", &text, &Options::new()).unwrap();
    let lexicon = compiled.lexicon();
    let found = lexicon.lookup("abab").map(|entry| entry.entry().stem());
    assert_eq!(Vec::from_iter(found), ["aba", "ab", "aböa"]);
}
