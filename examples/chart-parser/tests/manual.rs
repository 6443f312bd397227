//! Compiles the `.lr` examples of the manual, and checks the words that it claims.
//!
//! | fence | its block |
//! | --- | --- |
//! | `lr` | a grammar that compiles without a warning |
//! | `lr continued` | more of the grammar before it |
//! | `lr … warned`, `lr … faulty` | one that gets a warning, or an error |
//! | `csv NAME` | a file for the grammars after it |
//! | `words` | all words of the last grammar for some forms; a structure may be left out |

use std::fs;
use std::path::{Path, PathBuf};

use lr_compiler::{Compiled, Options, compile_text};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The words after the opening fence of each block, and its text.
fn blocks(page: &str) -> Vec<(Vec<&str>, String)> {
    let (mut blocks, mut lines) = (Vec::new(), page.lines());
    while let Some(fence) = lines.find_map(|line| line.strip_prefix("```")) {
        let inside = lines.by_ref().take_while(|line| !line.starts_with("```"));
        let text = inside.flat_map(|line| [line, "\n"]).collect();
        blocks.push((fence.split_whitespace().collect(), text));
    }
    blocks
}

fn check_words(compiled: &Compiled, claim: &str) {
    let lexicon = compiled.lexicon();
    let claimed: Vec<&str> = claim.lines().collect();
    let headings = claimed.iter().filter(|line| !line.starts_with(' '));
    let mut forms: Vec<&str> = headings
        .map(|line| line.split(" = ").next().unwrap())
        .map(|form| form.trim_end_matches(" is no word"))
        .collect();
    forms.dedup();
    let mut found = Vec::new();
    for form in forms {
        let words: Vec<_> = lexicon.lookup(form).flat_map(|e| e.words()).collect();
        if words.is_empty() {
            found.push(format!("{form} is no word"));
        }
        for word in words {
            found.push(format!("{form} = {} {:?}", word.entry(), word.rules()));
            if claimed.get(found.len()).is_some_and(|l| l.starts_with(' ')) {
                found.push(format!("  {}", word.structure()));
            }
        }
    }
    assert_eq!(found, claimed);
}

/// Gives the number of examples.
fn check_page(path: &Path) -> usize {
    let page = fs::read_to_string(path).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let (mut grammar, mut compiled, mut examples) = (String::new(), None, 0);
    for (fence, text) in blocks(&page) {
        match fence[..] {
            ["csv", name] => fs::write(folder.path().join(name), text).unwrap(),
            ["words"] => check_words(compiled.as_ref().unwrap(), &text),
            ["lr", ..] => {
                if !fence.contains(&"continued") {
                    grammar.clear();
                }
                grammar += &text;
                examples += 1;
                let result = compile_text(folder.path().join("a.lr"), &grammar, &Options::new());
                match &result {
                    Ok(compiled) => {
                        let warnings = compiled.warnings();
                        assert!(!fence.contains(&"faulty"), "{text}");
                        let is_warned = fence.contains(&"warned");
                        assert_eq!(!warnings.is_empty(), is_warned, "{text}{warnings:?}");
                    }
                    Err(error) => assert!(fence.contains(&"faulty"), "{text}{error}"),
                }
                compiled = result.ok();
            }
            _ => {}
        }
    }
    examples
}

#[test]
fn tutorial() {
    assert!(check_page(&root().join("docs/tutorial.md")) > 0);
}

#[test]
fn language() {
    assert!(check_page(&root().join("docs/language.md")) > 0);
}

#[test]
fn spelling() {
    assert!(check_page(&root().join("docs/spelling.md")) > 0);
}

#[test]
fn parser() {
    assert!(check_page(&root().join("docs/parser.md")) > 0);
}

#[test]
fn readme() {
    assert!(check_page(&root().join("README.md")) > 0);
}
