//! Running other programs, and timing them.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Output, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

/// Runs a command to its successful end; gives its output and the seconds that it took.
pub fn run(command: &mut Command) -> Result<(Output, f64)> {
    let start = Instant::now();
    let output = command
        .stdin(Stdio::null())
        .output()
        .with_context(|| format!("cannot run {command:?}"))?;
    ensure!(
        output.status.success(),
        "{command:?} failed:\n{}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok((output, start.elapsed().as_secs_f64()))
}

/// Other work on the machine only ever adds time.
pub fn least_of_three(mut measure: impl FnMut() -> Result<f64>) -> Result<f64> {
    (0..3).try_fold(f64::INFINITY, |least, _| Ok(least.min(measure()?)))
}

/// The seconds that a command takes, and its peak memory in bytes where Linux tells that.
pub fn time_and_memory(command: &mut Command) -> Result<(f64, Option<f64>)> {
    let start = Instant::now();
    let mut child = command
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .with_context(|| format!("cannot run {command:?}"))?;
    let status_file = format!("/proc/{}/status", child.id());
    let mut peak = None;
    loop {
        let status = std::fs::read_to_string(&status_file).unwrap_or_default();
        let kibibytes = status.lines().find_map(|line| {
            line.strip_prefix("VmHWM:")?
                .split_whitespace()
                .next()?
                .parse::<f64>()
                .ok()
        });
        peak = kibibytes.map(|count| count * 1024.0).or(peak);
        if let Some(status) = child.try_wait()? {
            ensure!(status.success(), "{command:?} failed");
            return Ok((start.elapsed().as_secs_f64(), peak));
        }
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// The median seconds from starting a command to the first line of its answer to one word.
pub fn first_answer(command: &mut Command, word: &str) -> Result<f64> {
    const RUNS: usize = 21;
    let mut times = Vec::new();
    for _ in 0..RUNS {
        // ACE answers on standard error when it has no parse to show.
        let (answer, output) = std::io::pipe()?;
        command
            .stdin(Stdio::piped())
            .stdout(output.try_clone()?)
            .stderr(output);
        let start = Instant::now();
        let mut child = command.spawn()?;
        // The command holds the pipe open until it is given others.
        command.stdout(Stdio::null()).stderr(Stdio::null());
        writeln!(child.stdin.take().context("no standard input")?, "{word}")?;
        let mut answer = BufReader::new(answer);
        ensure!(
            answer.read_line(&mut String::new())? > 0,
            "{command:?} gave no answer"
        );
        times.push(start.elapsed().as_secs_f64());
        std::io::copy(&mut answer, &mut std::io::sink())?;
        child.wait()?;
    }
    times.sort_by(f64::total_cmp);
    Ok(times[RUNS / 2])
}
