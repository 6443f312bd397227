//! The compiled grammars that `lr` keeps between runs.

use std::fs;
use std::path::Path;
use std::process::Child;

use super::{Grammar, command};

const FOX: &str = r#"type number > one, many.
entry fox "fox" := one.
rule plural := one => many  suffix "" -> "es"."#;

fn start(grammar: &Grammar, home: &Path, more: &[&str]) -> Child {
    let mut command = command(&["lookup", grammar.path(), "foxes"]);
    command
        .args(more)
        .env("XDG_CACHE_HOME", home)
        .spawn()
        .unwrap()
}

#[track_caller]
fn answer(child: Child) -> String {
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{output:?}"
    );
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn an_edit_or_damage_never_gives_an_old_answer() {
    let (grammar, home) = (Grammar::new(FOX), tempfile::tempdir().unwrap());
    let lookup = |more| answer(start(&grammar, home.path(), more));
    assert_eq!(lookup(&["--no-cache"]), "foxes\tfox plural\n");
    assert!(!home.path().join("lr").exists());
    assert_eq!([lookup(&[]), lookup(&[])], ["foxes\tfox plural\n"; 2]);

    fs::write(grammar.path(), FOX.replace("plural", "dualis")).unwrap();
    assert_eq!(lookup(&[]), "foxes\tfox dualis\n");
    let files = Vec::from_iter(fs::read_dir(home.path().join("lr")).unwrap());
    assert_eq!(files.len(), 2);
    for file in files {
        fs::write(file.unwrap().path(), "cut").unwrap();
        assert_eq!(lookup(&[]), "foxes\tfox dualis\n");
    }
    assert!(lookup(&["--where", "many", "--changes"]).contains("one → many"));
}

#[test]
fn a_folder_that_cannot_be_written_is_done_without() {
    let grammar = Grammar::new(FOX);
    assert_eq!(
        answer(start(&grammar, Path::new(grammar.path()), &[])),
        "foxes\tfox plural\n"
    );
}

#[test]
fn several_runs_at_once_agree() {
    let (grammar, home) = (Grammar::new(FOX), tempfile::tempdir().unwrap());
    let children = [(); 8].map(|()| start(&grammar, home.path(), &[]));
    assert_eq!(children.map(answer), ["foxes\tfox plural\n"; 8]);
}

#[test]
#[cfg(target_os = "linux")]
fn eight_threads_fit_into_a_small_address_space() {
    let grammar = Grammar::new(FOX);
    let output = std::process::Command::new("sh")
        .args([
            "-c",
            r#"ulimit -v 400000 && exec "$@""#,
            "sh",
            env!("CARGO_BIN_EXE_lr"),
        ])
        .args(["lookup", "--no-cache", grammar.path(), "foxes"])
        .env("RAYON_NUM_THREADS", "8")
        .output()
        .unwrap();
    assert_eq!(output.stdout, b"foxes\tfox plural\n", "{output:?}");
}
