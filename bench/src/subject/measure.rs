//! Takes a lexicon and a text, gives the seconds that one pass over the text takes for each task.

use std::collections::HashMap;
use std::hint::black_box;
use std::io;
use std::time::Instant;

use lr_runtime::{Lexicon, Node, Structure, Word};
use serde_json::{Value, json};

const PASSES: usize = 9;
/// Every form that this many rules derive goes into the table of full forms.
const RULES_IN_TABLE: usize = 2;

/// The median of several passes, so that neither a disturbed pass nor a lucky one decides.
fn seconds(mut pass: impl FnMut() -> usize) -> f64 {
    let timed = |_| {
        let start = Instant::now();
        black_box(pass());
        start.elapsed().as_secs_f64()
    };
    let mut times: Vec<f64> = (0..PASSES).map(timed).collect();
    times.sort_by(f64::total_cmp);
    times[PASSES / 2]
}

fn words<'l>(lexicon: &'l Lexicon<'l>, token: &str) -> impl Iterator<Item = Word<'l>> {
    lexicon.lookup(token).flat_map(|entry| entry.words())
}

fn analyse(lexicon: &Lexicon, tokens: &[&str]) -> usize {
    tokens
        .iter()
        .flat_map(|token| words(lexicon, token))
        .map(black_box)
        .count()
}

/// Reads the type at every path, so a shared node once for each way to it.
fn read_all(root: Node) -> usize {
    let (mut nodes, mut count) = (vec![root], 0);
    while let Some(node) = nodes.pop() {
        black_box(node.ty());
        nodes.extend(node.features().map(|(_, value)| value));
        count += 1;
    }
    count
}

/// The floor: all answers are there beforehand, and a lookup is one probe.
fn full_form_table(lexicon: &Lexicon, tokens: &[&str]) -> f64 {
    let forms = lexicon
        .entries()
        .flat_map(|entry| entry.words().max_rules(RULES_IN_TABLE));
    let mut table: HashMap<String, Vec<Structure>> = forms
        .map(|word| (word.form().to_lowercase(), Vec::new()))
        .collect();
    for token in tokens {
        table.insert(
            token.to_lowercase(),
            words(lexicon, token).map(Word::into_structure).collect(),
        );
    }
    seconds(|| {
        tokens
            .iter()
            .map(|token| black_box(&table[&token.to_lowercase()]).len())
            .sum()
    })
}

fn on_two_threads(lexicon: &Lexicon, tokens: &[&str]) -> usize {
    std::thread::scope(|scope| {
        scope.spawn(|| analyse(lexicon, tokens));
        analyse(lexicon, tokens)
    })
}

/// `task` names one of the figures; for a name that it does not know, the result is null.
pub fn measure(lexicon: &Lexicon, text: &str, task: &str) -> Value {
    let tokens: Vec<&str> = text.split_whitespace().collect();
    let all = || tokens.iter().flat_map(|token| words(lexicon, token));
    match task {
        "count" => json!(analyse(lexicon, &tokens)),
        "analyse" => json!(seconds(|| analyse(lexicon, &tokens))),
        "lookup" => json!(seconds(|| tokens
            .iter()
            .flat_map(|token| lexicon.lookup(token))
            .map(black_box)
            .count())),
        "read" => json!(seconds(|| all()
            .map(|word| read_all(word.structure().root()))
            .sum())),
        "threads" => json!(seconds(|| on_two_threads(lexicon, &tokens))),
        "table" => json!(full_form_table(lexicon, &tokens)),
        _ => Value::Null,
    }
}

/// Takes the text's path and a task as arguments.
pub fn run(lexicon: &Lexicon) -> io::Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [text, task] = &arguments[..] else {
        return Err(io::Error::other("expected a text and a task"));
    };
    println!(
        "{}",
        measure(lexicon, &std::fs::read_to_string(text)?, task)
    );
    Ok(())
}
