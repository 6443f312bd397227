//! `check`, `lookup`, `expand`, `emit` and what all commands have in common.

use std::io::{BufRead, BufReader, Write};

use serde_json::json;

use crate::{ENDLESS, Grammar, VERBS, assert_shows, command, lr, lr_with_input};

#[test]
fn exit_statuses_tell_faulty_input_from_a_wrong_call() {
    let faulty = Grammar::new("entry x \"x\" := unknown.");
    let calls: [(&[&str], i32); 7] = [
        (&["check", VERBS], 0),
        (&["lookup", VERBS, "xyzzy"], 0),
        (&["check", "absent.lr"], 1),
        (&["lookup", faulty.path(), "x"], 1),
        (&["expand", VERBS, "--entry", "absent"], 1),
        (&["expand"], 2),
        (&["check", VERBS, "--deny", "absent"], 2),
    ];
    for (args, status) in calls {
        let run = lr(args);
        assert_eq!(
            (run.status, run.err.is_empty()),
            (status, status == 0),
            "{args:?}"
        );
    }
    let slip = lr(&["expand", VERBS, "--entry", "wlak"]).err;
    assert_eq!(
        slip,
        "error: the grammar has no entry `wlak`; did you mean `walk`?\n"
    );
}

#[test]
fn only_check_warns_and_the_last_level_counts() {
    let name = "endless-rules";
    let run = lr(&["check", ENDLESS]);
    assert!(run.out.is_empty() && run.err.starts_with("warning: ") && run.err.contains(name));
    assert_eq!(lr(&["lookup", ENDLESS, "x"]).err, "");
    assert_eq!(
        lr(&["check", ENDLESS, "--deny", name, "--allow", name]).err,
        ""
    );
    assert_eq!(
        lr(&["check", ENDLESS, "--allow", name, "--deny", name]).status,
        1
    );
    assert_eq!(
        lr(&["check", ENDLESS, "--allow", name, "--warn", name]).err,
        run.err
    );
}

#[test]
fn check_gives_editors_one_diagnostic_a_line() {
    let faulty = Grammar::new("type a.\nentry x \"x\" := nope.");
    let run = lr(&["check", faulty.path(), "--format", "json"]);
    let diagnostic = run.json();
    assert_eq!((run.status, &*run.err), (1, ""));
    assert_eq!(diagnostic["severity"], "error");
    let place =
        ["line", "column", "end_line", "end_column"].map(|key| &diagnostic["labels"][0][key]);
    assert_eq!(place, [2, 16, 2, 20]);
    assert_eq!(
        lr(&["check", ENDLESS, "--format", "json"]).json()["name"],
        "endless-rules"
    );
}

#[test]
fn lookup_lists_analyses() {
    let expected = "
gave\tgive past
carried\tcarry past
carried\tcarry passive
gived\t(no analysis)
";
    assert_shows(
        &lr(&["lookup", VERBS, "gave", "carried", "gived"]),
        expected,
    );
    let analysis = json!({"entry": "give", "rules": ["past"], "form": "gave"});
    let expected = json!({"word": "gave", "analyses": [analysis], "truncated": false});
    assert_eq!(
        lr(&["lookup", VERBS, "gave", "--format", "json"]).json(),
        expected
    );
}

#[test]
fn every_line_of_the_input_gets_an_answer() {
    let input = b"\xef\xbb\xbfdog\r\n\n\xff\n walked ";
    let run = lr_with_input(&["lookup", VERBS, "--format", "json"], input);
    let summary = |line: &serde_json::Value| json!([line["word"], line["analyses"][0]["entry"]]);
    let answers: Vec<_> = run.json_lines().iter().map(summary).collect();
    assert_eq!(
        json!(answers),
        json!([
            ["dog", "dog"],
            ["", null],
            ["\u{fffd}", null],
            [" walked ", "walk"]
        ])
    );
    assert_eq!(
        (run.status, &*run.err),
        (1, "error: line 3 of the input is not UTF-8\n")
    );
}

#[test]
fn an_answer_comes_before_the_next_line_is_read() {
    let mut child = command(&["lookup", VERBS]).spawn().unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let mut answers = BufReader::new(output).lines();
    for word in ["dog", "walk"] {
        writeln!(input, "{word}").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), format!("{word}\t{word}"));
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_is_no_error() {
    for args in [
        &["expand", ENDLESS][..],
        &["emit", VERBS],
        &["completions", "bash"],
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = command(args).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
    }
}

#[test]
fn endless_entries_take_turns_and_the_cut_is_told() {
    let run = lr(&["lookup", ENDLESS, "run", "--max-analyses", "4"]);
    assert_shows(
        &run,
        "\nrun\trun_1\nrun\trun_2\nrun\trun_1 adjunct\nrun\trun_2 adjunct\n",
    );
    assert_eq!(
        run.err,
        "note: the analyses of `run` are cut short by --max-analyses 4\n"
    );

    let answer = lr(&["lookup", ENDLESS, "run", "--format", "json"]).json();
    assert_eq!(answer["analyses"].as_array().unwrap().len(), 2 * 1025);
    assert_eq!(answer["truncated"], true);
    let exact = lr(&[
        "lookup",
        VERBS,
        "carried",
        "--max-analyses",
        "2",
        "--format",
        "json",
    ]);
    assert_eq!(exact.json()["truncated"], false);
}

#[test]
fn expand_lists_each_entry_with_its_words() {
    let expected = "
give\tgive
gave\tgive past
given\tgive passive
dog\tdog
";
    let run = lr(&["expand", VERBS, "--entry", "give", "--entry", "dog"]);
    assert_shows(&run, expected);
    assert_eq!(run.err, "");
}

#[test]
fn a_bound_on_rules_lifts_the_bound_on_analyses() {
    let doubling = Grammar::new(
        "type bit > o, i.  type word [ BITS list ].  entry x \"x\" := [ BITS < > ].
         rule o := [ BITS #bits ] => [ BITS < o . #bits > ].
         rule i := [ BITS #bits ] => [ BITS < i . #bits > ].",
    );
    let capped = lr(&["expand", doubling.path()]);
    assert_eq!(capped.out.lines().count(), 10_000);
    assert_eq!(
        capped.err,
        "note: the words of `x` are cut short by --max-analyses 10000\n"
    );
    let complete = lr(&["expand", doubling.path(), "--max-rules", "13"]);
    assert_eq!(complete.out.lines().count(), (1 << 14) - 1);
}

#[test]
fn emit_prints_a_function_for_each_rule() {
    let rust = lr(&["emit", VERBS]).out;
    assert!(rust.contains("pub static LEXICON") && rust.contains("fn rule_1_passive("));
    assert_eq!(
        lr(&["emit", VERBS, "--format", "json"]).json()["rust"],
        rust
    );
}

#[test]
fn emit_can_put_the_tables_in_a_file() {
    let file = concat!(env!("CARGO_TARGET_TMPDIR"), "/verbs.tables");
    std::fs::write(file, "").unwrap();
    let rust = lr(&["emit", VERBS, "--tables", file]).out;
    assert!(rust.contains("include_bytes!") && rust.contains("verbs.tables"));
    assert!(rust.contains("fn rule_1_passive("));
    let compiled = lr_compiler::compile(
        format!("tests/fixtures/{VERBS}"),
        &lr_compiler::Options::new(),
    )
    .unwrap();
    assert_eq!(std::fs::read(file).unwrap(), compiled.tables());
}

#[test]
fn completions_know_the_commands() {
    assert!(lr(&["completions", "fish"]).out.contains("-a \"why-not\""));
}
