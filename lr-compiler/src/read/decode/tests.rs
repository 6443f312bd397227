use crate::read::testing::{Outcome, read_files, show_entries};
use crate::source::Lint;

const CLEAN: &str = "; a word\nentry café \"café crème\" := top.\n";
const ENTRY: [&str; 1] = ["café café crème top"];

fn read(bytes: impl AsRef<[u8]>) -> Outcome {
    read_files(&[("g.lr", bytes)])
}

fn latin_1(text: &str) -> Vec<u8> {
    text.chars().map(|letter| letter as u8).collect()
}

fn utf_16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_entry() {
    let marked = format!("\u{feff}{CLEAN}");
    let saved = [
        CLEAN.into(),
        marked.clone().into(),
        utf_16(&marked, u16::to_le_bytes),
        utf_16(&marked, u16::to_be_bytes),
        utf_16(CLEAN, u16::to_le_bytes),
        utf_16(CLEAN, u16::to_be_bytes),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.trim_end().into(),
        CLEAN.replace(' ', "\t").into(),
        CLEAN.replace(' ', "\u{a0}").into(),
        CLEAN.replace('é', "e\u{301}").into(),
        format!("\n{marked}").into(),
        latin_1(&format!("; coding: latin-1\n{CLEAN}")),
        latin_1(&format!("\n;; -*- Coding: iso-latin-1-dos -*-\n{CLEAN}")),
        format!("; -*- coding: utf-8-unix; -*-\n{CLEAN}").into(),
        format!("; case coding: ergative\n{CLEAN}").into(),
        format!("; coding: utf-16\n{CLEAN}").into(),
    ];
    for bytes in saved {
        assert_eq!(show_entries(&read(&bytes).clean()), ENTRY, "{bytes:?}");
    }
}

#[test]
fn a_declared_encoding_of_several_bytes_is_used() {
    let text = "; coding: euc-jp\nentry dog \"犬\" := top.";
    let grammar = read(encoding_rs::EUC_JP.encode(text).0).clean();
    assert_eq!(show_entries(&grammar), ["dog 犬 top"]);
}

#[test]
fn an_assumed_encoding_is_a_warning() {
    let stale = format!("; coding: latin-1\n{CLEAN}").into();
    for (bytes, wanted) in [
        (latin_1(CLEAN), "g.lr:2:1 line 2 is not UTF-8"),
        (stale, "g.lr:1:1 the file declares `latin-1` but is UTF-8"),
    ] {
        let outcome = read(bytes);
        outcome.assert_one(wanted);
        assert_eq!(outcome.problems[0].lint, Some(Lint::AssumedEncoding));
        assert_eq!(show_entries(&outcome.grammar.unwrap()), ENTRY);
    }
}

#[test]
fn stray_bytes_pass_only_in_comments() {
    let with = |stray: &str| read([CLEAN.as_bytes(), &latin_1(stray)].concat());
    assert_eq!(show_entries(&with("; \"é\n").clean()), ENTRY);
    with("entry x \";é\" := top.").assert_refused("g.lr:3:1 the file mixes UTF-8 with another");
}

#[test]
fn undecodable_files_name_the_cause() {
    let declared = |name: &str| latin_1(&format!("; coding: {name}\n{CLEAN}"));
    let cut_short = [utf_16("\u{feff}type a.", u16::to_le_bytes), vec![b'x']].concat();
    for (bytes, wanted) in [
        (declared("utf-8"), "g.lr:3:1 line 3 is not valid UTF-8"),
        (declared("elvish"), "g.lr:1:1 unknown encoding `elvish`"),
        (cut_short, "not valid UTF-16LE"),
        (b"\xff\xfe\0\0a\0\0\0".into(), "UTF-32"),
        (b"PK\x03\x04".into(), "spreadsheet"),
        (b"type a.\0".into(), "zero bytes"),
    ] {
        let outcome = read(bytes);
        outcome.assert_refused(wanted);
        assert_eq!(outcome.sources.files.len(), 1);
    }
}
