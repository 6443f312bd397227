//! Errors and warnings, word for word. Each grammar in `messages/` has several, which one run must
//! give. `LR_OVERWRITE=1` writes the expected texts anew.

use std::fs;
use std::path::Path;

use lr_compiler::{Compiled, Diagnostic, Error, Level, Lint, Options, compile_text};

use crate::folder::Folder;

fn diagnostics(outcome: &Result<Compiled, Error>) -> &[Diagnostic] {
    outcome
        .as_ref()
        .map_or_else(Error::diagnostics, Compiled::warnings)
}

/// A TDL file is read after the types of the small TDL grammar.
fn folder_for(name: &str) -> Folder {
    let read = |path: &str| fs::read_to_string(path).unwrap();
    let text = read(&format!("messages/{name}"));
    if name.ends_with(".lr") {
        return Folder::with(&[(name, text), ("names.lr", read("messages/names.lr"))]);
    }
    let top = format!(":begin :type. :include \"types\". :end :type. :include \"{name}\".");
    let config = "grammar-top := top.tdl. orth-path := STEM. deleted-daughters := ARGS.
        irregular-forms := irregs.tab.";
    Folder::with(&[
        ("config.tdl", config.to_owned()),
        ("top.tdl", top),
        ("types.tdl", read("grammars/delphin/types.tdl")),
        ("irregs.tab", "\"\nmice PLURL mouse\ngeese\n\"\n".to_owned()),
        (name, text),
    ])
}

#[test]
fn each_grammar_gives_its_messages() {
    let mut differing = Vec::new();
    for name in [
        "clashes.lr",
        "files.lr",
        "habits.lr",
        "patterns.lr",
        "names.lr",
        "signature.lr",
        "statements.lr",
        "warnings.lr",
        "warnings-spelling.lr",
        "errors.tdl",
        "warnings.tdl",
    ] {
        let folder = folder_for(name);
        let outcome = folder.compile(&Options::new());
        assert_eq!(outcome.is_ok(), name.starts_with("warnings"), "{outcome:?}");
        let texts = diagnostics(&outcome)
            .iter()
            .map(|each| format!("{each}\n\n"));
        let prefix = folder.path().join("").display().to_string();
        let text = String::from_iter(texts).replace(&prefix, "");
        let expected = Path::new("messages").join(format!("{name}.txt"));
        if std::env::var_os("LR_OVERWRITE").is_some() {
            fs::write(&expected, &text).unwrap();
        }
        if fs::read_to_string(&expected).unwrap() != text {
            eprintln!("{text}");
            differing.push(expected);
        }
    }
    assert!(differing.is_empty(), "{differing:?} differ");
}

#[test]
fn each_warning_is_allowed_and_denied_by_its_name() {
    let grammar = include_str!("../messages/warnings.lr");
    for name in [
        "unused-rule",
        "idle-rule",
        "single-tag",
        "endless-rules",
        "cut-reentrancy",
    ] {
        let lint: Lint = name.parse().unwrap();
        let is_error = |setting: &str, options: Options| {
            let outcome = compile_text("g.lr", &format!("{grammar}{setting} {name}."), &options);
            let found = diagnostics(&outcome)
                .iter()
                .find(|each| each.lint() == Some(lint));
            assert_eq!(outcome.is_err(), found.is_some_and(Diagnostic::is_error));
            found.map(Diagnostic::is_error)
        };
        assert_eq!(is_error("warn", Options::new()), Some(false), "{name}");
        assert_eq!(is_error("allow", Options::new()), None);
        assert_eq!(is_error("deny", Options::new()), Some(true));
        assert_eq!(
            is_error("deny", Options::new().lint(lint, Level::Allow)),
            None
        );
        assert_eq!(
            is_error("allow", Options::new().lint(lint, Level::Deny)),
            Some(true)
        );
    }
}

#[test]
fn a_cycle_that_ends_is_no_warning() {
    let elements = vec!["top"; 200].join(", ");
    let grammar = format!(
        "type w [ L list ]. entry e \"e\" := [ L < {elements} > ].
         rule drop := [ L < top . #rest > ] => [ L #rest ] suffix \"\" -> \"s\"."
    );
    assert_eq!(
        diagnostics(&compile_text("g.lr", &grammar, &Options::new())),
        []
    );
}
