//! `explain`, `why-not` and `lookup --explain`.

use serde_json::json;

use crate::{ENDLESS, Grammar, VERBS, assert_shows, lr};

#[test]
fn a_rule_is_shown_with_its_transfer() {
    let expected = r#"
rule passive at verbs.lr:17:6
  ┌ word
  │ ARG   top
  │ COMPS < #1 top . #2 list >
  │ HEAD  ┌ verb
  │       └ FORM base
  └ SUBJ  list
  => ┌ word
     │ ARG   top
     │ COMPS #2
     │ HEAD  ┌ verb
     │       └ FORM passive
     └ SUBJ  < #1 >
shared with the input as written:
  SUBJ.FIRST (from COMPS.FIRST)
  COMPS (from COMPS.REST)
handed on:
  at (root), of word: the type, ARG
  at HEAD, of verb: the type
suffix "e" -> "en"
suffix "y" -> "ied"
follows: (none)
followed by: (none)
"#;
    assert_shows(&lr(&["explain", "rule", VERBS, "passive"]), expected);
    let rule = lr(&["explain", "rule", VERBS, "past", "--format", "json"]).json();
    assert_eq!(
        rule["alternatives"][0]["transfer"][0]["features"],
        json!(["ARG", "COMPS", "SUBJ"])
    );
    assert_eq!(rule["irregulars"], json!([["give", "gave"]]));
    let latex = lr(&["explain", "rule", VERBS, "past", "--format", "latex"]).out;
    assert!(latex.contains("\n$\\mapsto$ \\avm{[\\type*{word}"));
}

const TWO_SWITCHES: &str = "
    type bool > +, -.  type t [ A bool, B bool ].  entry x \"x\" := [ A -, B - ].
    rule a := [ A - ] => [ A + ].  rule b := [ B - ] => [ B + ].";

#[test]
fn the_follow_relation_comes_in_three_formats() {
    let grammar = Grammar::new(TWO_SWITCHES);
    let follow = |format| lr(&["explain", "follow", grammar.path(), "--format", format]);
    assert_shows(&follow("text"), "\na → b\nb → a\n");
    assert_eq!(
        follow("json").json_lines()[0],
        json!({"rule": "a", "followers": ["b"]})
    );
    assert!(
        follow("dot")
            .out
            .ends_with("  \"b\";\n  \"b\" -> \"a\";\n}\n")
    );
}

#[test]
fn the_global_automaton_marks_what_propagation_removes() {
    let grammar = Grammar::new(TWO_SWITCHES);
    let automaton = |flag, value| lr(&["explain", "automaton", grammar.path(), flag, value]);
    let expected = "
5 states and 6 transitions, of which propagation removes 2
  q0 → q1  a
  q0 → q2  b
  q1 → q3  b
  q2 → q4  a
  q3 → q1  a  (removed)
  q4 → q2  b  (removed)
";
    assert_shows(&automaton("--format", "text"), expected);
    let last = json!({"from": 4, "rule": "b", "to": 2, "removed": true});
    assert_eq!(automaton("--format", "json").json()["transitions"][5], last);
    assert!(
        automaton("--format", "dot")
            .out
            .contains("  q3 -> q1 [label=\"a\", style=dashed")
    );
    assert_eq!(automaton("--max-states", "4").status, 1);
}

#[test]
fn an_entry_is_shown_with_its_class_and_what_its_words_share() {
    let text = lr(&["explain", "entry", VERBS, "carry", "--form", "carried"]).out;
    let expected = r#"
lifted for "carried" (past passive):
  ┌ word
  │ ARG   top
  │ COMPS list
  │ HEAD  verb
  └ SUBJ  < noun >
shared with the base entry:
  ARG
"#;
    assert!(
        text.ends_with(expected) && text.contains("\nclass 1, with 2 entries: give carry\n"),
        "{text}"
    );
    let entry = lr(&[
        "explain",
        "entry",
        VERBS,
        "give",
        "--format",
        "json",
        "--max-forms",
        "2",
    ])
    .json();
    assert_eq!(entry["lifted"][1]["form"], "gave");
    assert_eq!(
        entry["lifted"][1]["shared"],
        json!([["ARG", "ARG"], ["COMPS", "COMPS"], ["SUBJ", "SUBJ"]])
    );
    assert_eq!(entry["forms_left_out"], 1);
    assert_eq!(
        lr(&["explain", "entry", VERBS, "give", "--form", "gived"]).status,
        1
    );
}

#[test]
fn unfurling_gives_repetitions_their_own_states() {
    let grammar = Grammar::new(
        "type t [ L list ].  entry x \"x\" := [ L < top, top > ].
         rule pop := [ L.REST #rest ] => [ L #rest ].",
    );
    let arcs = |unfurl| {
        let dot = lr(&[
            "explain",
            "entry",
            grammar.path(),
            "x",
            "--format",
            "dot",
            "--unfurl",
            unfurl,
        ])
        .out;
        let arcs = dot
            .lines()
            .filter_map(|line| line.strip_suffix(" [label=\"pop\"];"));
        arcs.map(|arc| arc.trim().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(arcs("0"), ["q0 -> q1", "q1 -> q1"]);
    assert_eq!(arcs("1"), ["q0 -> q1", "q1 -> q2"]);
}

#[test]
fn why_not_names_the_rule_the_path_the_values_and_their_places() {
    let answer = lr(&[
        "why-not", VERBS, "give", "past", "passive", "--format", "json",
    ])
    .json();
    let place = |line, column| json!({"file": VERBS, "line": line, "column": column});
    let stop = json!({
        "rule": "passive",
        "reason": "input",
        "message": "at `HEAD.FORM` the word has `past` and the rule needs `base`",
        "path": "HEAD.FORM",
        "values": [{"value": "past", "place": place(13, 48)}, {"value": "base", "place": place(17, 29)}],
    });
    assert_eq!(
        answer,
        json!({"entry": "give", "applied": ["past"], "forms": ["gave"], "stop": stop})
    );
    let text = lr(&["why-not", VERBS, "give", "past", "passive"]).out;
    assert!(
        text.starts_with("`give past` gives \"gave\"\n`passive` does not apply: at `HEAD.FORM`")
    );
    assert!(text.contains("verbs.lr:17:29") && text.contains("`past` is written here"));
}

#[test]
fn why_not_tells_of_spelling_and_of_success() {
    let grammar =
        Grammar::new("type t.  entry x \"x\" := t.  rule r := t => t suffix \"y\" -> \"z\".");
    let answer = lr(&["why-not", grammar.path(), "x", "r", "--format", "json"]).json();
    assert_eq!(
        answer["stop"]["message"],
        "none of its patterns matches \"x\""
    );
    let expected = "\n`run_1 adjunct adjunct` gives \"run\"\nevery rule applies\n";
    assert_shows(
        &lr(&["why-not", ENDLESS, "run_1", "adjunct", "adjunct"]),
        expected,
    );
}

#[test]
fn lookup_explains_what_stopped_each_stem() {
    let expected = r#"
gived	(no analysis)
  "gived": no entry has this stem
  "giv" + past: no entry has this stem
  "give" + past: the entry `give`
    `past` does not apply: it has the irregular form "gave"
carryed	(no analysis)
  "carryed": no entry has this stem
  "carry" + past: the entry `carry`
    `past` does not apply: a longer or earlier pattern gives "carried"
  "carrye" + past: no entry has this stem
doged	(no analysis)
  "doged": no entry has this stem
  "dog" + past: the entry `dog`
    `past` does not apply: at `HEAD` the word has `noun` and the rule needs `verb`
  "doge" + past: no entry has this stem
walked	walk past
"#;
    assert_shows(
        &lr(&[
            "lookup",
            VERBS,
            "--explain",
            "gived",
            "carryed",
            "doged",
            "walked",
        ]),
        expected,
    );
    let answer = lr(&["lookup", VERBS, "--explain", "gaven", "--format", "json"]).json();
    let twice = answer["tried"].as_array().unwrap().last().unwrap();
    let steps =
        json!([{"rules": ["past"], "form": "gave"}, {"rules": ["passive"], "form": "gaven"}]);
    assert_eq!(
        (&twice["steps"], &twice["stops"][0]["path"]),
        (&steps, &json!("HEAD.FORM"))
    );
}

#[test]
fn what_a_rule_needs_is_not_traced_to_the_entry() {
    let grammar = Grammar::new(
        "type v > a, b.  type t [ F v ] > needy, other.
         constraint needy := [ F a ].
         entry x \"x\" := [ F a ].
         rule r := [ F a ] => new [ F b ].  rule s := needy => other.",
    );
    let answer = lr(&["why-not", grammar.path(), "x", "r", "s", "--format", "json"]).json();
    let lines = [0, 1].map(|side| &answer["stop"]["values"][side]["place"]["line"]);
    assert_eq!(lines, [4, 2], "{answer}");
}

#[test]
fn rules_that_are_stopped_alike_are_told_together() {
    let rule = |number| format!("rule r{number} := b => b suffix \"\" -> \"s\". ");
    let rules: String = (1..=5).map(rule).collect();
    let grammar = Grammar::new(&format!("type v > a, b.  entry x \"x\" := a.  {rules}"));
    let expected = r#"
xs	(no analysis)
  "xs": no entry has this stem
  "x" + r1|r2|r3|(2 more): the entry `x`
    `r1|r2|r3|(2 more)` does not apply: at the root the word has `a` and the rule needs `b`
"#;
    assert_shows(
        &lr(&["lookup", grammar.path(), "xs", "--explain"]),
        expected,
    );
}
