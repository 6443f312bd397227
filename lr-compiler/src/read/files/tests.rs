use std::path::Path;

use crate::read::decode::Language;
use crate::read::reader::Reader;
use crate::read::testing::{read_files, run, show_entries};
use crate::source::{FileId, limits};

#[test]
fn includes_count_from_their_own_file_and_are_read_once() {
    let outcome = read_files(&[
        ("g.lr", r#"include "sub/a.lr". include "./b.lr"."#),
        ("sub/a.lr", r#"include "../b.lr". entry a "a" := top."#),
        ("b.lr", r#"entry b "b" := top."#),
    ]);
    let paths: Vec<_> = outcome.sources.files.iter().map(|f| &f.path).collect();
    assert_eq!(paths, ["g.lr", "sub/a.lr", "b.lr"].map(Path::new));
    assert_eq!(
        outcome.sources.files[FileId::new(2)].hash,
        blake3::hash(br#"entry b "b" := top."#)
    );
    assert_eq!(show_entries(&outcome.clean()), ["b b top", "a a top"]);
}

#[test]
fn an_include_cycle_is_an_error() {
    read_files(&[
        ("g.lr", r#"include "a.lr"."#),
        ("a.lr", r#"include "g.lr"."#),
    ])
    .assert_one("a.lr:1:9 `g.lr` includes itself");
}

#[test]
fn a_missing_file_is_recorded_and_nothing_follows_from_it() {
    let outcome = read_files(&[
        ("g.lr", r#"include "verb.lr". entry a "a" := @verb."#),
        ("verbs.lr", ""),
    ]);
    outcome.assert_refused("g.lr:1:9 there is no file `verb.lr`; did you mean `verbs.lr`?");
    assert_eq!(outcome.sources.absent, [Path::new("verb.lr")]);
}

#[test]
fn a_folder_is_refused() {
    read_files(&[("g.lr", r#"include "sub"."#), ("sub/a.lr", "")])
        .assert_refused("`sub` is not a regular file");
}

#[test]
fn an_oversize_file_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(limits::FILE_BYTES + 1).unwrap();
    run(|sources, problems| crate::read::read(file.path(), sources, problems))
        .assert_refused("too many bytes in `");
}

#[test]
fn the_bytes_of_all_files_are_limited() {
    let outcome = run(|sources, problems| {
        let mut reader = Reader::new(Language::Lr, sources, problems);
        reader.total_bytes = limits::TOTAL_BYTES - 2;
        assert!(reader.load_text(Path::new("a"), "12").is_some());
        assert!(reader.load_text(Path::new("b"), "3").is_none());
        None
    });
    outcome.assert_one("too many bytes in all files");
}

#[test]
fn the_depth_of_includes_is_limited() {
    let file = |n: usize| (format!("{n}.lr"), format!("include \"{}.lr\".", n + 1));
    let files: Vec<_> = (0..=limits::NESTING + 1).map(file).collect();
    let files: Vec<_> = files.iter().map(|(name, text)| (&**name, text)).collect();
    read_files(&files).assert_refused("too many levels");
}

#[cfg(unix)]
#[test]
fn a_link_is_not_tidied_away() {
    let folder = tempfile::tempdir().unwrap();
    let at = |path: &str| folder.path().join(path);
    std::fs::create_dir_all(at("a/b")).unwrap();
    std::os::unix::fs::symlink(at("a/b"), at("link")).unwrap();
    assert_eq!(super::beside(&at("link/g.lr"), "../x"), at("link/../x"));
    assert_eq!(super::beside(&at("a/b/g.lr"), "../x"), at("a/x"));
    assert_eq!(
        super::beside(Path::new("g.lr"), "../../x"),
        Path::new("../../x")
    );
}
