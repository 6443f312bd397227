//! How `lookup` and `expand` select and show structures.

use serde_json::json;

use crate::{ENDLESS, Grammar, VERBS, assert_shows, lr};

#[test]
fn matrices_show_tags_and_lists() {
    let expected = "
gave\tgive past
  ┌ word
  │ ARG   #1 noun
  │ COMPS < noun, noun >
  │ HEAD  ┌ verb
  │       └ FORM past
  └ SUBJ  < #1 >
";
    assert_shows(&lr(&["lookup", VERBS, "gave", "--structures"]), expected);
}

#[test]
fn values_line_up_by_display_width_and_control_characters_are_escaped() {
    let grammar = Grammar::new(
        "type t [ 主語 top, É top ].  entry x \"x\" := [ 主語 \"a\x1b[0m\", É < top, ... > ].",
    );
    let expected = "
x\tx
  ┌ t
  │ É    < top, ... >
  └ 主語 \"a\\u{1b}[0m\"
";
    assert_shows(&lr(&["expand", grammar.path(), "--structures"]), expected);
}

#[test]
fn json_has_the_nodes_and_the_waiting_appends() {
    let grammar = Grammar::new(
        "type t [ A list, B list, C list ].  entry x \"x\" := [ A #a, B #b, C #a ++ #b ].",
    );
    let analysis = lr(&["expand", grammar.path(), "--structures", "--format", "json"]).json();
    let list = json!({"type": "list"});
    let root = json!({"type": "t", "features": {"A": 1, "B": 2, "C": 3}});
    assert_eq!(analysis["structure"], json!([root, list, list, list]));
    assert_eq!(analysis["appends"], json!([[1, 2, 3]]));
    let text = lr(&["expand", grammar.path(), "--structures"]).out;
    assert!(
        text.ends_with("  └ C #3 list\n  where #3 = #1 ++ #2\n"),
        "{text}"
    );
}

#[test]
fn a_path_selects_a_part() {
    let args = ["lookup", VERBS, "gave", "dog", "--path", "head.form"];
    assert_shows(
        &lr(&args),
        "\ngave\tgive past\n  past\ndog\tdog\n  (no such path)\n",
    );
    let lines = lr(&[&args[..], &["--format", "json"]].concat()).json_lines();
    let parts: Vec<_> = lines
        .iter()
        .map(|line| line["analyses"][0].get("structure"))
        .collect();
    assert_eq!(
        parts,
        [Some(&json!([{"type": "past"}])), Some(&json!(null))]
    );
    assert_eq!(lr(&["lookup", VERBS, "dog", "--path", "TAIL"]).status, 1);
}

#[test]
fn changes_name_values_lists_and_sharing() {
    let expected = "
given\tgive passive
  passive:
    COMPS       < noun, noun > → < noun >
    HEAD.FORM   base → passive
    SUBJ.FIRST  = ARG → noun
";
    assert_shows(&lr(&["lookup", VERBS, "given", "--changes"]), expected);
    let answer = lr(&[
        "lookup",
        VERBS,
        "gave",
        "--changes",
        "--path",
        "HEAD",
        "--format",
        "json",
    ])
    .json();
    let change = json!({"path": "FORM", "before": "base", "after": "past"});
    assert_eq!(
        answer["analyses"][0]["changes"],
        json!([{"rule": "past", "values": [change]}])
    );
}

#[test]
fn changes_start_from_the_alternative_that_the_word_comes_from() {
    let grammar = Grammar::new(
        "type v > a, b, c.  type t [ F v, G v ].
         entry x \"x\" := [ F a, G a ] | [ F b, G b ].
         rule r := [ F a | b ] => [ F c ] suffix \"\" -> \"s\".",
    );
    let expected = "\nxs\tx r\n  r:\n    F  b → c\n";
    assert_shows(
        &lr(&[
            "lookup",
            grammar.path(),
            "xs",
            "--changes",
            "--where",
            "[ G b ]",
        ]),
        expected,
    );
}

#[test]
fn a_description_selects_words_and_ends_an_endless_lexicon() {
    let passives = lr(&[
        "expand",
        VERBS,
        "--where",
        "[ HEAD.FORM passive ] | [ HEAD noun ]",
    ]);
    assert_shows(
        &passives,
        "\ngiven\tgive passive\ncarried\tcarry passive\ndog\tdog\n",
    );
    for call in [&["lookup", ENDLESS, "run"][..], &["expand", ENDLESS]] {
        let run = lr(&[call, &["--where", "[ COMPS < top > ]"]].concat());
        let mut lines: Vec<_> = run.out.lines().collect();
        lines.sort_unstable();
        assert_eq!(lines, ["run\trun_1 adjunct", "run\trun_2"]);
        assert_eq!(run.err, "");
    }
}

#[test]
fn a_faulty_description_is_an_error_at_its_place() {
    for (description, told) in [
        ("[ HEAD nuon ]", "`nuon`"),
        ("[ HEAD", "<description>"),
        ("", "<description>"),
        ("noun & verb", "clashes with"),
    ] {
        let run = lr(&["expand", VERBS, "--where", description]);
        assert!(
            run.status == 1 && run.out.is_empty() && run.err.contains(told),
            "{}",
            run.err
        );
    }
}

#[test]
fn latex_is_for_langsci_avm() {
    let grammar =
        Grammar::new("type a_t [ F top, G top ].  entry x \"x\" := [ F #f & \"5%]\", G < #f > ].");
    let expected = r"
% x	x
\avm{[\type*{a\_t}
  f & \tag{1} \textnormal{``5\%\symbol{93}''} \\
  g & <\tag{1}>]}
\par\medskip
";
    assert_shows(
        &lr(&["expand", grammar.path(), "--format", "latex"]),
        expected,
    );
}

#[test]
fn long_lists_and_deep_structures_print_whole() {
    let list = vec!["one"; 10_000].join(", ");
    let path = vec!["FIRST"; 100].join(".");
    let grammar = Grammar::new(&format!(
        "type v > one, two.  type t [ L list, D list, M v ].
         entry x \"x\" := [ L < {list} >, D.{path} one, M one ].
         rule r := [ M one, L #l ] => [ M two, L #l ++ < two > ]."
    ));
    for format in ["text", "latex", "json"] {
        let run = lr(&[
            "expand",
            grammar.path(),
            "--max-rules",
            "0",
            "--structures",
            "--format",
            format,
        ]);
        assert_eq!(
            run.out.matches("one").count(),
            10_002,
            "{format}: {}",
            run.err
        );
    }
    let changes = lr(&["expand", grammar.path(), "--changes"]).out;
    assert!(changes.contains("(9992 more) > → < one") && changes.contains("(9993 more) >\n"));
}
