//! Running text: from a line to its tokens and words.

mod exercise;
mod mapping;
mod plain;
mod tokenizer;
mod words;

use std::fs;

use lr_compiler::{Compiled, Options};
use lr_runtime::{Lattice, ScanError};

use crate::folder::Folder;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/grammars/text");

/// The grammar in `grammars/text`, with other content in some of its files.
fn grammar_with(changes: &[(&str, &str)]) -> Compiled {
    let read = |name| fs::read_to_string(format!("{FOLDER}/{name}")).unwrap();
    let names = [
        "config.tdl",
        "top.tdl",
        "types.tdl",
        "mapping.tdl",
        "main.rpp",
        "quotes.rpp",
    ];
    let files = names.map(
        |name| match changes.iter().find(|change| change.0 == name) {
            Some((_, content)) => (name, content.replace("...and the rest", &read(name))),
            None => (name, read(name)),
        },
    );
    Folder::with(&files).compile(&Options::new()).unwrap()
}

/// Each token as its vertices and its form.
fn tokens(lattice: &Lattice) -> Vec<String> {
    let tokens = lattice.tokens().iter();
    tokens
        .map(|it| format!("{:?} {}", it.vertices(), it.form()))
        .collect()
}

/// Each word as its vertices, its entry and its rules.
fn words(lattice: &Lattice) -> Vec<String> {
    let mut all = Vec::new();
    for entry in lattice.entries() {
        for word in entry.delayed().words() {
            let rules = String::from_iter(word.rules().iter().map(|rule| format!(" {rule}")));
            all.push(format!("{:?} {}{rules}", entry.vertices(), word.entry()));
        }
    }
    assert!(!lattice.truncated());
    all
}

#[track_caller]
fn assert_limit(scanned: Result<Lattice, ScanError>, part: &str) {
    match scanned {
        Err(ScanError::Limit(message)) => assert!(message.contains(part), "{message}"),
        other => panic!("no limit is met: {:?}", other.map(|it| it.tokens().len())),
    }
}

/// The fault that keeps a grammar from scanning. It is a warning too, and stops no lookup.
#[track_caller]
fn fault(compiled: &Compiled) -> String {
    let lexicon = compiled.lexicon();
    assert_eq!(lexicon.lookup("dog").count(), 1);
    let mut lints = compiled.warnings().iter().map(|warning| warning.lint());
    assert!(lints.any(|lint| lint == Some(lr_compiler::Lint::FaultyTokenizer)));
    lexicon.scanner().unwrap_err().to_string()
}

#[test]
fn no_change_to_a_line_or_a_tokenizer_makes_a_panic() {
    let read = |name| fs::read_to_string(format!("{FOLDER}/{name}")).unwrap();
    let mut random = fastrand::Rng::with_seed(1);
    let mut changed = |text: &str| {
        let mut letters = Vec::from_iter(text.chars());
        for _ in 0..random.usize(1..4) {
            let sign = random.choice(Vec::from_iter("()[]{}<>|*+?^$\\\"-,:#01 \té".chars()));
            let at = random.usize(..letters.len());
            letters.splice(at..at + random.usize(..2), sign);
        }
        String::from_iter(letters)
    };
    let (compiled, lines) = (grammar_with(&[]), read("lines.txt"));
    let lexicon = compiled.lexicon();
    let lines = lines.lines().cycle().take(600);
    let tagged = lines.filter(|line| exercise::line(&lexicon, &changed(line)));
    assert!((20..280).contains(&tagged.count()));

    let files = ["main.rpp", "quotes.rpp", "lines.txt"]
        .map(read)
        .join("\x0c");
    let sound = (0..200).filter(|_| exercise::tokenizer(changed(&files).as_bytes()));
    assert!((20..190).contains(&sound.count()));
}
