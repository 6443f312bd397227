//! `stats`, `diff` and `report`. The report's page is tested in a browser, by `.ci/report`.

use std::io::Read;

use base64::Engine;
use serde_json::{Value, json};

use crate::{ENDLESS, Grammar, VERBS, assert_shows, lr};

const VERBS_TEXT: &str = include_str!("../fixtures/verbs.lr");

#[test]
fn stats_count_the_parts() {
    let stats = lr(&["stats", VERBS, "--format", "json"]).json();
    let counts =
        ["types", "features", "entries", "rules", "classes"].map(|name| &stats["counts"][name]);
    assert_eq!(counts, [13, 7, 4, 2, 3]);
    let rust = lr(&["emit", VERBS]).out;
    let functions = rust
        .lines()
        .filter(|line| line.starts_with("    fn "))
        .count();
    assert_eq!(stats["counts"]["generated_functions"], functions);
    let expansion = ["words", "truncated", "infinite"].map(|name| &stats["expansion"][name]);
    assert_eq!(json!(expansion), json!([9, false, false]));
}

#[test]
fn a_word_takes_its_cells_and_its_form() {
    let grammar = Grammar::new(
        "type v > a, b.  entry x \"x\" := a.  rule r := a => b suffix \"\" -> \"yyyy\".",
    );
    let stats = lr(&["stats", grammar.path(), "--format", "json"]).json();
    // A cell for the type, one for the form's length, and one or two for its letters.
    assert_eq!(stats["expansion"]["bytes"], 4 * (3 + 4));
}

#[test]
fn stats_say_when_the_expansion_is_not_whole() {
    let text = lr(&[
        "stats",
        ENDLESS,
        "--max-rules",
        "2",
        "--allow",
        "endless-rules",
    ])
    .out;
    assert!(text.contains(&format!("\n  words{:>30}\n", 6)), "{text}");
    assert!(
        text.contains("The lexicon is infinite")
            && text.contains("2 entries are cut short at 2 rules.")
    );
}

#[test]
fn diff_lists_words_gained_lost_and_changed() {
    let edited = VERBS_TEXT
        .replace("irregular past \"give\" -> \"gave\".", "")
        .replace("HEAD noun, SUBJ < >", "HEAD noun, SUBJ < noun >")
        .replace("rule passive", "rule voice");
    let edited = Grammar::new(&format!("{edited} entry cat \"cat\" := [ HEAD noun ]."));
    let expected = "
- gave\tgive past
+ gived\tgive past
~ given\tgive voice
    its rules were: passive
~ carried\tcarry voice
    its rules were: passive
~ dog\tdog
    SUBJ  < > → < noun >
+ cat\tcat
";
    assert_shows(&lr(&["diff", VERBS, edited.path()]), expected);
    let lines = lr(&["diff", VERBS, edited.path(), "--format", "json"]).json_lines();
    assert_eq!(
        lines[0],
        json!({"change": "lost", "entry": "give", "rules": ["past"], "form": "gave"})
    );
    assert_eq!(
        lines[4]["values"],
        json!([{"path": "SUBJ", "before": "< >", "after": "< noun >"}])
    );
    assert_shows(&lr(&["diff", VERBS, VERBS]), "\n");
}

#[test]
fn diff_ignores_the_numbers_of_added_meets() {
    let text = "type a > x, y, p.  type b > x, y, q.  entry e \"e\" := a & b.";
    let (old, new) = (
        Grammar::new(text),
        Grammar::new(&format!("type c > u, v, r.  type d > u, v, s. {text}")),
    );
    let shown = [&old, &new].map(|grammar| lr(&["expand", grammar.path(), "--structures"]).out);
    assert_ne!(shown[0], shown[1]);
    assert_shows(&lr(&["diff", old.path(), new.path()]), "\n");
}

#[test]
fn diff_does_not_take_a_cut_for_a_loss() {
    let more = format!(
        "{} rule drop := [ COMPS < > ] => [ COMPS < top > ].",
        include_str!("../fixtures/endless.lr")
    );
    let more = Grammar::new(&more);
    let run = lr(&["diff", ENDLESS, more.path(), "--max-analyses", "4"]);
    assert_shows(&run, "\n+ run\trun_1 drop\n");
    assert!(run.err.contains("cut short by --max-analyses 4"));
}

#[test]
fn the_report_holds_grammar_text_as_data_only() {
    let grammar = Grammar::new("type t.  entry x \"</script>evil\" := t.");
    let page = lr(&["report", grammar.path()]).out;
    assert!(!page.contains("evil") && !page.contains("\nimport "));
    let block = page
        .split("type=\"text/plain\">")
        .nth(1)
        .unwrap()
        .split('<')
        .next()
        .unwrap();
    let (packed, mut text) = (
        base64::prelude::BASE64_STANDARD.decode(block).unwrap(),
        String::new(),
    );
    flate2::read::GzDecoder::new(&packed[..])
        .read_to_string(&mut text)
        .unwrap();
    let data: Value = serde_json::from_str(&text).unwrap();
    assert_eq!(data["entries"][0]["stem"], "</script>evil");

    let classes = lr(&["report", VERBS, "--format", "json"]).json();
    assert_eq!(classes["classes"][0]["entries"], json!(["give", "carry"]));
    assert_eq!(
        lr(&["report", VERBS, "--output", "absent/report.html"]).status,
        1
    );
}

#[test]
fn the_report_does_not_overwrite_its_grammar() {
    let grammar = Grammar::new("type t.");
    let run = lr(&["report", grammar.path(), "-o", grammar.path()]);
    assert_eq!(run.status, 1, "{}", run.err);
    assert_eq!(std::fs::read_to_string(grammar.path()).unwrap(), "type t.");
}

#[test]
fn diff_tells_of_a_change_in_a_waiting_append() {
    let [old, new] = ["np", "pp"].map(|last| {
        Grammar::new(&format!(
            "type phrase > np, pp. type v [ L list ]. entry x \"x\" := [ L list ++ < {last} > ]."
        ))
    });
    let run = lr(&["diff", old.path(), new.path()]);
    assert_eq!(run.out, "~ x\tx\n    its waiting appends differ\n");
}
