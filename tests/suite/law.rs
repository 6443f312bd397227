//! Small grammars in which an approximation, a limit or a spelling could lose or invent a word.

use lr_compiler::{Compiled, Lint, Options, compile_text};
use lr_runtime::Word;

use crate::folder::Folder;
use crate::memory;

fn lr(text: &str) -> Compiled {
    compile_text("g.lr", text, &Options::new()).unwrap()
}

/// A TDL grammar whose signs have a step `AT`, from `s0` to `s3`, and a spare list `OLD`.
fn tdl_files(entries: &str, rules: &str, irregulars: &str) -> Folder {
    let config = "grammar-top := g.tdl. orth-path := ORTH. deleted-daughters := ARGS.
        irregular-forms := irregs.tab.";
    let grammar = format!(
        ":begin :type.
         string := *top*. list := *top*. null := list. cons := list & [ FIRST *top*, REST list ].
         step := *top*. s0 := step. few := step. s1 := few. s2 := few. s3 := step.
         sign := *top* & [ ORTH list, AT step, OLD list, ARGS list ].
         :end :type.
         :begin :instance :status lex-entry.\n{entries}\n:end :instance.
         :begin :instance :status lex-rule.\n{rules}\n:end :instance."
    );
    Folder::with(&[
        ("config.tdl", config),
        ("g.tdl", &grammar),
        ("irregs.tab", irregulars),
    ])
}

fn tdl(entries: &str, rules: &str) -> Compiled {
    tdl_files(entries, rules, "")
        .compile(&Options::new())
        .unwrap()
}

/// The entry and the rules.
fn derivation(word: &Word) -> String {
    let rules = word
        .rules()
        .into_iter()
        .map(|rule| format!(" {}", rule.name()));
    word.entry().name().to_owned() + &String::from_iter(rules)
}

/// Lookup and generation both give a form just these derivations of at most four rules, and show
/// it as it is written here.
#[track_caller]
fn assert_derivations(compiled: &Compiled, form: &str, wanted: &[&str]) {
    const MOST_RULES: usize = 4;
    let lexicon = compiled.lexicon();
    let (mut lookup, mut analysed) = (lexicon.lookup(form), Vec::new());
    for entry in lookup.by_ref() {
        for word in entry.words().max_rules(MOST_RULES) {
            assert_eq!(word.form(), form);
            assert!(entry.structure().subsumes(word.structure()), "{word:?}");
            analysed.push(derivation(&word));
        }
    }
    assert_eq!(analysed, wanted, "lookup of {form}");
    assert!(!lookup.truncated(), "lookup of {form} is truncated");

    let words = lexicon
        .entries()
        .flat_map(|entry| entry.words().max_rules(MOST_RULES));
    let generated = words.filter(|word| word.form() == form);
    let generated = Vec::from_iter(generated.map(|word| derivation(&word)));
    assert_eq!(generated, wanted, "generation of {form}");
}

/// In each grammar a cycle makes the compiler generalize two values, another rule gives just that
/// generalization, and a last rule takes a third value, which the cycle never has.
mod generalized_states {
    use super::*;

    #[track_caller]
    fn assert_last_rule_applies(grammar: &str, form: &str, wanted: &[&str]) {
        let compiled = lr(&format!(
            "type phase > start, open, half, shut. type w [ AT phase, COUNT list, X top ].
             {grammar}"
        ));
        assert_derivations(&compiled, form, wanted);
        let mut lints = compiled.warnings().iter().map(|warning| warning.lint());
        assert!(!lints.any(|lint| lint == Some(Lint::UnusedRule)));
    }

    #[test]
    fn of_strings() {
        let grammar = r#"
            entry e "do" := [ AT start, COUNT < >, X "one" ].
            rule count := [ AT start | open, COUNT #n ]
                       => [ AT open, COUNT < top . #n >, X new ("one" | "two") ].
            rule blur := [ AT open ] => [ X new string ].
            rule last := [ AT open, X "three", COUNT < top > ] => [ AT shut ] prefix "" -> "un"."#;
        assert_last_rule_applies(grammar, "undo", &["e count blur last"]);
    }

    #[test]
    fn of_lists_where_the_cycle_spells() {
        let grammar = r#"
            entry e "ha" := [ AT start, COUNT < >, X < > ].
            rule count := [ AT start | open, COUNT #n ]
                       => [ AT open, COUNT < top . #n >, X < > | < top > ] suffix "" -> "ha".
            rule blur := [ AT open ] => [ X new list ] suffix "" -> "?".
            rule last := [ AT open, X < top, top > ] => [ AT shut ] suffix "" -> "!"."#;
        assert_last_rule_applies(grammar, "haha?!", &["e count blur last"]);
    }

    #[test]
    fn reached_by_two_rules() {
        let grammar = r#"
            type colour > red, green, blue.
            entry e "dye" := [ AT start, COUNT < >, X red ].
            rule count := [ AT start | open, COUNT #n ]
                       => [ AT open, COUNT < top . #n >, X red | green ].
            rule leave := [ AT open ] => [ AT half, X red ].
            rule return := [ AT half ] => [ AT open, X new colour ].
            rule last := [ AT open, X blue ] => [ AT shut ] suffix "" -> "d"."#;
        assert_last_rule_applies(grammar, "dyed", &["e count leave return last"]);
    }
}

/// Rules with one pattern are lifted together. In each grammar an irregular form takes one of them
/// away from the form, and some budget does not reach another, whose words are many.
mod joint_lifts {
    use super::*;

    /// Under every budget, so many words of the form are at the step `s3`.
    #[track_caller]
    fn assert_kept(files: &Folder, form: &str, count: usize) {
        let ladder = std::iter::successors(Some(10_000), |budget| Some(budget * 5 / 4));
        for budget in ladder.take_while(|&budget| budget < 10_000_000) {
            let compiled = files.compile(&Options::new().budget(budget)).unwrap();
            let lexicon = compiled.lexicon();
            let (at, s3) = (
                lexicon.feature("AT").unwrap(),
                lexicon.type_named("s3").unwrap(),
            );
            let wanted = lexicon.top().with(&[at], s3).unwrap();
            let entries = lexicon
                .lookup(form)
                .filter_map(|entry| entry.constrain(&wanted));
            let words = entries.flat_map(|entry| entry.words());
            assert_eq!(words.count(), count, "with a budget of {budget}");
        }
    }

    /// A word at `s3` has 32 variants, and one at `few` has two.
    fn with_variants(rules: &str) -> Folder {
        let flags = ["A", "B", "C", "D", "E"];
        let raise = |flag| format!("rule raise-{flag} := [ AT s3, {flag} - ] => [ {flag} + ].\n");
        let grammar = format!(
            "type step > s0, few, s3, s4. type few > s1, s2. type bool > +, -.
             type w [ AT step, A bool, B bool, C bool, D bool, E bool ].
             entry e \"tie\" := [ AT s0, A -, B -, C -, D -, E - ].
             rule mark := [ AT few, A - ] => [ A + ].
             {rules} {}",
            String::from_iter(flags.map(raise))
        );
        Folder::with(&[("g.lr", grammar)])
    }

    #[test]
    fn of_prefixes() {
        let rules = r#"
            rule many := [ AT s0 ] => [ AT s3 ] prefix "" -> "re".
            rule plain := [ AT s0 ] => [ AT s1 ] prefix "" -> "re".
            rule odd := [ AT s0 ] => [ AT s2 ] prefix "" -> "re".
            irregular plain "go" -> "return".
            irregular odd "tie" -> "knot"."#;
        assert_kept(&with_variants(rules), "retie", 32);
    }

    #[test]
    fn of_the_second_of_two_affixes() {
        let rules = r#"
            rule first := [ AT s0 ] => [ AT s4 ] prefix "" -> "un".
            rule plain := [ AT s4 ] => [ AT s1 ] suffix "" -> "d".
            rule odd := [ AT s4 ] => [ AT s2 ] suffix "" -> "d".
            rule many := [ AT s4 ] => [ AT s3 ] suffix "" -> "d".
            irregular odd "untie" -> "loose".
            irregular many "undo" -> "undone"."#;
        assert_kept(&with_variants(rules), "untied", 32);
    }

    #[test]
    fn in_tdl() {
        let member = |(name, step)| {
            format!("{name} := %suffix (* d) sign & [ AT {step}, OLD < >, ARGS < [ AT s0 ] > ].\n")
        };
        let list = |length| format!("< {} >", vec!["s0"; length].join(", "));
        let lengthen = |length| {
            let (old, new) = (list(length), list(length + 1));
            format!("l{length} := sign & [ AT s3, OLD {new}, ARGS < [ AT s3, OLD {old} ] > ].\n")
        };
        let members = [("plain", "s1"), ("odd", "s2"), ("many", "s3")].map(member);
        let rules = String::from_iter(members.into_iter().chain((0..15).map(lengthen)));
        let rules = rules + "mark := sign & [ AT s1, OLD < s1 >, ARGS < [ AT few, OLD < > ] > ].";
        let entry = r#"e := sign & [ ORTH < "tie" >, AT s0 ]."#;
        assert_kept(
            &tdl_files(entry, &rules, "knot odd tie\ndone many do\n"),
            "tied",
            16,
        );
    }
}

mod words_of_a_form {
    use super::*;

    const COUNTING_RULES: &str = "
        one := sign & [ AT s2, ARGS < [ AT s1, ORTH < string > ] > ].
        two := sign & [ AT s2, ARGS < [ AT s1, ORTH < string, string > ] > ].";

    #[test]
    fn a_suffix_adds_one() {
        let compiled = tdl(
            r#"e := sign & [ ORTH < "give" >, AT s0 ]."#,
            &format!(
                r"up := %suffix (* \ up) sign & [ AT s1, ARGS < [ AT s0 ] > ]. {COUNTING_RULES}"
            ),
        );
        assert_derivations(&compiled, "give up", &["e up", "e up two"]);
    }

    #[test]
    fn a_pattern_removes_one() {
        let compiled = tdl(
            r#"e := sign & [ ORTH < "can", "not" >, AT s0 ]."#,
            &format!(
                r"join := %suffix (\ not not) sign & [ AT s1, ARGS < [ AT s0 ] > ]. {COUNTING_RULES}"
            ),
        );
        assert_derivations(&compiled, "cannot", &["e join", "e join one"]);
    }

    #[test]
    fn another_path_keeps_their_number() {
        let compiled = tdl(
            r#"e := sign & [ ORTH < "be" >, AT s0 ]."#,
            r"to := %prefix (* to\ ) sign & [ AT s1, ARGS < [ AT s0 ] > ].
              keep := %suffix (* ?) sign & [ AT s2, OLD #form, ARGS < [ AT s1, ORTH #form ] > ].
              two := sign & [ AT s3, ARGS < [ AT s2, OLD < string, string > ] > ].",
        );
        assert_derivations(&compiled, "to be?", &["e to keep", "e to keep two"]);
    }
}

mod merging_affixes {
    use super::*;

    #[track_caller]
    fn assert_spelled(stem: &str, patterns: &str, form: &str) {
        let compiled = lr(&format!(
            "type step > bare, done. entry e \"{stem}\" := bare. rule r := bare => done {patterns}."
        ));
        assert_derivations(&compiled, form, &["e r"]);
    }

    #[test]
    fn a_prefix_takes_the_first_letter_of_the_stem() {
        assert_spelled("\u{1161}다", "prefix \"\" -> \"\u{1112}\"", "하다");
        assert_spelled("\u{301}n", "prefix \"\" -> \"ke\"", "kén");
        assert_spelled("q\u{303}o", "prefix \"q\" -> \"n\"", "ño");
    }

    #[test]
    fn a_vowel_and_a_final_join_the_stem() {
        assert_spelled("가\u{1102}", "suffix \"\" -> \"\u{1173}\u{11ab}\"", "가는");
        assert_spelled("하다", "suffix \"다\" -> \"\u{11b8}니다\"", "합니다");
    }

    #[test]
    fn a_mark_goes_before_one_of_the_stem() {
        assert_spelled("bé", "suffix \"\" -> \"\u{323}\"", "bẹ\u{301}");
        assert_spelled(
            "q\u{301}",
            "suffix \"\" -> \"\u{323}a\"",
            "q\u{323}\u{301}a",
        );
    }

    #[test]
    fn a_mark_stands_far_from_the_end() {
        let suffix = "suffix \"\" -> \"\u{301}bamosnoslo\"";
        assert_spelled("canta", suffix, "cantábamosnoslo");
    }

    #[test]
    fn both_sides_of_a_circumfix_merge() {
        let circumfix = "prefix \"\" -> \"\u{1100}\" suffix \"\" -> \"\u{11af}\"";
        assert_spelled("\u{1161}", circumfix, "갈");
    }

    #[test]
    fn two_marks_stay_as_written_in_tdl() {
        let compiled = tdl(
            r#"e := sign & [ ORTH < "co" >, AT s0 ]."#,
            "hat := %suffix (* \u{302}) sign & [ AT s1, ARGS < [ AT s0 ] > ].
             dot := %suffix (* \u{323}t) sign & [ AT s2, ARGS < [ AT s1 ] > ].",
        );
        assert_derivations(&compiled, "co\u{302}\u{323}t", &["e hat dot"]);
        assert_eq!(compiled.lexicon().lookup("cột").count(), 1);
    }
}

mod letter_case {
    use super::*;

    /// `first` makes `middle` of the entry, and `second` makes `last` of that.
    fn two_rules(stem: &str, first: &str, second: &str) -> Compiled {
        lr(&format!(
            "set case insensitive. type step > bare, middle, last. entry e \"{stem}\" := bare.
             rule first := bare => middle {first}. rule second := middle => last {second}."
        ))
    }

    #[test]
    fn a_prefix_that_repeats_the_stem_stays_small() {
        let compiled = two_rules("Re", r#"prefix "" -> "re""#, r#"suffix "" -> "re""#);
        assert_derivations(&compiled, "reRe", &["e first"]);
        assert_derivations(&compiled, "reRere", &["e first second"]);
    }

    #[test]
    fn a_prefix_that_replaces_the_start_keeps_the_end() {
        let compiled = two_rules("McCoy", r#"prefix "mc" -> "o'""#, r#"suffix "y" -> "IES""#);
        assert_derivations(&compiled, "o'Coy", &["e first"]);
        assert_derivations(&compiled, "o'Coies", &["e first second"]);
    }

    #[test]
    fn a_letter_that_was_taken_off_comes_back_small() {
        let compiled = two_rules("NATO", r#"suffix "to" -> """#, r#"suffix "" -> "tion""#);
        assert_derivations(&compiled, "NAtion", &["e first second"]);
    }

    #[test]
    fn a_capital_takes_a_mark() {
        let compiled = two_rules("OK", r#"suffix "ok" -> "öker""#, r#"prefix "" -> "ko""#);
        assert_derivations(&compiled, "Öker", &["e first"]);
        assert_derivations(&compiled, "koÖker", &["e first second"]);
    }

    #[test]
    fn an_irregular_form_is_spelled_as_its_row() {
        let row = r#". irregular first "Man" -> "woMen""#;
        let compiled = two_rules("Old Man", row, r#"suffix "" -> "'s""#);
        assert_derivations(&compiled, "Old woMen", &["e first"]);
        assert_derivations(&compiled, "Old woMen's", &["e first second"]);
    }

    #[test]
    fn the_orthography_of_tdl_has_the_shown_form() {
        let compiled = tdl(
            r#"e := sign & [ ORTH < "Ex" >, AT s0 ]."#,
            r#"ex := %prefix (* ex-) sign & [ AT s1, ARGS < [ AT s0 ] > ].
               right := sign & [ AT s2, ARGS < [ AT s1, ORTH < "ex-Ex" > ] > ].
               wrong := sign & [ AT s2, ARGS < [ AT s1, ORTH < "Ex-ex" > ] > ]."#,
        );
        assert_derivations(&compiled, "ex-Ex", &["e ex", "e ex right"]);
    }
}

/// A rule that shortens a form cannot follow itself here, so each form has few stems. Another can,
/// so the number of affixes in a word does not end the search.
mod many_affixes {
    use super::*;

    fn numbered(count: usize, rule: impl Fn(usize) -> String) -> String {
        (0..count).map(rule).collect()
    }

    fn with_steps(rules: &str) -> Compiled {
        lr(&format!(
            "type step > bare, long, done. entry e \"go\" := bare. {rules}
             rule again := bare => bare prefix \"\" -> \"re\"."
        ))
    }

    #[test]
    fn prefixes_with_the_shortening_one_last() {
        let prefixes = numbered(130, |n| {
            format!("rule p{n} := bare => long prefix \"\" -> \"x{n}-\".\n")
        });
        let compiled = with_steps(&(prefixes + r#"rule cut := long => done prefix "x" -> ""."#));
        for number in [0, 2, 66, 129] {
            assert_derivations(
                &compiled,
                &format!("{number}-go"),
                &[&format!("e p{number} cut")],
            );
        }
        assert_derivations(&compiled, "130-go", &[]);
    }

    #[test]
    fn affixes_that_differ_only_in_their_irregular_forms() {
        let rules = numbered(70, |n| {
            format!(
                "rule r{n} := bare => long suffix \"\" -> \"s\". irregular r{n} \"go\" -> \"go{n}s\".\n"
            )
        });
        let compiled = with_steps(&format!(
            "rule cut := long => done suffix \"s\" -> \"\". {rules}"
        ));
        assert_derivations(&compiled, "go63", &["e r63 cut"]);
        assert_derivations(&compiled, "go64s", &["e r64"]);
        assert_derivations(&compiled, "gos", &[]);
    }

    #[test]
    fn suffixes_in_tdl() {
        let suffixes = numbered(70, |n| {
            format!("r{n} := %suffix (* {n}a) sign & [ AT s1, ARGS < [ AT s0 ] > ].\n")
        });
        let cut = "%(letter-set (!l abcdefghijklmnopqrstuvwxyz))
            again := %prefix (* re) sign & [ AT s0, ARGS < [ AT s0 ] > ].
            cut := %suffix (!l *) sign & [ AT s2, ARGS < [ AT s1 ] > ].";
        let compiled = tdl(
            r#"e := sign & [ ORTH < "go" >, AT s0 ]."#,
            &format!("{cut}\n{suffixes}"),
        );
        assert_derivations(&compiled, "go63", &["e r63 cut"]);
        assert_derivations(&compiled, "go69", &["e r69 cut"]);
    }
}

#[test]
fn words_are_truncated_if_their_stems_were() {
    let compiled = lr(r#"entry e "hmmm" := top. rule r := top => top suffix "m" -> ""."#);
    let lexicon = compiled.lexicon();
    let mut lookup = lexicon.lookup("hm");
    assert!(lookup.truncated());
    let mut words = lookup.next().unwrap().words();
    let derivations = Vec::from_iter(words.by_ref().map(|word| derivation(&word)));
    assert_eq!(derivations, ["e r r"]);
    assert!(words.truncated());
}

#[test]
fn a_chain_of_unifications_stays_small() {
    // Less than four bytes a step.
    const MOST_BYTES: isize = 1 << 16;
    let compiled = lr(r#"type pair [ A top, B top ].
        instance i := [ A #same & < "one", pair >, B [ A #same, B "two" ] ]."#);
    let lexicon = compiled.lexicon();
    let operand = lexicon.instance("i").unwrap().structure();
    // The first unification of a thread sets up its workspace.
    assert!(lexicon.top().unify(&operand).is_some());
    let chain = || (0..20_000).fold(lexicon.top(), |all, _| all.unify(&operand).unwrap());
    let (result, bytes) = memory::kept_by(chain);
    assert_eq!(result, operand);
    assert!(bytes < MOST_BYTES, "it holds {bytes} bytes");
}
