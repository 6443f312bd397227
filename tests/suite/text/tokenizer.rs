//! REPP, and the regular expressions that it shares with mapping rules.

use lr_compiler::{Compiled, Options};
use lr_runtime::ScanError;

use super::exercise::with_tokenizer;
use super::{assert_limit, fault, grammar_with};
use crate::folder::Folder;

/// `rules` come after the line that splits at spaces.
fn tokenizer(rules: &str) -> Compiled {
    let main = format!(":[ ]+\n{rules}\n");
    let files = with_tokenizer(main.as_bytes(), b"!q\tQ");
    Folder::with(&files).compile(&Options::new()).unwrap()
}

/// Each token with its characters.
fn split(compiled: &Compiled, line: &str) -> String {
    let lexicon = compiled.lexicon();
    let lattice = lexicon.scanner().unwrap().scan(line).unwrap();
    let tokens = lattice.tokens().iter();
    let tokens = tokens.map(|it| format!("{}@{:?}", it.form(), it.characters().unwrap()));
    Vec::from_iter(tokens).join(" ")
}

#[test]
fn a_token_keeps_its_place_in_characters() {
    assert_eq!(
        split(&grammar_with(&[]), r#"é "né"!!"#),
        "é@0..1 “@2..3 né@3..5 ”@5..6 !@6..7 !@7..8"
    );
}

#[test]
fn a_mask_keeps_later_rules_out() {
    assert_eq!(
        split(&grammar_with(&[]), "a@b.c a.c"),
        "a@b.c@0..5 a@6..7 .@7..8 c@8..9"
    );
}

#[test]
fn a_group_repeats_and_a_module_does_not() {
    let grouped = tokenizer("#1\n!aa\ta\n#\n>1\n>quotes\n>inactive");
    assert!(split(&grouped, "aaaaaaaaq").starts_with("aQ@"));
    assert!(split(&tokenizer("!aa\ta"), "aaaaaaaaq").starts_with("aaaaq@"));
}

#[test]
fn expressions_mean_what_they_do_in_perl() {
    for (pattern, line, wanted) in [
        (r"[[({]", "a[b(c{", "a_b_c_"),
        (r"[])]", "a]b)", "a_b_"),
        (r"{{|a{2}", "{{aaa", "__a"),
        (r"[[:upper:]]", "aÉB", "a__"),
        (r"[^[:alpha:]]", "é1-", "é__"),
        (r"\w+", "né_1-x", "_-_"),
        (r"\d", "1٣", "_٣"),
        (r"\p{Greek}", "aβ", "a_"),
        (r"(?i)k", "kK", "__"),
        (r"a(?i:b)c", "aBcaBC", "_aBC"),
        (r"a|ab", "ab", "_b"),
        (r"a+?", "aa", "__"),
        (r"(?<!a)b(?=c)", "abcbcb", "abc_cb"),
        (r"(.)\1", "abbc", "a_c"),
        (r"\Qa.\E+", "a..ab", "_ab"),
        (r"\x{e9}\x41", "éA", "_"),
        (r"[a&&b~~-]", "&~-c", "___c"),
        (r"\bb", "b-ab", "_-ab"),
        (r"^a|a$", "aaa", "_a_"),
        (r"x?b", "ab", "a_"),
    ] {
        let found = split(&tokenizer(&format!("!{pattern}\t_")), line);
        assert_eq!(found.split('@').next(), Some(wanted), "{pattern}");
    }
}

#[test]
fn a_fault_has_its_place() {
    for (rules, what, place) in [
        ("!a(b\tc", "this group is never closed", "main.rpp:2:3"),
        ("!a[z-b]\tc", "does not end after its start", "main.rpp:2:4"),
        ("!*\tc", "nothing here to repeat", "main.rpp:2:2"),
        ("!(?<=a+)b\tc", "needs a fixed length", "main.rpp:2:2"),
        ("!(a{999}){999}\tc", "too large", "main.rpp:2:"),
        ("!(a)\t\\2", "no group 2", "main.rpp:2:6"),
        ("!a", "no replacement", "main.rpp:2:1"),
        (">7", "there is no group 7", "main.rpp:2:1"),
        ("#1\n>1\n#\n>1", "calls itself", "main.rpp:3:1"),
        ("#1", "never closed", "main.rpp:2:1"),
    ] {
        let message = fault(&tokenizer(rules));
        assert!(
            message.contains(what) && message.contains(place),
            "{message}"
        );
    }
}

#[test]
fn a_line_that_is_no_rule_is_ignored_with_a_warning() {
    let compiled = tokenizer("^a\tb");
    assert!(compiled.warnings()[0].to_string().contains("main.rpp:2:1"));
    assert_eq!(split(&compiled, "a"), "a@0..1");
}

#[test]
fn the_start_of_a_line_matches_again_only_if_it_was_deleted() {
    assert_eq!(split(&tokenizer("!^(;)\t"), ";;a;"), "a;@2..4");
    assert_eq!(split(&tokenizer("!^;\t,"), ";;a;"), ",;a;@0..4");
}

#[test]
fn a_missing_tokenizer_stops_nothing_else() {
    let compiled = Folder::with(&with_tokenizer(b"", b"")[..2]).compile(&Options::new());
    let compiled = compiled.unwrap();
    let lexicon = compiled.lexicon();
    assert!(compiled.warnings().is_empty());
    assert_eq!(lexicon.lookup("dog").count(), 1);
    let error = lexicon.scanner().unwrap_err();
    assert!(matches!(error, ScanError::Grammar(message) if message.contains("main.rpp")));
}

#[test]
fn a_fault_is_kept_without_the_grammars_folder() {
    let fault = tokenizer("!(\t")
        .lexicon()
        .scanner()
        .unwrap_err()
        .to_string();
    assert!(fault.contains("--> main.rpp:2:2"), "{fault}");
}

#[test]
fn a_rule_without_end_costs_only_its_line() {
    let many = "a".repeat(40);
    for (rules, what) in [
        ("#1\n!a\taa\n#\n>1", "`main.rpp:3` takes too long"),
        // It goes back and forth, and never grows.
        (
            "#1\n!^(a+)(b)$|^(b)(a+)$\t\\2\\1\\4\\3\n#\n!^(a+)$\t\\1b\n>1",
            "takes too long",
        ),
        ("!(a|aa)+\\1(?=b)\tc", "`main.rpp:2` backtracks too much"),
    ] {
        let compiled = tokenizer(rules);
        let lexicon = compiled.lexicon();
        let mut scanner = lexicon.scanner().unwrap();
        assert_limit(scanner.scan(&many), what);
        assert_eq!(scanner.scan("dog").unwrap().entries().len(), 1);
    }
}

#[test]
fn a_long_line_is_refused() {
    let compiled = tokenizer("");
    let lexicon = compiled.lexicon();
    let mut scanner = lexicon.scanner().unwrap();
    assert_eq!(
        scanner.scan(&"dog ".repeat(4096)).unwrap().entries().len(),
        4096
    );
    assert_limit(scanner.scan(&"dog ".repeat(4097)), "4096 tokens");
    assert_limit(scanner.scan(&"a".repeat(70_000)), "65536 bytes");
}
