//! Takes a lexicon and a text, gives a figure for each task: mostly the seconds of one pass.

use std::collections::HashMap;
use std::hint::black_box;
use std::io;
use std::time::Instant;

use lr_runtime::{Feature, Lexicon, Node, Structure, Word};
use serde_json::{Value, json};

const PASSES: usize = 9;
/// Attaching is slow, so it is timed on the start of the text.
pub const ATTACHED_TOKENS: usize = 600;
/// Every form that this many rules derive goes into the table of full forms.
const RULES_IN_TABLE: usize = 2;

fn time(pass: impl FnOnce() -> usize) -> f64 {
    let start = Instant::now();
    black_box(pass());
    start.elapsed().as_secs_f64()
}

/// Neither a disturbed pass nor a lucky one decides a median.
fn median(count: usize, figure: impl FnMut() -> f64) -> f64 {
    let mut figures: Vec<f64> = std::iter::repeat_with(figure).take(count).collect();
    figures.sort_by(f64::total_cmp);
    figures[count / 2]
}

fn seconds(mut pass: impl FnMut() -> usize) -> f64 {
    median(PASSES, || time(&mut pass))
}

fn words<'l>(lexicon: &'l Lexicon<'l>, token: &str) -> impl Iterator<Item = Word<'l>> {
    lexicon.lookup(token).flat_map(|entry| entry.words())
}

fn analyse(lexicon: &Lexicon, tokens: &[&str]) -> usize {
    tokens
        .iter()
        .flat_map(|token| words(lexicon, token))
        .map(|word| (word.entry(), word.rules().len()))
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

/// How many times the work of one thread two threads do. The passes alternate, so that a change
/// in the machine's speed meets both alike.
fn gain_of_two_threads(lexicon: &Lexicon, tokens: &[&str]) -> f64 {
    let on_two_threads = || {
        std::thread::scope(|scope| {
            scope.spawn(|| analyse(lexicon, tokens));
            analyse(lexicon, tokens)
        })
    };
    median(3 * PASSES, || {
        2.0 * time(|| analyse(lexicon, tokens)) / time(on_two_threads)
    })
}

/// How many of the words fit as the first daughter of a phrase rule, counted once for each rule.
fn attach(lexicon: &Lexicon, tokens: &[&str]) -> usize {
    let rules: Vec<_> = lexicon
        .instances()
        .filter_map(|rule| Some((rule.structure(), rule.daughters().next()?.path())))
        .collect();
    let fitting = |word: Word| {
        rules
            .iter()
            .filter_map(|(rule, path)| rule.unify_at(path, word.structure()))
            .count()
    };
    tokens
        .iter()
        .take(ATTACHED_TOKENS)
        .flat_map(|token| words(lexicon, token))
        .map(fitting)
        .sum()
}

/// `task` names one of the figures. `paths`, such as `SYNSEM.LOCAL`, are read in each structure.
/// For a task or a feature that it does not know, the result is null.
pub fn measure(lexicon: &Lexicon, text: &str, task: &str, paths: &[String]) -> Value {
    let features = |path: &String| path.split('.').map(|name| lexicon.feature(name)).collect();
    let Some(paths) = paths
        .iter()
        .map(features)
        .collect::<Option<Vec<Vec<Feature>>>>()
    else {
        return Value::Null;
    };
    let read = |structure: &Structure| {
        black_box(structure.root().ty());
        paths
            .iter()
            .filter_map(|path| structure.get(path))
            .map(black_box)
            .count()
    };
    let tokens: Vec<&str> = text.split_whitespace().collect();
    let all = || tokens.iter().flat_map(|token| words(lexicon, token));
    let entries = || tokens.iter().flat_map(|token| lexicon.lookup(token));
    match task {
        "count" => json!(analyse(lexicon, &tokens)),
        "analyse" => json!(seconds(|| analyse(lexicon, &tokens))),
        "lookup" => json!(seconds(|| entries().map(black_box).count())),
        "structures" => json!(seconds(|| all().map(|word| read(word.structure())).sum())),
        "lifted" => json!(seconds(|| entries()
            .map(|entry| read(&entry.structure()))
            .sum())),
        "attach" => json!(seconds(|| attach(lexicon, &tokens))),
        "edges" => json!(attach(lexicon, &tokens)),
        "read" => json!(seconds(|| all()
            .map(|word| read_all(word.structure().root()))
            .sum())),
        "threads" => json!(gain_of_two_threads(lexicon, &tokens)),
        "table" => json!(full_form_table(lexicon, &tokens)),
        _ => Value::Null,
    }
}

/// Takes the text's path, a task and the paths to read as arguments.
pub fn run(lexicon: &Lexicon) -> io::Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [text, task, paths @ ..] = &arguments[..] else {
        return Err(io::Error::other("expected a text and a task"));
    };
    println!(
        "{}",
        measure(lexicon, &std::fs::read_to_string(text)?, task, paths)
    );
    Ok(())
}
