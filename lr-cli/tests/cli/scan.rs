//! `lr scan`.

use std::io::{BufRead, BufReader, Write};

use serde_json::json;

use super::{assert_shows, command, lr_with_input};

const TEXT: &str = "../../../tests/grammars/text/config.tdl";

#[test]
fn it_shows_tokens_with_their_words() {
    assert_shows(
        &lr_with_input(&["scan", TEXT], b"The hot dogs.\n"),
        "
The hot dogs.
  0-1  the
         the
  1-2  hot
         (no word)
  1-3  hot dogs
         hot-dog plural
  2-3  dogs
         dog plural
  3-4  .
         period

",
    );
}

#[test]
fn json_has_a_line_for_each_line() {
    let input = b"(1, 0, 1, <3:7>, 1, \"dogs\", 0, \"null\")\n\n";
    let run = lr_with_input(&["scan", TEXT, "--input", "yy", "--format", "json"], input);
    assert_eq!(
        run.json_lines(),
        [
            json!({"tokens": [{"start": 0, "end": 1, "from": 3, "to": 7, "form": "dogs"}],
                   "words": [{"start": 0, "end": 1, "entry": "dog", "rules": ["plural"]}],
                   "truncated": false}),
            json!({"tokens": [], "words": [], "truncated": false}),
        ]
    );
    let run = lr_with_input(&["scan", TEXT, "--structures", "--format", "json"], b"dogs");
    assert_eq!(run.json()["words"][0]["structure"][0]["type"], "keeping");
}

#[test]
fn a_bad_line_is_told_and_the_next_is_served() {
    let input = [b"caf\xe9\n", &b"a ".repeat(5000)[..], b"\ndog\n"].concat();
    let run = lr_with_input(&["scan", TEXT, "--format", "json"], &input);
    let lines = run.json_lines();
    assert_eq!(lines[0]["error"], "this is not UTF-8");
    assert_eq!(lines[1]["error"], "the line has more than 4096 tokens");
    assert_eq!(lines[1]["truncated"], true);
    assert_eq!(lines[2]["words"][0]["entry"], "dog");
    assert!(run.err.contains("line 1: ") && run.err.contains("line 2: "));
    assert_eq!(run.status, 1);
}

#[test]
fn threads_keep_the_order_of_lines() {
    let input = String::from_iter((0..200).map(|number| format!("{number}\n")));
    let run = lr_with_input(
        &["scan", TEXT, "--format", "json", "--threads", "3"],
        input.as_bytes(),
    );
    let lines = run.json_lines();
    let forms = lines
        .iter()
        .map(|line| line["tokens"][0]["form"].as_str().unwrap());
    assert!(forms.eq(input.lines()));
}

#[test]
fn a_line_is_answered_before_the_next_is_written() {
    let mut child = command(&["scan", TEXT, "--format", "json"])
        .spawn()
        .unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for word in ["dog", "the", "can"] {
        writeln!(input, "{word}").unwrap();
        assert!(answers.next().unwrap().unwrap().contains(word));
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn explain_shows_the_rules_of_each_stage() {
    let shown = lr_with_input(&["scan", TEXT, "--explain"], b"12.").out;
    for line in [
        "tokenizer main.rpp:8: | 12 . |",
        "mapping digits: 12<0:2> → 12<0:2>",
        "numeral",
    ] {
        assert!(shown.contains(line), "{shown}");
    }
    let input = br#"(1, 0, 1, <0:4>, 1, "dogs", 0, "null", "NN" 1.0)"#;
    let shown = lr_with_input(&["scan", TEXT, "--explain", "--input", "yy"], input).out;
    let line = "filtering known-first: removes unknown-noun plural<0:4>, given dog plural<0:4>";
    assert!(shown.contains(line), "{shown}");
}
