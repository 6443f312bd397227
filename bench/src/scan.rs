//! Takes a grammar and tagged sentences, gives the times for running text.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use crate::ace::Ace;
use crate::subject_crate::SubjectCrate;
use crate::{build_lr, process, row};

/// The sentence of a line of YY tokens: their forms, with a space wherever their places leave one.
fn plain(line: &str) -> Option<String> {
    let (mut sentence, mut rest, mut reached) = (String::new(), line, None);
    while let Some((_, token)) = rest.split_once(", <") {
        let (from, token) = token.split_once(':')?;
        let (to, token) = token.split_once('>')?;
        if reached.replace(to).is_some_and(|end| end != from) {
            sentence.push(' ');
        }
        let mut letters = token.split_once('"')?.1.chars();
        loop {
            match letters.next()? {
                '"' => break,
                '\\' => sentence.extend(letters.next()),
                letter => sentence.push(letter),
            }
        }
        rest = letters.as_str();
    }
    Some(sentence)
}

/// From start to end, in the fastest of three runs.
fn seconds(command: &mut Command, input: &Path) -> Result<f64> {
    process::least_of_three(|| {
        command.stdin(File::open(input)?);
        let start = Instant::now();
        let status = command
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .status()?;
        ensure!(status.success(), "{command:?} failed");
        Ok(start.elapsed().as_secs_f64())
    })
}

fn time_row(figure: &str, seconds: f64, of_ace: Option<f64>) {
    let comparison = of_ace.map(|ace| format!("{:.1} times ACE's speed", ace / seconds));
    row(figure, format!("{:.2} ms", seconds * 1e3), comparison);
}

pub fn measure(grammar: &Path, tagged: &Path, scratch: &Path, ace: Option<&Ace>) -> Result<()> {
    let lines = fs::read_to_string(tagged);
    let lines = lines.with_context(|| format!("cannot read {}", tagged.display()))?;
    let sentences: Option<Vec<String>> = lines.lines().map(plain).collect();
    let sentences = sentences.context("a line is malformed")?;
    let first = sentences.first().context("there are no sentences")?;
    let untagged = scratch.join("sentences.txt");
    fs::write(&untagged, sentences.join("\n") + "\n")?;

    let program = SubjectCrate::write(scratch, grammar, true)?.build("scan")?;
    let binary = build_lr()?;
    let lr = |options: &[&str]| {
        let mut command = Command::new(&binary);
        command.arg("scan").arg(grammar).args(["--format", "json"]);
        command.args(options);
        command
    };
    println!(
        "{} sentences; times are for one, start-up included",
        sentences.len()
    );
    for (name, input, ace_flag) in [("text", &*untagged, None), ("yy", tagged, Some("-y"))] {
        let count = sentences.len() as f64;
        let each = |command: &mut Command| seconds(command, input).map(|all| all / count);
        let theirs = ace.map(|ace| each(ace.command().args(ace_flag).args(["-R", "-1"])));
        let theirs = theirs.transpose()?;
        if let Some(seconds) = theirs {
            time_row(&format!("{name}: ACE"), seconds, None);
        }
        let options = ["--input", name];
        for (figure, command) in [
            ("lr scan, one thread", lr(&options).args(["--threads", "1"])),
            ("lr scan, all cores", &mut lr(&options)),
            ("generated code", Command::new(&program).args(options)),
        ] {
            time_row(&format!("{name}: {figure}"), each(command)?, theirs);
        }
    }
    let theirs = ace.map(|ace| ace.first_answer(first)).transpose()?;
    if let Some(seconds) = theirs {
        time_row("first sentence: ACE", seconds, None);
    }
    for (figure, mut command) in [
        ("lr scan", lr(&[])),
        ("generated code", Command::new(&program)),
    ] {
        let seconds = process::first_answer(&mut command, first)?;
        time_row(&format!("first sentence: {figure}"), seconds, theirs);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    #[test]
    fn tokens_that_touch_get_no_space() {
        let line = r#"(1, 0, 1, <0:2>, 1, "Go", 0, "null") (2, 1, 2, <3:4>, 1, "\"", 0, "null")
            (3, 2, 3, <4:6>, 1, "on", 0, "null", "IN" 1.0)"#;
        assert_eq!(super::plain(line).unwrap(), "Go \"on");
    }
}
