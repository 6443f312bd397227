//! Files as people save them, and damaged ones.

use std::fs;
use std::path::Path;
use std::process::Command;

use fastrand::Rng;
use lr_compiler::{Lint, Options};

use crate::exercise;
use crate::folder::Folder;

const LR: [&str; 4] = ["main.lr", "types.lr", "verbs.csv", "irregulars.tsv"];
const TDL: [&str; 4] = ["config.tdl", "top.tdl", "types.tdl", "irregs.tab"];
const GRAMMARS: [(&str, [&str; 4]); 2] = [("full", LR), ("delphin", TDL)];

fn saved(grammar: usize, mut save: impl FnMut(&str, String) -> Vec<u8>) -> Folder {
    let (folder, names) = GRAMMARS[grammar];
    let read = |name| fs::read_to_string(Path::new("grammars").join(folder).join(name)).unwrap();
    Folder::with(&names.map(|name| (name, save(name, read(name)))))
}

/// The functions and the tables.
fn rust(folder: &Folder) -> String {
    folder.compile(&Options::new()).unwrap().to_rust()
}

fn clean(grammar: usize) -> String {
    rust(&saved(grammar, |_, text| text.into()))
}

fn utf_16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn latin_1(text: &str) -> Vec<u8> {
    text.chars()
        .map(|letter| u8::try_from(letter).unwrap())
        .collect()
}

#[test]
fn every_way_of_saving_gives_the_same_lexicon() {
    let ways: [fn(String) -> Vec<u8>; 10] = [
        |text| format!("\u{feff}{text}").into(),
        |text| utf_16(&format!("\u{feff}{text}"), u16::to_le_bytes),
        |text| utf_16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        |text| utf_16(&text.replace('\n', "\r\n"), u16::to_le_bytes),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.trim_end().into(),
        |text| text.replace(" := ", "\t:=\t").into(),
        |text| {
            text.replace(" := ", "\u{a0}:=\u{a0}")
                .replace("é up", "é\u{a0}up")
                .into()
        },
        |text| {
            text.replace('é', "e\u{301}")
                .replace('í', "i\u{301}")
                .into()
        },
    ];
    for (grammar, (_, names)) in GRAMMARS.into_iter().enumerate() {
        let clean = clean(grammar);
        // The last way changes code points, which TDL keeps as written.
        let count = ways.len() - usize::from(names == TDL);
        for (index, way) in ways[..count].iter().enumerate() {
            let is_same = rust(&saved(grammar, |_, text| way(text))) == clean;
            assert!(is_same, "grammar {grammar}, way {index}");
        }
    }
}

#[test]
fn latin_1_is_read_with_a_warning_unless_it_is_declared() {
    for (grammar, file) in [(0, "main.lr"), (0, "verbs.csv"), (1, "top.tdl")] {
        for declaration in ["", "; coding: latin-1\n"] {
            let folder = saved(grammar, |name, text| match name == file {
                true => latin_1(&format!("{declaration}{text}")),
                false => text.into(),
            });
            let compiled = folder.compile(&Options::new()).unwrap();
            let mut lints = compiled.warnings().iter().map(|warning| warning.lint());
            let warns = lints.any(|lint| lint == Some(Lint::AssumedEncoding));
            assert_eq!(warns, declaration.is_empty(), "{file}");
            assert!(compiled.to_rust() == clean(grammar), "{file}");
        }
    }
}

#[test]
fn a_word_list_from_a_spreadsheet_gives_the_same_lexicon() {
    let table = "Verbs;;\r\n\r\nForm;PRED;Comps\r\ncry;cry;< >\r\n;;\r\ngo;go;< noun >\r\n\
                 touché up;mend;< noun, verb >\r\n;;\r\n";
    let folder = saved(0, |name, text| match name {
        "verbs.csv" => table.into(),
        _ => text.into(),
    });
    assert!(rust(&folder) == clean(0));
}

/// It runs itself again, since the number of threads is set by the environment.
#[test]
fn the_output_is_the_same_whatever_the_folder_and_the_threads() {
    let clauses = Folder::with(&[("g.lr", include_str!("../grammars/clauses.lr"))]);
    let output = [clean(0), clean(1), rust(&clauses)].concat();
    if let Some(path) = std::env::var_os("LR_EXPECTED_OUTPUT") {
        return assert!(output == fs::read_to_string(path).unwrap());
    }
    let expected = Folder::with(&[("expected.rs", output)]);
    for threads in ["1", "3", "8"] {
        let run = Command::new(std::env::current_exe().unwrap())
            .arg("the_output_is_the_same_whatever")
            .env("LR_EXPECTED_OUTPUT", expected.path().join("expected.rs"))
            .env("RAYON_NUM_THREADS", threads)
            .output()
            .unwrap();
        let report = String::from_utf8_lossy(&run.stdout);
        assert!(report.contains("ok. 1 passed"), "{report}");
    }
}

/// Deletes, repeats or replaces a few bytes or a word.
fn damage(rng: &mut Rng, bytes: &mut Vec<u8>) {
    const STRAY: &[u8] = b"\"\\[]<>(){}.,:;&|#@%!*^+- \n\0\xc3\xff";
    let (start, from) = (rng.usize(..bytes.len()), rng.usize(..bytes.len()));
    let word_at = |at: usize| {
        let is_gap = |byte: &u8| !byte.is_ascii_alphanumeric();
        let start = bytes[..at]
            .iter()
            .rposition(is_gap)
            .map_or(0, |gap| gap + 1);
        start..at + bytes[at..].iter().position(is_gap).unwrap_or(0)
    };
    let (place, new) = match rng.u32(..6) {
        0 => (start..bytes.len().min(start + rng.usize(1..12)), Vec::new()),
        1 => (start..start, vec![STRAY[rng.usize(..STRAY.len())]]),
        2 => (
            start..start,
            bytes[from..bytes.len().min(from + 30)].to_vec(),
        ),
        _ => (word_at(start), bytes[word_at(from)].to_vec()),
    };
    bytes.splice(place, new);
}

#[test]
fn no_damage_makes_the_compiler_panic() {
    let mut accepted = 0;
    let seeds = crate::properties::seeds(1_500);
    for seed in seeds.clone() {
        let mut rng = Rng::with_seed(seed);
        let grammar = rng.usize(..GRAMMARS.len());
        let names = GRAMMARS[grammar].1;
        let victim = names[[0, 0, 1, 1, 1, 2, 2, 3][rng.usize(..8)]];
        let folder = saved(grammar, |name, text| {
            let mut bytes = text.into_bytes();
            for _ in 0..rng.usize(1..3) * usize::from(name == victim) {
                damage(&mut rng, &mut bytes);
            }
            bytes
        });
        let outcome = std::panic::catch_unwind(|| exercise::grammar(&folder.path().join(names[0])));
        accepted += usize::from(outcome.unwrap_or_else(|_| panic!("seed {seed}")));
    }
    assert!((1..seeds.count()).contains(&accepted));
}
