//! The config, and the files that it names.

use std::path::Path;

use lr_runtime::internal::ids::RuleId;

use super::*;
use crate::read::testing::*;
use crate::source::{Level, Lint};

const RULE: &str = ":begin :instance :status lex-rule. past_rule := a. :end :instance.";

fn read_with(settings: &str, table: &str) -> Outcome {
    let config = format!("{CONFIG}{settings}");
    read_files(&[
        ("ace/config.tdl", &*config),
        ("g.tdl", RULE),
        ("irregs.tab", table),
    ])
}

#[test]
fn defaults() {
    let outcome = read_top("");
    assert_eq!(outcome.sources.absent, [Path::new("irregs.tab")]);
    let grammar = outcome.clean();
    let (names, settings) = (grammar.built_ins, &grammar.settings);
    let names = [names.top, names.list, names.cons, names.null].map(|n| grammar.symbols.text(n));
    assert_eq!(names, ["*top*", "list", "cons", "null"]);
    assert_eq!(settings.max_spelling_rules, Some(6));
    assert!(settings.normal.folds_case() && settings.every_pattern_counts);
    assert!(!settings.closed_world && !settings.merge_duplicates);
}

#[test]
fn settings_includes_and_environments() {
    let config = r#":include "base".
        :begin :type. a :+ [ F <! !> ]. :begin :type. :include "../more". :end :type. :end :type.
        ignored := "a. b" ../x.y z ; "
          #| . |# w.
        also-ignored := .
        ORTH-PATH := MORPH ORTH.; why
        parsing-roots := a
          b
        .
        deleted-daughters := ARGS. deleted-daughters :+ DTR.
        top-type := top. diff-list-type := *dl*. ortho-max-rules := 20."#;
    let grammar = read_files(&[
        ("ace/config.TDL", config),
        (
            "ace/base.tdl",
            "grammar-top := ../g.tdl. orth-path := STEM.",
        ),
        (
            "g.tdl",
            r#":begin :type. :include "a.v1". :include "a.v1.tdl"."#,
        ),
        ("a.v1.tdl", "a := top. a :+ [ G a ]."),
        ("more.tdl", "b := a."),
    ])
    .clean();
    let (symbols, settings) = (&grammar.symbols, &grammar.settings);
    assert_eq!(show_names(symbols, &settings.orth_path, " "), "morph orth");
    assert_eq!(show_names(symbols, &settings.roots, " "), "a b");
    assert_eq!(
        show_names(symbols, &settings.deleted_daughters, " "),
        "args dtr"
    );
    assert_eq!(settings.max_spelling_rules, Some(19));
    let a = "a < top {g f} [G a] [F (*dl* & [LIST #last'1, LAST #last'1])]";
    assert_eq!(show_types(&grammar)[2..], [a, "b < a {}"]);
}

#[test]
fn faulty_configs() {
    for (settings, wanted) in [
        (
            "ortho-max-rules := many.",
            "config.tdl:3:20 expected a number",
        ),
        ("list-type := a b.", "3:16 `list-type` takes one value"),
        (
            "x := a\nlist-type := b.",
            "3:6 ace/config.tdl:4:1 expected `.`",
        ),
        ("x y.\nz := a.", "3:3 expected `:=`"),
        ("x := \"a.\nz := a.", "3:6 this string is not closed"),
        (
            "irregular-forms := no.tab.",
            "3:20 there is no file `ace/no.tab`",
        ),
        (
            "grammar-top := no.tdl.",
            "3:16 there is no file `ace/no.tdl`",
        ),
        (":include \"config\".", "includes itself"),
        ("; lr: allow nothing", "3:1 unknown warning `nothing`"),
    ] {
        read_with(settings, "").assert_one(wanted);
    }
    let types = "a := b & [ C d ]. e f. g :< h.";
    read_files(&[("c.tdl", types)]).assert_refused("no ACE config");
    read_files(&[("c.tdl", types), ("ace/config.tdl", "")]).assert_refused("config.tdl`");
    read_files(&[("lkb/script", "; load\n(read-tdl-type-files-aux x)")])
        .assert_refused("2:1 this is an LKB script");
    read_files(&[("c.tdl", "grammar-top := g. transfer := yes.")])
        .assert_refused("a transfer grammar");
    read_files(&[("c.tdl", "grammar-top := g."), ("g.tdl", "")]).assert_refused("no `orth-path`");
}

#[test]
fn irregular_forms() {
    let table = "\"\n; a b c\nwent PAST go ; why\n\ngone\tpast\tgo more\nwent past go\n\"";
    let grammar = read_with("irregular-form-rule-suffix := _rule.", table).clean();
    assert_eq!(
        show_irregulars(&grammar),
        ["past_rule go>went", "past_rule go>gone"]
    );
    assert!(grammar.rules[RuleId::new(0)].suffixes.is_empty());
}

#[test]
fn several_tables_of_irregular_forms() {
    let config = format!("{CONFIG}irregular-forms := a.tab \"b.tab\".");
    let grammar = read_files(&[
        ("ace/config.tdl", &*config),
        ("g.tdl", RULE),
        ("ace/a.tab", "went past_rule go"),
        ("ace/b.tab", "saw past_rule see"),
    ]);
    assert_eq!(
        show_irregulars(&grammar.clean()),
        ["past_rule go>went", "past_rule see>saw"]
    );
}

#[test]
fn unusable_irregular_rows_are_warnings() {
    for (table, wanted) in [
        (
            "a past-rule b\nc PAST-RULE d",
            "irregs.tab:1:3 the irregular forms for `past-rule`",
        ),
        ("a past-rule b", "did you mean `past_rule`?"),
        (
            "\"\na past_rule\n\"",
            "irregs.tab:2:1 this irregular form is ignored",
        ),
    ] {
        let outcome = read_with("", table);
        outcome.assert_one(wanted);
        assert_eq!(outcome.problems[0].lint, Some(Lint::IgnoredIrregular));
    }
}

#[test]
fn a_row_without_its_rule_names_the_cause() {
    let config = format!("{CONFIG}irregular-form-rule-suffix := _rule.");
    let text = format!("{RULE} :begin :type. plural := *top*. :end :type.");
    for (row, wanted) in [
        ("a past_rule b", "makes `past_rule_rule` of `past_rule`"),
        ("a plural b", "`plural` is a type"),
    ] {
        let outcome = read_files(&[
            ("ace/config.tdl", &*config),
            ("g.tdl", &text),
            ("irregs.tab", row),
        ]);
        assert!(
            outcome.problems[0].notes[0].contains(wanted),
            "{:?}",
            outcome.problems
        );
    }
}

#[test]
fn comments_on_their_own_line_set_lint_levels() {
    let config = format!("; lr: allow unused-rule, idle-rule\n{CONFIG}");
    let text = ":begin :type. ; lr: deny single-tag
        ; lr: short for lexical rule
        #|\n; lr: deny single-tag\n|#
        ;;; lr: deny idle-rule.";
    let grammar = read_files(&[("ace/config.tdl", &*config), ("g.tdl", text)]).clean();
    let levels = [
        (Lint::UnusedRule, Level::Allow),
        (Lint::IdleRule, Level::Allow),
        (Lint::IdleRule, Level::Deny),
    ];
    assert_eq!(grammar.lint_levels, levels);
}

#[test]
fn a_damaged_config_gives_a_grammar_or_an_error() {
    let config = "grammar-top := \"../g.tdl\". ; lr: allow idle-rule\north-path := É.\n\
                  :begin :type. a := *top*. :end :type.\nirregular-forms := ../g.tdl.";
    for damaged in mutations(config, "\"é.:#|\n") {
        let outcome = read_files(&[("ace/config.tdl", &*damaged), ("g.tdl", "")]);
        assert!(
            outcome.grammar.is_some() || !outcome.problems.is_empty(),
            "{damaged}"
        );
    }
}
