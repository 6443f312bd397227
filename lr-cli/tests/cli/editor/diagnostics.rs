//! Errors and warnings while typing, their fixes, and the grammar that a file is checked in.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use lr_compiler::Options;
use lr_compiler::editor::{Content, Progress, Snapshot, Task, Text};
use serde_json::json;

use super::session::{Session, items, string};

#[test]
fn an_unsaved_change_shows_its_error_in_another_file_until_it_is_undone() {
    for (fixture, file, old, new, faulty, marked) in [
        ("lr", "types.lr", "nom, acc", "nom, ob", "nouns.tsv", "acc"),
        ("tdl", "types.tdl", "pl :=", "many :=", "top.tdl", "pl"),
    ] {
        let mut session = Session::on(fixture, file);
        session.assert_no_diagnostics();
        session.edit(file, old, new);
        let error = session.only_diagnostic(faulty);
        assert_eq!(session.slice(faulty, &error["range"]), marked);
        session.edit(file, new, old);
        session.assert_no_diagnostics();
    }
}

#[test]
fn a_warning_has_the_name_of_its_lint() {
    let mut session = Session::on("lr", "main.lr");
    let idle =
        "rule idle := [ HEAD.FORM repeated, COMPS < top, top > ] => [ COMPS < > ].\nset words";
    session.edit("main.lr", "set words", idle);
    let warning = session.only_diagnostic("main.lr");
    assert_eq!(warning["severity"], 2);
    assert_eq!(warning["code"], "unused-rule");
}

#[test]
fn a_clash_names_its_other_side() {
    let mut session = Session::on("tdl", "lexicon.tdl");
    session.edit("lexicon.tdl", r#""dog" >"#, r#""dog" >, NUM pl"#);
    let error = session.only_diagnostic("lexicon.tdl");
    assert_eq!(session.slice("lexicon.tdl", &error["range"]), "pl");
    let related = items(&error["relatedInformation"]).map(|it| session.place(&it["location"]));
    let related = Vec::from_iter(related);
    assert!(
        related.contains(&"types.tdl:11:26 sg".to_owned()),
        "{related:?}"
    );
}

#[test]
fn a_quick_fix_replaces_just_the_misspelt_name() {
    for (fixture, file, line, right, wrong) in [
        ("lr", "main.lr", "HEAD noun & [ CASE nom", "noun", "nuon"),
        ("lr", "main.lr", "HEAD.CASE", "CASE", "CAES"),
        ("lr", "main.lr", "@verb(< >)", "verb", "vreb"),
        ("lr", "main.lr", "CASE ~nom", "nom", "nomm"),
        ("lr", "main.lr", "rule again", "rule", "rlue"),
        ("lr", "main.lr", "{voiced(C)}", "voiced", "vioced"),
        ("lr", "main.lr", "past give_up ->", "give_up", "giv_up"),
        ("lr", "nouns.tsv", "chien\tacc", "acc", "accc"),
        (
            "tdl",
            "lexicon.tdl",
            "café := noun-lex",
            "noun-lex",
            "noun-lx",
        ),
        ("tdl", "lexicon.tdl", "[ STEM", "STEM", "STME"),
    ] {
        let mut session = Session::on(fixture, file);
        session.edit(file, line, &line.replace(right, wrong));
        let actions = session.ask("codeAction", file, &format!("${wrong}"));
        let edit = &actions[0]["edit"]["changes"][session.uri(file)][0];
        assert_eq!(edit["newText"], right, "{:#?}", session.client.published);
        assert_eq!(session.slice(file, &edit["range"]), wrong);
    }
}

#[test]
fn a_quick_fix_mends_the_stem_of_an_irregular_form() {
    let mut session = Session::on("lr", "main.lr");
    session.edit(
        "main.lr",
        r#"-> "gave""#,
        r#"-> "gave", "wakl" -> "wakled""#,
    );
    let actions = session.ask("codeAction", "main.lr", "$wakl");
    let edit = &actions[0]["edit"]["changes"][session.uri("main.lr")][0];
    assert_eq!(edit["newText"], "walk");
    assert_eq!(session.slice("main.lr", &edit["range"]), "wakl");
}

#[test]
fn columns_count_utf16_units_of_the_text_as_it_is_typed() {
    // The compiler composes accents, and drops the byte-order mark and the carriage returns.
    let text = "\u{feff}type t. entry e\u{301}te\u{301} \"𝔞𝔟\" := nosuch.\r\n\
                entry o\u{308} \"日本😀\" := neither.\r\n";
    let mut session = Session::new("lr");
    session.save("wide.lr", text);
    session.open("wide.lr");
    session.client.wait_for_check();
    let marked = |session: &Session| {
        let errors = session.diagnostics("wide.lr");
        Vec::from_iter(
            errors
                .iter()
                .map(|it| session.slice("wide.lr", &it["range"])),
        )
    };
    assert_eq!(marked(&session), ["nosuch", "neither"]);
    session.edit("wide.lr", "nosuch", "t");
    assert_eq!(marked(&session), ["neither"]);
    let found = session.places("definition", "wide.lr", "𝔟\" := $t");
    assert_eq!(found, ["wide.lr:1:7 t"]);
}

#[test]
fn no_diagnostic_of_an_earlier_text_is_given_a_later_version() {
    let mut session = Session::on("lr", "main.lr");
    let (mut name, mut names) = ("nom ] ]".to_owned(), Vec::new());
    for number in 0..30 {
        let new = format!("slip{number}x ] ]");
        names.push((session.replace("main.lr", &name, &new), number));
        name = new;
    }
    loop {
        let message = session.client.receive();
        let params = &message["params"];
        if let Some((_, number)) = names.iter().find(|it| params["version"] == it.0) {
            let told = string(&params["diagnostics"][0]["message"]);
            assert!(told.contains(&format!("slip{number}x")), "{params}");
            if *number == 29 {
                break;
            }
        }
    }
}

#[test]
fn closing_a_file_goes_back_to_what_is_saved() {
    let mut session = Session::on("lr", "main.lr");
    session.open("types.lr");
    session.edit("types.lr", "nom, acc", "nom, ob");
    session.only_diagnostic("nouns.tsv");
    let types = session.document("types.lr");
    session.client.notify("textDocument/didClose", types);
    session.client.wait_for_check();
    session.assert_no_diagnostics();
}

#[test]
fn a_change_by_another_program_is_noticed() {
    let mut session = Session::on("lr", "main.lr");
    session.save("nouns.tsv", "form\tcase\nchien\tergative\n");
    session.client.wait_for_check();
    session.only_diagnostic("nouns.tsv");
}

#[test]
fn a_file_in_no_grammar_is_checked_once_it_is_included() {
    let mut session = Session::on("tdl", "top.tdl");
    session.save("more.tdl", "cat := nosuch.\n");
    session.open("more.tdl");
    let found = session.places("definition", "more.tdl", "$cat");
    assert_eq!(found, ["more.tdl:1:1 cat"]);
    assert_eq!(session.only_diagnostic("more.tdl")["severity"], 3);
    session.edit(
        "top.tdl",
        ":end :instance",
        ":include \"more\".\n:end :instance",
    );
    let fault = session.only_diagnostic("more.tdl");
    assert_eq!(session.slice("more.tdl", &fault["range"]), "nosuch");
}

#[test]
fn the_setting_chooses_among_grammars() {
    let mut session = Session::new("lr");
    session.save(
        "other/small.lr",
        "include \"../types.lr\".\nentry a \"a\" := nosuch.",
    );
    session.open("types.lr");
    session.client.wait_for_check();
    session.assert_no_diagnostics();

    let choose = |session: &mut Session, grammar: &str| {
        let params = json!({"settings": {"lr": {"grammar": grammar}}});
        session
            .client
            .notify("workspace/didChangeConfiguration", params);
    };
    choose(&mut session, "other/small.lr");
    session.client.wait_for_check();
    session.only_diagnostic("other/small.lr");

    choose(&mut session, "missing.lr");
    assert_eq!(session.client.receive()["method"], "window/showMessage");
    session.client.wait_for_check();
    session.assert_no_diagnostics();
}

#[test]
fn the_setting_may_come_at_the_start() {
    let mut session = Session::with_options("tdl", json!({"grammar": "ace/other.tdl"}));
    let config = "grammar-top := \"../top.tdl\". orth-path := NOSUCH.";
    session.save("ace/other.tdl", config);
    session.open("types.tdl");
    session.client.wait_for_check();
    assert_eq!(session.diagnostics("ace/other.tdl")[0]["severity"], 1);
}

#[test]
fn a_stale_compilation_does_not_run_to_its_end() {
    let file = Snapshot {
        path: PathBuf::from("unsaved.lr"),
        text: Arc::new(Text::new("type t. entry e \"e\" := t.")),
        content: Content::Lr,
        is_open: true,
    };
    for is_stale in [false, true] {
        let task = Task {
            grammar: &file.path,
            files: std::slice::from_ref(&file),
            options: &Options::new(),
            is_stale: &Arc::new(AtomicBool::new(is_stale)),
            patience: Duration::from_secs(1),
        };
        let mut has_compiled = false;
        task.run(&mut |progress| has_compiled |= matches!(progress, Progress::Done(_, Some(_))));
        assert_eq!(has_compiled, !is_stale);
    }
}
