//! What each construct is lowered to.

use lr_runtime::internal::ids::{EntryId, RuleId};

use crate::model::RuleBody;
use crate::read::read_description;
use crate::read::testing::*;
use crate::source::{FileId, Level, Lint, Sources, Span};

fn lowered(description: &str, templates: &str) -> String {
    let grammar = read_lr(&format!("entry e \"e\" := {description}. {templates}")).clean();
    show(&grammar.symbols, &grammar.entries[EntryId::new(0)].body)
}

#[test]
fn descriptions() {
    for (written, wanted) in [
        ("Verb", "verb"),
        (r#""A \"b\" \\ ;""#, r#""A \"b\" \\ ;""#),
        ("[ a +, B.c #X, NEW [ ] ]", "[A +, B.C #x, NEW []]"),
        ("a | b & c ++ new d & e", "(a | (b & (c ++ new d) & e))"),
        ("(a | b) & new (c & d)", "((a | b) & new (c & d))"),
        ("< < >, < ... >, < a, ... > >", "<<>, < ...>, <a ...>>"),
        ("< a, b . #rest >", "<a, b . #rest>"),
        ("<+,->", "<+, ->"),
        ("[ A a++b, B ++]", "[A a++b, B ++]"),
        ("*3sg_ín-x* & हिन्दी", "(*3sg_ín-x* & हिन्दी)"),
        ("a ; b.\n & type & rule", "(a & type & rule)"),
    ] {
        assert_eq!(lowered(written, ""), wanted);
    }
}

#[test]
fn templates() {
    let templates = "
        template once(#x) := [ A #x ].
        template twice(#x) := [ A #x, B #x ].
        template either(#x) := [ A #x ] | [ B #x ].
        template own := [ A #t, B #t ].
        template outer(\"#x\") := @once(#x & #t).";
    for (written, wanted) in [
        ("@once(#x)", "[A #x]"),
        ("@twice(a)", "[A (#x'1 & a), B (#x'1 & a)]"),
        ("@twice(a | b)", "[A (#x'1 & (a | b)), B #x'1]"),
        (
            "@either(a | b)",
            "([A (#x'1 & (a | b))] | [B (#x'1 & (a | b))])",
        ),
        (
            "< @own, @OWN(), #t >",
            "<[A #t'1, B #t'1], [A #t'2, B #t'2], #t>",
        ),
        ("@outer(#t)", "[A (#t & #t'1)]"),
        ("@once(@once(a))", "[A [A a]]"),
    ] {
        assert_eq!(lowered(written, templates), wanted);
    }
}

#[test]
fn types_are_gathered_from_all_their_statements() {
    let grammar = read_lr(
        "constraint verb := [ AUX + ].
         type head [ PRD bool, AGR.PER top, AGR.NUM top ] > noun, verb.
         TYPE verb [ AUX bool ].
         type head > verb.
         type other > verb.
         constraint verb := [ PRD - ].
         type cons > pair. constraint null := top.",
    )
    .clean();
    let wanted = [
        "top <  {}",
        "string < top {}",
        "list < top {}",
        "null < list {} top",
        "cons < list {first rest} [FIRST top, REST list]",
        "head < top {prd agr} [PRD bool, AGR.PER top, AGR.NUM top]",
        "noun < head {}",
        "verb < head other {aux} [AUX bool] [AUX +] [PRD -]",
        "other < top {}",
        "pair < cons {}",
    ];
    assert_eq!(show_types(&grammar), wanted);
    assert!(
        grammar
            .types
            .iter()
            .take(5)
            .all(|t| t.name.span == Span::NOWHERE)
    );
}

#[test]
fn stems_have_single_spaces() {
    let grammar = read_lr("entry Ad_Hoc \" Ad \t hoc \" := a.").clean();
    assert_eq!(show_entries(&grammar), ["ad_hoc Ad hoc a"]);
}

#[test]
fn rules_and_their_spelling() {
    let grammar = read_lr(
        r#"irregular r "go" -> "went", "go" -> "gone", "go" -> "went".
           rule plain := a => b.
           rule r := [ A #x ] => [ B #x ]
             suffix "" -> "t", "{V}{c}" -> "{V}{C}{C}\{" prefix "" -> "ge".
           letters C := "ptp". letters V := "a"."#,
    )
    .clean();
    let rule = &grammar.rules[RuleId::new(1)];
    let RuleBody::Transfer { input, output } = &rule.body else {
        panic!("{rule:?}");
    };
    assert_eq!(show(&grammar.symbols, input), "[A #x]");
    assert_eq!(show(&grammar.symbols, output), "[B #x]");
    assert_eq!(show_patterns(&grammar, &rule.prefixes), ">ge");
    assert_eq!(
        show_patterns(&grammar, &rule.suffixes),
        ">t {a}{pt}>{a}{pt}{pt}{"
    );
    assert_eq!(show_irregulars(&grammar), ["r go>went", "r go>gone"]);
}

#[test]
fn settings_instances_and_lints() {
    let plain = read_lr("set case sensitive.").clean().settings;
    assert!(plain.closed_world && plain.merge_duplicates);
    assert!(!plain.normal.folds_case() && !plain.every_pattern_counts);
    let grammar = read_lr(
        "set case insensitive. set roots := a, b. set deleted-daughters := ARGS, DTR.
         instance a := top. instance b : rule := top.
         allow unused-rule, single_tag. deny single-tag. warn idle-rule.",
    )
    .clean();
    let (symbols, settings) = (&grammar.symbols, &grammar.settings);
    assert!(settings.normal.folds_case());
    assert_eq!(show_names(symbols, &settings.roots, " "), "a b");
    assert_eq!(
        show_names(symbols, &settings.deleted_daughters, " "),
        "args dtr"
    );
    let statuses: Vec<_> = grammar.instances.iter().map(|i| i.status).collect();
    assert_eq!(statuses, [None, symbols.find("rule")]);
    let levels = [
        (Lint::UnusedRule, Level::Allow),
        (Lint::SingleTag, Level::Allow),
        (Lint::SingleTag, Level::Deny),
        (Lint::IdleRule, Level::Warn),
    ];
    assert_eq!(grammar.lint_levels, levels);
}

#[test]
fn a_description_alone_keeps_the_given_symbols() {
    let mut grammar = read_lr("").clean();
    let verb = grammar.symbols.intern("verb");
    let (mut sources, mut problems) = (Sources::default(), Vec::new());
    let term = read_description("[ HEAD verb ]", &mut grammar, &mut sources, &mut problems);
    assert_eq!(show(&grammar.symbols, &term.unwrap()), "[HEAD verb]");
    assert_eq!(
        sources.files[FileId::new(0)].path.to_str(),
        Some("<description>")
    );
    for faulty in ["", "a b", "@np"] {
        assert!(read_description(faulty, &mut grammar, &mut sources, &mut problems).is_none());
    }
    assert_eq!(problems.len(), 3);
    assert_eq!(grammar.symbols.find("verb"), Some(verb));
}
