//! Analyses Turkish words of many made-up stems with `lexicon!` and with foma, and compares the two.

#[allow(dead_code)]
#[path = "../process.rs"]
mod process;
#[allow(dead_code)]
#[path = "../subject_crate.rs"]
mod subject_crate;

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::num::NonZeroUsize;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use fastrand::Rng;
use lr_compiler::{Compiled, Options};
use subject_crate::{SubjectCrate, project_root};

/// Compares lookup in examples/turkish with foma's flookup, which has to be installed
#[derive(Parser)]
struct Arguments {
    /// How many stems to make up; a third are verbs
    #[arg(long, default_value_t = 50_000)]
    stems: usize,
    /// How many words to analyse
    #[arg(long, default_value_t = 300_000)]
    words: usize,
    /// How often each tool runs; its quickest run counts
    #[arg(long, default_value = "7")]
    runs: NonZeroUsize,
}

/// Two or three syllables, with back or with front vowels.
fn made_up_stem(rng: &mut Rng) -> String {
    let vowels = if rng.bool() { "aaıou" } else { "eeiöü" };
    let mut stem = String::new();
    for _ in 0..rng.usize(2..=3) {
        let has_coda = rng.bool();
        for letters in ["bcçdgkmnprsştvyz", vowels, "çklmnprsştz"]
            .iter()
            .take(2 + usize::from(has_coda))
        {
            stem.extend(rng.choice(Vec::from_iter(letters.chars())));
        }
    }
    stem
}

/// Writes the stems for both tools, and a grammar that reads them.
fn write_lexicons(folder: &Path, count: usize, rng: &mut Rng) -> Result<()> {
    let mut stems = BTreeSet::new();
    while stems.len() < count {
        stems.insert(made_up_stem(rng));
    }
    let mut stems = Vec::from_iter(stems);
    rng.shuffle(&mut stems);
    let (verbs, nouns) = stems.split_at(count / 3);
    let mut grammar = format!(
        "include {:?}.\n",
        project_root().join("examples/turkish/rules.lr")
    );
    for (kind, stems) in [("noun", nouns), ("verb", verbs)] {
        fs::write(folder.join(format!("{kind}s.txt")), stems.join("\n") + "\n")?;
        fs::write(
            folder.join(format!("{kind}s.tsv")),
            format!("form\tgloss\n{}\n", stems.join("\n")),
        )?;
        grammar += &format!("entries \"{kind}s.tsv\" := @{kind}.\n");
    }
    Ok(fs::write(folder.join("turkish.lr"), grammar)?)
}

/// Any word of any entry, a line each.
fn sample(compiled: &Compiled, count: usize, rng: &mut Rng) -> Result<String> {
    let (lexicon, mut lines) = (compiled.lexicon(), String::new());
    let entries = Vec::from_iter(lexicon.entries());
    for _ in 0..count {
        let words = Vec::from_iter(rng.choice(&entries).context("there is no stem")?.words());
        lines += rng.choice(&words).context("an entry has no word")?.form();
        lines.push('\n');
    }
    Ok(lines)
}

/// The seconds that a command takes to write the words' analyses into a file.
fn seconds_for_words(command: &mut Command, folder: &Path, answers: &str) -> Result<f64> {
    command
        .stdin(File::open(folder.join("words.txt"))?)
        .stdout(File::create(folder.join(answers))?);
    let start = Instant::now();
    ensure!(command.status()?.success(), "{command:?} failed");
    Ok(start.elapsed().as_secs_f64())
}

fn sorted_analyses(answers: &Path) -> Result<Vec<String>> {
    let answers = fs::read_to_string(answers)?;
    let lines = answers.lines().filter(|line| !line.is_empty());
    let mut lines = Vec::from_iter(lines.map(str::to_owned));
    lines.sort_unstable();
    Ok(lines)
}

fn main() -> Result<()> {
    let (arguments, rng) = (Arguments::parse(), &mut Rng::with_seed(1));
    let folder = project_root().join("target/bench/turkish");
    fs::create_dir_all(&folder)?;
    write_lexicons(&folder, arguments.stems, rng)?;

    let (grammar, start) = (folder.join("turkish.lr"), Instant::now());
    let compiled = lr_compiler::compile(&grammar, &Options::new())?;
    let compile_seconds = start.elapsed().as_secs_f64();
    fs::write(
        folder.join("words.txt"),
        sample(&compiled, arguments.words, rng)?,
    )?;
    let script = project_root().join("bench/turkish.foma");
    let (_, foma_seconds) = process::run(
        Command::new("foma")
            .arg("-f")
            .arg(script)
            .current_dir(&folder),
    )?;
    let program =
        SubjectCrate::write(&project_root().join("target/bench"), &grammar, true)?.build("list")?;

    let transducer = folder.join("turkish.fst");
    // They take turns, so that other work on the machine slows both alike.
    let (mut seconds, mut flookup_seconds) = (f64::INFINITY, f64::INFINITY);
    for _ in 0..arguments.runs.get() {
        let (mut list, mut flookup) = (Command::new(&program), Command::new("flookup"));
        flookup.arg(&transducer);
        seconds = seconds.min(seconds_for_words(&mut list, &folder, "ours.txt")?);
        flookup_seconds =
            flookup_seconds.min(seconds_for_words(&mut flookup, &folder, "foma.txt")?);
    }
    let ours = sorted_analyses(&folder.join("ours.txt"))?;
    let theirs = sorted_analyses(&folder.join("foma.txt"))?;
    let difference = ours.iter().zip(&theirs).find(|(one, other)| one != other);
    ensure!(
        ours == theirs,
        "the analyses differ, first at {difference:?}"
    );

    println!(
        "{} stems, {} words, {} analyses, the same in both\n",
        arguments.stems,
        arguments.words,
        ours.len()
    );
    println!("| | words a second | compiling | size |\n| --- | --- | --- | --- |");
    let sizes = [
        compiled.tables().len() as f64,
        transducer.metadata()?.len() as f64,
    ];
    for (name, seconds, compiling, bytes) in [
        ("`lexicon!`", seconds, compile_seconds, sizes[0]),
        ("foma", flookup_seconds, foma_seconds, sizes[1]),
    ] {
        println!(
            "| {name} | {:.0} | {compiling:.2} s | {:.1} MB |",
            arguments.words as f64 / seconds,
            bytes / 1e6
        );
    }
    Ok(())
}
