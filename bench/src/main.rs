//! The benchmark. `docs/performance.md` has its figures.

mod ace;
mod process;
mod scale;
mod scan;
mod subject_crate;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use lr_bench::subject::measure::{ATTACHED_TOKENS, measure};
use lr_runtime::Lexicon;

use ace::Ace;
use subject_crate::{SubjectCrate, project_root};

/// Measures a lexicon built with `lexicon!`, beside the interpreter and ACE.
#[derive(Parser)]
struct Arguments {
    /// An .lr file or an ACE config.tdl; it must give each form finitely many words
    grammar: PathBuf,
    /// A text with one token on each line
    #[arg(required_unless_present = "program")]
    text: Option<PathBuf>,
    /// A path such as SYNSEM.LOCAL to read in each structure; may be repeated
    #[arg(long = "read", value_name = "PATH")]
    paths: Vec<String>,
    /// The ACE binary to compare with
    #[arg(long)]
    ace: Option<PathBuf>,
    /// The config for ACE, if it is not GRAMMAR
    #[arg(long, requires = "ace")]
    ace_config: Option<PathBuf>,
    /// Also time `lr check`, and builds with and without an optimized macro
    #[arg(long)]
    builds: bool,
    /// Also measure a copy of the grammar with ten times the entries
    #[arg(long)]
    scale: bool,
    /// Measure nothing: put here a program built with `lexicon!` that answers as `lr lookup --format json`
    #[arg(long, conflicts_with = "text")]
    program: Option<PathBuf>,
    /// Measure running text: TEXT has a sentence of YY tokens on each line. A program answers as `lr scan`
    #[arg(long, conflicts_with_all = ["paths", "builds", "scale"])]
    scan: bool,
}

struct Bench<'a> {
    grammar: &'a Path,
    text_path: &'a Path,
    text: String,
    paths: &'a [String],
    scratch: PathBuf,
    ace: Option<Ace>,
}

fn row(figure: &str, value: String, comparison: Option<String>) {
    println!(
        "{figure:<46}{value:>14}   {}",
        comparison.unwrap_or_default()
    );
}

fn megabytes(bytes: f64) -> String {
    format!("{:.1} MB", bytes / 1e6)
}

/// Builds the `lr` command, and gives its path.
fn build_lr() -> Result<PathBuf> {
    let cargo = std::env::var_os("CARGO").unwrap_or("cargo".into());
    let target = project_root().join("target");
    process::run(
        Command::new(cargo)
            .args(["build", "--release", "-p", "lr-cli", "--target-dir"])
            .arg(&target)
            .current_dir(project_root()),
    )?;
    Ok(target.join("release/lr"))
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let scratch = project_root().join("target/bench");
    fs::create_dir_all(&scratch)?;
    let Some(text_path) = &arguments.text else {
        let program = if arguments.scan { "scan" } else { "answer" };
        let built = SubjectCrate::write(&scratch, &arguments.grammar, true)?.build(program)?;
        fs::copy(built, arguments.program.context("no program to write")?)?;
        return Ok(());
    };
    let text = fs::read_to_string(text_path)
        .with_context(|| format!("cannot read {}", text_path.display()))?;
    ensure!(!text.trim().is_empty(), "the text has no tokens");
    let ace_config = arguments.ace_config.as_ref().unwrap_or(&arguments.grammar);
    let ace = arguments
        .ace
        .as_ref()
        .map(|binary| Ace::compile(binary, ace_config, &scratch))
        .transpose()?;
    if arguments.scan {
        return scan::measure(&arguments.grammar, text_path, &scratch, ace.as_ref());
    }
    let compiled = lr_compiler::compile(&arguments.grammar, &lr_compiler::Options::new())?;
    let bench = Bench {
        grammar: &arguments.grammar,
        text_path,
        text,
        paths: &arguments.paths,
        scratch,
        ace,
    };
    bench.run_time(&compiled.lexicon())?;
    if arguments.builds {
        bench.build_time()?;
    }
    if arguments.scale {
        bench.scaling(&compiled.lexicon())?;
    }
    Ok(())
}

impl Bench<'_> {
    fn figure(&self, program: &Path, task: &str) -> Result<f64> {
        let (output, _) = process::run(
            Command::new(program)
                .arg(self.text_path)
                .arg(task)
                .args(self.paths),
        )?;
        Ok(String::from_utf8(output.stdout)?.trim().parse()?)
    }

    fn generated(&self, program: &Path, task: &str) -> Result<f64> {
        process::least_of_three(|| self.figure(program, task))
    }

    fn per_token(&self, seconds: f64) -> String {
        format!(
            "{:.2} µs",
            seconds * 1e6 / self.text.split_whitespace().count() as f64
        )
    }

    fn run_time(&self, interpreted: &Lexicon) -> Result<()> {
        let subject = SubjectCrate::write(&self.scratch, self.grammar, true)?;
        let (answer, program) = (subject.build("answer")?, subject.build("measure")?);
        let interpreter = |task| {
            process::least_of_three(|| {
                let figure = measure(interpreted, &self.text, task, self.paths);
                figure
                    .as_f64()
                    .context("a path to read has an unknown feature")
            })
        };
        let analyses = interpreter("count")?;
        ensure!(
            analyses == self.figure(&program, "count")?,
            "generated code and interpreter disagree"
        );
        println!(
            "{} tokens, {analyses} analyses; times are for one token",
            self.text.split_whitespace().count()
        );

        let lexical = self
            .ace
            .as_ref()
            .map(|ace| ace.lexical_seconds(self.text_path))
            .transpose()?;
        let against_ace = |figure: &str, seconds: f64| {
            row(
                figure,
                self.per_token(seconds),
                lexical.map(|ace| format!("{:.1} times ACE's speed", ace / seconds)),
            );
        };
        if let Some(seconds) = lexical {
            row("ACE's lexical stage", self.per_token(seconds), None);
        }
        let tokens = self.text.split_whitespace().count();
        let attaching = format!(
            "each word attached ({} edges)",
            self.figure(&program, "edges")?
        );
        for (figure, task, share_of_text) in [
            ("analyses: entries and rules", "analyse", 1.0),
            ("structures of the words", "structures", 1.0),
            ("lifted structures", "lifted", 1.0),
            (
                &attaching,
                "attach",
                tokens.min(ATTACHED_TOKENS) as f64 / tokens as f64,
            ),
        ] {
            let (generated, slower) = (self.generated(&program, task)?, interpreter(task)?);
            against_ace(figure, generated / share_of_text);
            row(
                "  interpreted",
                self.per_token(slower / share_of_text),
                Some(format!(
                    "generated code is {:.2} times as fast",
                    slower / generated
                )),
            );
        }
        against_ace(
            "all analyses, and every path of each read",
            self.generated(&program, "read")?,
        );
        against_ace("lookup alone", self.generated(&program, "lookup")?);
        against_ace(
            "hash table of full forms",
            self.generated(&program, "table")?,
        );
        let gain = self.figure(&program, "threads")?;
        row("two threads against one", format!("{gain:.2} times"), None);

        let word = self.text.split_whitespace().next().unwrap_or_default();
        let start = process::first_answer(&mut Command::new(&answer), word)?;
        let theirs = self
            .ace
            .as_ref()
            .map(|ace| ace.first_answer(word))
            .transpose()?;
        row(
            "start to first answer",
            format!("{:.2} ms", start * 1e3),
            theirs.map(|ace| format!("{:.2} of ACE's {:.1} ms", start / ace, ace * 1e3)),
        );
        let (size, image) = (
            answer.metadata()?.len() as f64,
            self.ace.as_ref().map(Ace::image_bytes).transpose()?,
        );
        row(
            "the user's binary",
            megabytes(size),
            image.map(|ace| format!("{:.2} of ACE's image of {}", size / ace, megabytes(ace))),
        );
        Ok(())
    }

    fn build_time(&self) -> Result<()> {
        let (seconds, memory) = process::time_and_memory(
            Command::new(build_lr()?)
                .args(["check", "--no-cache"])
                .arg(self.grammar),
        )?;
        let ace = self.ace.as_ref();
        row(
            "lr check",
            format!("{seconds:.1} s"),
            ace.map(|ace| {
                format!(
                    "{:.2} of ACE's {:.1} s",
                    seconds / ace.compile_seconds,
                    ace.compile_seconds
                )
            }),
        );
        if let Some(memory) = memory {
            row(
                "lr check, peak memory",
                megabytes(memory),
                ace.and_then(|ace| ace.compile_memory)
                    .map(|bytes| format!("ACE: {}", megabytes(bytes))),
            );
        }
        for optimized in [true, false] {
            let subject = SubjectCrate::write(&self.scratch, self.grammar, optimized)?;
            row(
                &format!("clean release build, {}", subject.profile_name()),
                format!("{:.1} s", subject.clean_build()?),
                None,
            );
            row(
                &format!("cargo check after an edit, {}", subject.profile_name()),
                format!("{:.1} s", subject.check_after_edit()?),
                None,
            );
        }
        Ok(())
    }

    fn scaling(&self, lexicon: &Lexicon) -> Result<()> {
        let figures = |grammar: &Path| -> Result<[f64; 4]> {
            let subject = SubjectCrate::write(&self.scratch, grammar, true)?;
            let (build, size) = (
                subject.clean_build()?,
                subject.build("answer")?.metadata()?.len() as f64,
            );
            let program = subject.build("measure")?;
            Ok([
                build,
                size,
                self.generated(&program, "lookup")?,
                self.figure(&program, "count")?,
            ])
        };
        let (tenfold, entries) = scale::tenfold(self.grammar, lexicon, &self.scratch)?;
        let (small, large) = (figures(self.grammar)?, figures(&tenfold)?);
        ensure!(
            small[3] == large[3],
            "the generated entries change the text's analyses"
        );
        let times = |index: usize| Some(format!("{:.2} times", large[index] / small[index]));
        row(
            "entries, scaled",
            entries.to_string(),
            Some(format!(
                "{:.2} times",
                entries as f64 / lexicon.entries().len() as f64
            )),
        );
        row(
            "clean release build, scaled",
            format!("{:.1} s", large[0]),
            times(0),
        );
        row("the user's binary, scaled", megabytes(large[1]), times(1));
        row("lookup alone, scaled", self.per_token(large[2]), times(2));
        Ok(())
    }
}
