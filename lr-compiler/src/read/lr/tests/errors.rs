//! Each mistake gives one error, at its place, and the rest of the grammar is still read.

use crate::read::testing::*;

#[track_caller]
fn assert_errors(cases: &[(&str, &str)]) {
    for (text, wanted) in cases {
        let outcome = read_lr(&format!("{text}\nentry last \"last\" := top."));
        outcome.assert_one(wanted);
        let entries = show_entries(&outcome.grammar.unwrap());
        assert_eq!(entries.last().unwrap(), "last last top");
    }
}

#[test]
fn syntax() {
    assert_errors(&[
        (
            "tpye a.",
            "1:1 expected a statement, found `tpye`; did you mean `type`?",
        ),
        ("type a > b", "1:10 g.lr:2:1 expected `.`, found `entry`"),
        ("type a := b.", "1:8 expected `[`, `>` or `.`"),
        ("type a > new.", "1:10 a type cannot be named `new`"),
        ("type a > top.", "1:10 `top` cannot stand under"),
        ("type a [ F b.", "1:13 g.lr:1:8 expected `]`"),
        ("type a [ F ].", "1:12 expected a description"),
        ("type a [ F . G b ].", "1:12 expected a value"),
        ("type a [ F < +, -> ].", "write `- >`"),
        (
            "type a [ F < ! . #r > ].",
            "1:14 expected a description, found `!`",
        ),
        ("type a\u{200b}.", "U+200B"),
        ("entry a \"a := b.", "1:9 this string is not closed"),
        ("entry a “a” := b.", "write straight quotes"),
        ("entry a := b.", "1:9 expected a stem in quotes"),
        ("entry a \" \" := b.", "1:9 a stem or form is empty"),
        (r#"entry a "\n" := b."#, r"1:9 unknown escape `\n`"),
        ("rule r := a.", "1:12 expected `=>`"),
        ("template t(x) := a.", "1:12 expected a `#parameter`"),
        (
            "entries \"a\" := @t(b).",
            "the columns of the table give the arguments",
        ),
        (
            "allow unusd.",
            "1:7 unknown warning `unusd`; the warnings are",
        ),
        (
            "set root := a.",
            "1:5 unknown setting `root`; did you mean `roots`?",
        ),
        (
            "set case upper.",
            "1:10 expected `sensitive` or `insensitive`",
        ),
    ]);
}

#[test]
fn spelling() {
    assert_errors(&[
        (
            r#"rule r := a => b suffix ""->"s"."#,
            "a space on both sides",
        ),
        (
            r#"rule r := a => b suffix "{" -> ""."#,
            "1:25 `{` is not followed",
        ),
        (
            r#"rule r := a => b suffix "" -> "a{C}"."#,
            "1:33 letter set `c` is not on the left",
        ),
        (
            r#"rule r := a => b suffix "{C}" -> "{C}"."#,
            "1:26 unknown letter set `c`",
        ),
        (
            r#"rule r := a => b prefix "" -> "a" prefix "" -> "b"."#,
            "has `prefix` twice",
        ),
        (r#"letters C := ""."#, "1:14 a letter set is empty"),
        (
            r#"rule past := a => b. irregular pats "a" -> "b"."#,
            "did you mean `past`?",
        ),
    ]);
}

#[test]
fn unknown_names_and_templates() {
    assert_errors(&[
        (
            "type verb. constraint vrb := a.",
            "1:23 unknown type `vrb`; did you mean `verb`?",
        ),
        (
            "instance root := a. set roots := rot.",
            "did you mean `root`?",
        ),
        (
            "template noun := a. instance i := @nuon.",
            "1:35 unknown template `nuon`; did",
        ),
        (
            "template t := @u. instance i := @t & @t.",
            "1:15 unknown template `u`",
        ),
        (
            "template t(#a) := #a. instance i := @t.",
            "takes 1 argument, not 0",
        ),
        (
            "template t := @u. template u := @t. instance i := @u.",
            "1:33 template `t` uses itself",
        ),
        ("template t := @t & @t.", "1:15 template `t` uses itself"),
    ]);
}

#[test]
fn duplicates_show_both_places() {
    for (kind, statement) in [
        ("type", "type\nx [ F a ]."),
        ("template", "template\nx := a."),
        ("entry", "entry\nx \"x\" := a."),
        ("rule", "rule\nx := a => b."),
        ("letter set", "letters\nx := \"a\"."),
        ("instance", "instance\nx := a."),
    ] {
        let wanted = format!("g.lr:4:1 g.lr:2:1 {kind} `x` is defined twice");
        assert_errors(&[(&format!("{statement}\n{statement}"), &wanted)]);
    }
    assert_errors(&[
        ("template t(#a, #a) := a.", "parameter `a` is defined twice"),
        (
            "set case sensitive. set case insensitive.",
            "setting `case` is defined twice",
        ),
    ]);
}

#[test]
fn faulty_statements_cause_no_further_errors() {
    let outcome = read_lr(
        r#"type head [ PRD [ A b, C ], AUX bool ] > noun, verb.
           template t := &. letters C := . rule r := . instance i := .
           constraint noun := a. entry e "e" := @t. irregular r "a" -> "b". set roots := i.
           rule s := a => b suffix "{C}" -> ""."#,
    );
    assert_eq!(outcome.problems.len(), 5, "{:#?}", outcome.reports());
    let broken = ["aux", "c", "head", "i", "noun", "prd", "r", "t", "verb"];
    assert_eq!(outcome.broken(), broken);
}

#[test]
fn no_damage_loses_an_entry_in_silence() {
    let text = r##"type t [ F.G < a, ... > ] > u. template p("#x", #y) := new #x ++ (#y | é).
        rule r := @p(a, "\"") => < a . #b > suffix "{C}é" -> "{C}". letters C := "b".
        instance i : rule := a. set roots := i. irregular r "a" -> "b". allow idle-rule.
        entry e "e" := t."##;
    for damaged in mutations(text, "\"\\[<(.é#@{\n,") {
        let outcome = read_lr(&damaged);
        let has_entry = outcome.grammar.is_some_and(|g| g.entries.len() == 1);
        let is_cut_off = !damaged.contains("entry");
        assert!(
            has_entry || is_cut_off || !outcome.problems.is_empty(),
            "{damaged}"
        );
    }
}
