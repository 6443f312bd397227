//! What each construct is lowered to.

use lr_runtime::internal::ids::RuleId;

use super::*;
use crate::read::testing::*;

#[test]
fn descriptions() {
    for (written, wanted) in [
        ("A & #1 & [ b . C d, E [] ]", "(a & #1 & [B.C d, E []])"),
        (
            r#"[ A "x\"\y;", B 'Sym, C "" ]"#,
            r#"[A "x\"y;", B "Sym", C ""]"#,
        ),
        ("[ A \"x\ny\" ]", r#"[A "x\ny"]"#),
        (
            "a,b & [ C d,E <! ! > ]",
            "(a,b & [C d, E (diff-list & [LIST #last'1, LAST #last'1])])",
        ),
        (
            "< <>, <...>, <a,...>, <a.#r> >",
            "<<>, < ...>, <a ...>, <a . #r>>",
        ),
        ("<!!>", "(diff-list & [LIST #last'1, LAST #last'1])"),
        (
            "<!a, b!>",
            "(diff-list & [LIST <a, b . #last'1>, LAST #last'1])",
        ),
        ("[ A < a, >, , B b, ]", "[A <a>, B b]"),
        ("x/y & it's & a=b! & 1%", "(x/y & it's & a=b! & 1%)"),
        (r#"a & "what it is" [ B c ]"#, "(a & [B c])"),
        (r#"a """as in "b"""""#, "a"),
        ("a #| x #| y. |# \" |# & ; z.\n b", "(a & b)"),
        (r#""""x""" a & """ "y". \""" """ b """z""""#, "(a & b)"),
    ] {
        let grammar = read_in(ENTRIES, &format!("e := {written}.")).clean();
        assert_eq!(show_entries(&grammar), [format!("e - {wanted}")]);
    }
}

#[test]
fn types_with_their_addenda() {
    let text = r#"a := b & [ F.G #1, H #1 ] & c.
        a :+ d & b & [ F #1, I #1 ]. a :+ """only words""".
        b :< *top*. c := b & < d >. d := b & <! !>."#;
    let wanted = [
        "*top* <  {}",
        "string < *top* {}",
        "a < b c d {f h i} [F.G #1, H #1] [F #1, I #1]",
        "b < *top* {}",
        "c < b {first rest} <d>",
        "d < b {list last} (diff-list & [LIST #last'1, LAST #last'1])",
    ];
    assert_eq!(show_types(&read_in(TYPES, text).clean()), wanted);
}

#[test]
fn a_later_type_or_entry_replaces_the_earlier() {
    let types = read_in(TYPES, "string := a. string :+ [ F b ]. string := c.");
    types.assert_one("type `string` is defined twice");
    let entries = read_in(ENTRIES, "e := a. e := b.");
    entries.assert_one("entry `e` is defined twice");
    for outcome in [&types, &entries] {
        assert_eq!(
            outcome.problems[0].lint,
            Some(crate::source::Lint::Redefined)
        );
    }
    let types = show_types(&types.grammar.unwrap());
    assert_eq!(types, ["*top* <  {}", "string < c {}"]);
    assert_eq!(show_entries(&entries.grammar.unwrap()), ["e - b"]);
}

#[test]
fn an_entry_may_be_named_after_any_word() {
    for name in ["e.g._adv", "3.5", "c#_n", "a:b", "'s_poss", "r&b", "a[1]"] {
        let grammar = read_in(ENTRIES, &format!("{name} := a.\nlast:=a.")).clean();
        assert_eq!(
            show_entries(&grammar),
            [format!("{name} - a"), "last - a".to_owned()]
        );
    }
}

#[test]
fn a_directive_needs_no_period_and_a_tokenizer_no_file() {
    let grammar = read_top(
        ":begin :instance :status token-mapping-rule. :include \"gone\"\n:end :instance
         :begin :instance :status lex-entry. e := a. :end :instance",
    );
    assert_eq!(show_entries(&grammar.clean()), ["e - a"]);
}

#[test]
fn a_later_letter_set_replaces_the_earlier() {
    let text = "%(letter-set (!c ab)) %(letter-set (!c ba)) r := %suffix (!c !cs) a.
        %(letter-set (!c d))";
    let outcome = read_in(RULES, text);
    outcome.assert_one("letter set `!c` is defined twice");
    assert_eq!(
        outcome.problems[0].lint,
        Some(crate::source::Lint::Redefined)
    );
    let grammar = outcome.grammar.unwrap();
    assert_eq!(
        show_patterns(&grammar, &grammar.rules[RuleId::new(0)].suffixes),
        "{d}>{d}s"
    );
}

#[test]
fn an_addendum_to_an_instance_has_its_own_tags() {
    let grammar = read_in(ENTRIES, "e := #a. e :+ #a. e :+ #a.").clean();
    assert_eq!(show_entries(&grammar), ["e - (#a & #a'1 & #a'2)"]);
}

#[test]
fn environments_nest_and_keep_their_status() {
    let grammar = read_top(
        ":begin :instance :status rule. np := a.
           :begin :instance :status token-mapping-rule. skipped := ^a$. :end :instance.
           :begin :instance. np := a. :end :instance.
           vp := a..
         :end :instance. :end :instance.
         :begin :instance :status label. s := a.",
    )
    .clean();
    let instances = grammar.instances.iter().map(|instance| {
        let status = instance.status.map_or("-", |s| grammar.symbols.text(s));
        format!("{} {status}", grammar.text(instance.name))
    });
    let wanted = ["np:rule rule", "np -", "vp rule", "s label"];
    assert_eq!(instances.collect::<Vec<_>>(), wanted);
}

#[test]
fn affix_patterns() {
    let sets = r#"%(letter-set (!f a";[\)a)) %(letter-set
            (!. x)) %(wild-card (?v ei))"#;
    for (written, wanted) in [
        ("(* s) ; why\n (y\n ies)(e *)", ">s y>ies e>"),
        (r"(* -ək^w) (a*b \*) (* a\ b)", ">-ək^w a*b>* >a b"),
        ("(!f (!F)", r#"{a";[)}>({a";[)}"#),
        (
            r"(!. !.\)) (!. !.;) (* \!f) (* !)",
            "{x}>{x}) {x}>{x}; >!f >!",
        ),
        ("(?v ?v?x) (* !.)", "[ei]>[ei]?x >{x}"),
    ] {
        let text = format!("r := %suffix {written} a.\np := %prefix {written}\n a.\n{sets} {sets}");
        let grammar = read_in(RULES, &text).clean();
        let [suffixing, prefixing] = &*grammar.rules else {
            panic!("{:?}", grammar.rules);
        };
        assert_eq!(show_patterns(&grammar, &suffixing.suffixes), wanted);
        assert_eq!(prefixing.prefixes, suffixing.suffixes);
        assert!(suffixing.prefixes.is_empty() && prefixing.suffixes.is_empty());
    }
}
