//! The generated code, word for word. `LR_OVERWRITE=1` writes the expected texts anew.

use std::fs;

use lr_compiler::{Options, compile};

fn check(name: &str) {
    let compiled = compile(format!("snapshots/{name}.lr"), &Options::new()).unwrap();
    let (code, expected) = (
        compiled.to_rust_including("tables"),
        format!("snapshots/{name}.txt"),
    );
    if std::env::var_os("LR_OVERWRITE").is_some() {
        fs::write(&expected, &code).unwrap();
    }
    assert!(
        code == fs::read_to_string(&expected).unwrap(),
        "{expected} differs from:\n{code}"
    );
}

#[test]
fn the_papers_example_shows_figures_13_and_14() {
    check("paper");
}

#[test]
fn spelling_rules_are_called_only_for_a_word_that_needs_an_affix() {
    check("spelling");
}
