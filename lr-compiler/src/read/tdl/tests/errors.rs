//! Each mistake gives one error, at its place, and the rest of the grammar is still read.

use super::*;
use crate::read::testing::*;
use crate::source::limits;

#[test]
fn types() {
    for (text, wanted) in [
        ("a := b", "2:6 g.tdl:3:1 expected `.`, found `last`"),
        ("a b.", "2:1 this text is no definition"),
        ("a := b & [ F c.", "2:15 g.tdl:2:10 expected `]`"),
        ("a := b & [ F ].", "2:14 expected a description"),
        ("a := b & <! c >.", "expected `!>`"),
        ("a := b & [ F \"c ].", "2:14 this string is not closed"),
        (
            "a := b & [ F \"c,\n G \"d\" ].",
            "2:14 this string is not closed",
        ),
        ("a := ^b.", "2:6 this regular expression is not closed"),
        ("a := [ F b ].", "2:1 type `a` has no supertype"),
        (
            "a := b & \"c\". d := b & \"e\".",
            "2:10 a type cannot stand under a string",
        ),
        ("a := b & [ F < ! c ! > ].", "2:16 a space splits the `<!`"),
        ("a : = b.", "write `:=` or `:+` with no space inside"),
        ("*top* := a.", "2:1 the top type `*top*` is built in"),
        (
            "verb := a. vreb :+ b.",
            "2:12 unknown type `vreb`; did you mean `verb`?",
        ),
        (
            "a :+ b. a := c.",
            "2:1 unknown type `a`; `:+` adds to a definition",
        ),
        (
            "a := %suffix (* s) b.",
            "2:6 only a lexical rule can have affix patterns",
        ),
    ] {
        let outcome = read_in(TYPES, &format!("{text}\nlast := *top*."));
        outcome.assert_one(wanted);
        let types = show_types(&outcome.grammar.unwrap());
        assert_eq!(types.last().unwrap(), "last < *top* {}");
    }
}

#[test]
fn rules() {
    for (text, wanted) in [
        ("r := %suffix a.", "2:14 expected an affix pattern"),
        (
            "r := %suffix (s) a.",
            "2:14 an affix pattern needs two sides",
        ),
        (
            "r := %suffix (* s\n a.",
            "2:14 this affix pattern is not closed",
        ),
        (
            "r := %suffix (* s) %prefix (* s) a.",
            "2:6 the rule has two affixes",
        ),
        ("r := %infix (* s) a.", "2:6 `%infix` is no affix of TDL"),
        (
            "r := %suffix (* (s)) a.",
            "2:14 an unescaped bracket ends this affix pattern",
        ),
        (
            "%(letter-set (!c a)b))",
            "2:1 an unescaped bracket ends this letter set",
        ),
        ("r := %suffix (!c !cs) a.", "2:14 unknown letter set `!c`"),
        (
            "%(letter-set (c a))\nr := %suffix (!c s) a.",
            "2:1 this letter set is malformed",
        ),
        (
            "%(letter-set (!c a)\nr := %suffix (!c s) a.",
            "2:1 this letter set is not closed",
        ),
        (
            "r := a.\nR := b.",
            "3:1 g.tdl:2:1 rule `r` is defined twice",
        ),
        ("r := a \"\"\" b.", "2:8 this docstring is not closed"),
        ("#| a #| b |#", "2:1 this comment is not closed"),
    ] {
        read_in(RULES, text).assert_one(wanted);
    }
}

#[test]
fn faulty_environments() {
    for (text, wanted) in [
        ("a := b. c := d.", "1:1 this definition stands outside"),
        (
            ":begin :instance :status lex-entyr. a := b.",
            "did you mean `lex-entry`?",
        ),
        (
            ":begin :types. a := b.",
            "1:8 expected `:type` or `:instance`",
        ),
        (":inclde \"a\".", "1:1 this text is no definition"),
        (
            ":begin :type. :include \"a\".",
            "1:24 there is no file `a.tdl`",
        ),
    ] {
        read_top(text).assert_one(wanted);
    }
}

#[test]
fn a_faulty_type_takes_its_features_with_it() {
    let outcome = read_in(TYPES, "a := b & [ F.G [ H c, I ], J d ]. a :+ e.");
    outcome.assert_one("expected a description");
    assert_eq!(outcome.broken(), ["a", "f", "j"]);
}

#[test]
fn sizes_past_a_limit() {
    let nested = |n: usize| format!("r := {}a{}.", "<! ".repeat(n), " !>".repeat(n));
    read_in(RULES, &nested(limits::NESTING)).clean();
    let items = "a, ".repeat(limits::LIST_LENGTH);
    let letters = "a".repeat(limits::PATTERN_LENGTH + 1);
    let wild = "%(wild-card (?d 0123456789)) r := %suffix (* ?d?d?d?d";
    read_in(RULES, &format!("{wild}) a.")).clean();
    for (text, wanted) in [
        (nested(limits::NESTING + 1), "too many levels"),
        (format!("r := < {items}a >."), "elements in a list"),
        (
            format!("r := {}a.", "a&".repeat(limits::STATEMENT_TERMS)),
            "terms in one statement",
        ),
        (
            format!("r := %suffix (* {letters}) a."),
            "letters in a pattern",
        ),
        (
            format!("{wild}?d) a."),
            "spellings that one pattern leaves open",
        ),
    ] {
        read_in(RULES, &text).assert_refused(wanted);
    }
}

#[test]
fn no_damage_loses_the_last_rule_in_silence() {
    let text = r#"%(letter-set (!c é\))) r := %suffix (!c !cé) (* \() a & """é""" #| é |#
        [ A.B <! 'c, "d\"" !>, E < ^f$ . #g > ]. r :+ h."#;
    for damaged in mutations(text, "\"\\[<(.é#%^\n:!") {
        let outcome = read_in(RULES, &format!("{damaged}\nlast := a."));
        let has_last = |grammar: &crate::model::Grammar| {
            (grammar.rules.iter()).any(|rule| grammar.text(rule.name) == "last")
        };
        let is_read = outcome.grammar.as_ref().is_some_and(has_last);
        assert!(is_read || !outcome.problems.is_empty(), "{damaged}");
    }
}
