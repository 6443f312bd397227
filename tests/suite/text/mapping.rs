//! Tokens as they come in, and token mapping.

use lr_compiler::Compiled;
use lr_runtime::{InputToken, ScanError, Stage};

use super::{assert_limit, fault, grammar_with, tokens};

fn with_rules(rules: &str) -> Compiled {
    grammar_with(&[("mapping.tdl", rules)])
}

fn mapped(compiled: &Compiled, line: &str) -> Vec<String> {
    let lexicon = compiled.lexicon();
    tokens(&lexicon.scanner().unwrap().scan(line).unwrap())
}

/// A rule that turns `a` into `x`, given a `b` at some position.
fn placed(position: &str) -> String {
    format!(
        r#"r := mapping & [ +INPUT < [ +FORM "a" ] >, +CONTEXT < [ +FORM "b" ] >,
                            +OUTPUT < [ +FORM "x" ] >, +POSITION "O1@I1, {position}" ]."#
    )
}

#[test]
fn rules_split_join_and_rewrite() {
    assert_eq!(
        mapped(&grammar_with(&[]), "Cannot e mail"),
        ["0..1 can", "1..2 not", "2..3 e", "2..4 email", "3..4 mail"]
    );
}

#[test]
fn positions() {
    for (position, left) in [
        ("I1<C1", "0 4 6"),
        ("I1>C1", "0 2 6"),
        ("I1<<C1", "4 6"),
        ("I1>>C1", "0 2"),
        ("^<I1", "2 4 6"),
        ("I1<$", "0 2 4"),
        ("C1<<I1<$", "0 2 4"),
        ("I1@C1", "0 2 4 6"),
    ] {
        let compiled = with_rules(&placed(position));
        let lexicon = compiled.lexicon();
        let input = [("a", 0), ("a", 2), ("b", 3), ("a", 4), ("a", 6)];
        let input = input.map(|(form, at)| InputToken::new(form).characters(at..at + 1));
        let lattice = lexicon.scanner().unwrap().scan_tokens(&input).unwrap();
        let others = lattice.tokens().iter().filter(|token| token.form() == "a");
        let starts = others.map(|token| token.characters().unwrap().start.to_string());
        assert_eq!(Vec::from_iter(starts).join(" "), left, "{position}");
    }
}

#[test]
fn a_rule_inherits_an_expression_from_its_type() {
    let ty = "...and the rest of-digits := one-to-one & [ +INPUT < [ +FORM ^([0-9])[0-9]+$ ] > ].";
    let rule = r#"first := of-digits & [ +OUTPUT < [ +FORM "${I1:+FORM:1}" ] > ]."#;
    let compiled = grammar_with(&[("types.tdl", ty), ("mapping.tdl", rule)]);
    assert_eq!(mapped(&compiled, "12 ab"), ["0..1 1", "1..2 ab"]);
    let mut lints = compiled.warnings().iter().map(|warning| warning.lint());
    assert!(!lints.any(|lint| lint == Some(lr_compiler::Lint::StrayRegex)));
}

#[test]
fn spots_share_strings() {
    let compiled = with_rules(
        r#"twice := mapping & [ +INPUT < [ +FORM #form ] >, +CONTEXT < [ +FORM #form ] >,
                                +OUTPUT < >, +POSITION "C1<I1" ]."#,
    );
    assert_eq!(mapped(&compiled, "a b b"), ["0..1 a", "1..2 b"]);
}

#[test]
fn a_rule_feeds_itself_but_no_earlier_one_unless_it_jumps() {
    let rules = |jump: &str| {
        with_rules(&format!(
            r#"first := one-to-one & [ +INPUT < [ +FORM "b" ] >, +OUTPUT < [ +FORM "c" ] > ].
               strip := one-to-one & [ +INPUT < [ +FORM ^a(.+)$ ] >,
                                       +OUTPUT < [ +FORM "${{I1:+FORM:1}}" ] > {jump} ]."#
        ))
    };
    assert_eq!(mapped(&rules(""), "aaab"), ["0..1 b"]);
    assert_eq!(mapped(&rules(r#", +JUMP "first""#), "aaab"), ["0..1 c"]);
}

#[test]
fn yy_and_the_callers_tokens_give_the_same() {
    let compiled = with_rules("");
    let lexicon = compiled.lexicon();
    let mut scanner = lexicon.scanner().unwrap();
    let line = r#"(0, 5, 9, <2:4>, 1, "a\"" "A", 0, "null", "NN" 0.75 "VB" 2.5e-1)"#;
    let own = InputToken::new("a\"")
        .characters(2..4)
        .tag("NN", 0.75)
        .tag("VB", 0.25);
    let lattices = [scanner.scan_yy(line), scanner.scan_tokens(&[own])];
    let [read, given] = lattices.map(|it| it.unwrap().tokens()[0].structure().unwrap().clone());
    assert_eq!(read, given);
    for part in [
        r#"+TAGS < "NN", "VB" >"#,
        r#"+PRBS < "0.750000", "0.250000" >"#,
        r#"+TO "4""#,
    ] {
        assert!(read.to_string().contains(part), "{read}");
    }
}

#[test]
fn malformed_yy_is_refused() {
    let compiled = with_rules("");
    let lexicon = compiled.lexicon();
    let mut scanner = lexicon.scanner().unwrap();
    for (line, what) in [
        ("dogs", "expected `(` at column 1"),
        (r#"(1, 0, x"#, "expected a vertex at column 8"),
        (r#"(1, 0, 1, 1, "dog"#, "closing quote"),
        (r#"(1, 0, 1, 1, "dog", 0, "null", "NN")"#, "a probability"),
        (r#"(1, 1, 1, 1, "dog", 0, "null")"#, "where it starts"),
        (
            r#"(1, 0, 1, 1, "a", 0, "null") (2, 1, 0, 1, "b", 0, "null")"#,
            "an earlier one",
        ),
    ] {
        let error = scanner.scan_yy(line).unwrap_err();
        assert!(
            matches!(&error, ScanError::Input(it) if it.contains(what)),
            "{error}"
        );
    }
}

#[test]
fn a_rule_without_end_costs_only_its_line() {
    for (input, outputs, position) in [
        ("^(a+)$", r#"[ +FORM "${I1:+FORM:1}a" ]"#, "O1@I1"),
        (
            "^(a+)$",
            r#"[ +FORM "${I1:+FORM:1}${I1:+FORM:1}" ]"#,
            "O1@I1",
        ),
        (
            r#""a""#,
            r#"[ +FORM "a" ], [ +FORM "a" ]"#,
            "O1<O2, I1@O1, I1@O2",
        ),
        (
            r#""a", +TAGS #tags"#,
            r#"[ +FORM "a", +TAGS < "x" . #tags > ]"#,
            "O1@I1",
        ),
    ] {
        let compiled = with_rules(&format!(
            r#"again := token-rule & [ +INPUT < [ +FORM {input} ] >, +OUTPUT < {outputs} >,
                                       +POSITION "{position}" ]."#
        ));
        let lexicon = compiled.lexicon();
        let mut scanner = lexicon.scanner().unwrap();
        assert_limit(scanner.scan("a"), "`again`");
        assert_eq!(tokens(&scanner.scan("b").unwrap()), ["0..1 b"]);
    }
}

#[test]
fn a_fault_has_its_place() {
    let rewrite = |input: &str, output: &str| {
        format!(
            "r := one-to-one &\n[ +INPUT < [ +FORM {input} ] >, +OUTPUT < [ +FORM {output} ] > ]."
        )
    };
    for (rule, what, place) in [
        (
            rewrite("^a(b$", r#""c""#),
            "never closed",
            "mapping.tdl:2:22",
        ),
        (
            rewrite("^a$", r#""${I1:+FORM:1}""#),
            "has no group 1",
            "mapping.tdl:2:",
        ),
        (
            rewrite("^(a)$", r#""${I2:+FORM:1}""#),
            "no input `2`",
            "mapping.tdl:2:",
        ),
        (
            rewrite("unheard-of", r#""c""#),
            "unheard-of",
            "mapping.tdl:2:20",
        ),
        (placed("I1~C1"), "is missing before `~C1`", "mapping.tdl:2:"),
    ] {
        let message = fault(&with_rules(&rule));
        assert!(
            message.contains(what) && message.contains(place),
            "{message}"
        );
    }
}

#[test]
fn an_explaining_scanner_lists_what_has_fired() {
    let compiled = grammar_with(&[]);
    let lexicon = compiled.lexicon();
    let mut scanner = lexicon.scanner().unwrap();
    assert!(scanner.scan("12.").unwrap().firings().is_empty());
    let lattice = scanner.explaining().scan("12.").unwrap();
    let fired = lattice
        .firings()
        .iter()
        .map(|it| (it.stage, &it.rule[..], &it.outputs[0].label[..]));
    assert_eq!(
        Vec::from_iter(fired),
        [
            (Stage::Tokenizer, "main.rpp:4", " 12. "),
            (Stage::Tokenizer, "main.rpp:8", " 12 . "),
            (Stage::Mapping, "digits", "12<0:2>"),
            (Stage::Mapping, "default", ".<2:3>"),
        ]
    );
}
