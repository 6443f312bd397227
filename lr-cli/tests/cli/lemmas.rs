//! Starting from a stem or a meaning.

use serde_json::json;

use super::{Grammar, assert_shows, lr};

fn latin() -> Grammar {
    Grammar::new(
        r#"type case > nom, acc, dat. type number > sg, pl.
type item [ PRED string ] > stem, noun. type noun [ CASE case, NUMBER number ].
set words := noun. set index := PRED.
entry rosa_noun "ros" := stem & [ PRED "rose" ]. entry via_noun "vi" := stem & [ PRED "way" ].
rule nom-sg := stem => [ CASE nom, NUMBER sg ] suffix "" -> "a".
rule nom-pl := stem => [ CASE nom, NUMBER pl ] suffix "" -> "ae".
rule dat-pl := stem => [ CASE dat, NUMBER pl ] suffix "" -> "is"."#,
    )
}

#[test]
fn a_paradigm_is_a_table_in_the_order_of_the_types() {
    let grammar = latin();
    let table = |format| {
        lr(&[
            "paradigm",
            grammar.path(),
            "ros",
            "--rows",
            "CASE",
            "--columns",
            "NUMBER",
            "--format",
            format,
        ])
    };
    assert_shows(
        &table("text"),
        "\nrosa_noun  sg    pl\nnom        rosa  rosae\ndat        -     rosis\n",
    );
    assert_eq!(
        table("json").json()["cells"],
        json!([[["rosa"], ["rosae"]], [[], ["rosis"]]])
    );
    assert!(
        table("latex")
            .out
            .contains("{dat} & {-} & {rosis} \\\\\n\\end{tabular}")
    );
}

#[test]
fn words_are_chosen_by_stem_key_and_negation() {
    let grammar = latin();
    let expand = |args: &[&str]| {
        lr(&[
            &["expand", grammar.path(), "--where", "[ CASE ~nom ]"],
            args,
        ]
        .concat())
    };
    assert_shows(&expand(&["--stem", "vi"]), "\nviis\tvia_noun dat-pl\n");
    assert_shows(&expand(&["--key", "rose"]), "\nrosis\trosa_noun dat-pl\n");
    assert!(
        expand(&["--entry", "ros"])
            .err
            .contains("did you mean `rosa_noun`?")
    );
    assert!(
        expand(&["--key", "thorn"])
            .err
            .contains("no entry has `thorn` at PRED")
    );
}

#[test]
fn a_bound_stem_is_explained() {
    let grammar = latin();
    assert!(
        lr(&["lookup", grammar.path(), "ros", "--explain"])
            .out
            .contains("only as a bound stem")
    );
}

#[test]
fn every_command_tells_of_a_guessed_encoding() {
    let grammar = Grammar::new("");
    std::fs::write(grammar.path(), b"type word. entry e \"caf\xe9\" := word.").unwrap();
    for command in ["expand", "lookup", "stats", "emit"] {
        assert!(
            lr(&[command, grammar.path()])
                .err
                .contains("read as Latin-1"),
            "{command}"
        );
    }
}
