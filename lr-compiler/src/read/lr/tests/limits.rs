//! Up to a limit a grammar is read; past it comes one error.

use std::path::Path;

use crate::read::decode::Language;
use crate::read::reader::Reader;
use crate::read::testing::*;
use crate::source::limits;

#[track_caller]
fn assert_limit(limit: usize, wanted: &str, grammar: impl Fn(usize) -> String) {
    read_lr(&grammar(limit)).clean();
    read_lr(&grammar(limit + 1)).assert_refused(wanted);
}

#[test]
fn nesting() {
    for (open, close) in [("[ A ", "]"), ("< ", ">"), ("(a & ", ")"), ("new ", "")] {
        assert_limit(limits::NESTING, "too many levels", |n| {
            format!("instance i := {}a{}.", open.repeat(n), close.repeat(n))
        });
    }
    assert_limit(limits::NESTING, "too many levels", |n| {
        let chain = (1..n).map(|at| format!("template t{at} := @t{}.", at + 1));
        format!(
            "instance i := @t1. template t{n} := a. {}",
            String::from_iter(chain)
        )
    });
}

#[test]
fn an_argument_adds_its_depth_to_that_of_its_use() {
    for (open, close) in [("< ", " >"), ("(a & ", ")")] {
        let body = format!("{}#x{}", open.repeat(100), close.repeat(100));
        read_lr(&format!(
            "template t(#x) := {body}. instance i := @t(@t(@t(a)))."
        ))
        .assert_refused("too many levels");
    }
}

#[test]
fn lengths() {
    assert_limit(limits::LIST_LENGTH, "elements in a list", |n| {
        format!("instance i := < {}a >.", "a, ".repeat(n - 1))
    });
    assert_limit(limits::LIST_LENGTH, "elements in a list or path", |n| {
        format!("instance i := [ {}A a ].", "A.".repeat(n - 1))
    });
    assert_limit(limits::WORD_BYTES, "bytes in a word", |n| {
        format!("entry e \"{}\" := a.", "a".repeat(n))
    });
    assert_limit(limits::PATTERN_LENGTH, "letters in a pattern", |n| {
        format!("rule r := a => b suffix \"\" -> \"{}\".", "a".repeat(n))
    });
}

#[test]
fn templates_that_multiply_are_stopped() {
    let doubling = (0..60).map(|n| format!("template t{n} := @t{0} & @t{0}.", n + 1));
    let doubling = String::from_iter(doubling);
    read_lr(&format!("{doubling} template t60 := a. instance i := @t0."))
        .assert_refused("terms in one statement");
    let calls = format!(
        "{}\"{}\"{}",
        "@t(".repeat(18),
        "a".repeat(1 << 16),
        ")".repeat(18)
    );
    read_lr(&format!(
        "template t(#x) := < #x, #x >. instance i := {calls}."
    ))
    .assert_refused("terms in one statement");
}

#[test]
fn the_terms_of_all_statements_are_limited() {
    let outcome = run(|sources, problems| {
        let mut reader = Reader::new(Language::Lr, sources, problems);
        reader.total_terms = limits::TOTAL_TERMS - 1;
        let file = reader.load_text(Path::new("g.lr"), "instance a := a.\ninstance b := b.")?;
        crate::read::lr::read(reader, &file)
    });
    outcome.assert_refused("g.lr:2:15 too many terms in the grammar");
}

#[test]
fn errors() {
    let outcome = read_lr(&"type a [.\n".repeat(limits::ERRORS * 2));
    assert_eq!(outcome.problems.len(), limits::ERRORS);
    assert!(outcome.grammar.is_none());
}
