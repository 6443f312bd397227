//! Runs the built `lr` as its users do.

mod basics;
mod cache;
mod compare;
mod editor;
mod explain;
mod lemmas;
mod scan;
mod structures;

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::NamedTempFile;

const VERBS: &str = "verbs.lr";
const ENDLESS: &str = "endless.lr";

struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Run {
    fn json_lines(&self) -> Vec<Value> {
        let parse = |line| serde_json::from_str(line).unwrap();
        self.out.lines().map(parse).collect()
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{}{}", self.out, self.err))
    }
}

fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lr"));
    command
        .args(args)
        .env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"))
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures"));
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

fn lr_with_input(args: &[&str], input: &[u8]) -> Run {
    let mut child = command(args).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    Run {
        status: output.status.code().unwrap(),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

fn lr(args: &[&str]) -> Run {
    lr_with_input(args, b"")
}

/// A grammar in a file that lasts as long as this does.
struct Grammar(NamedTempFile);

impl Grammar {
    fn new(text: &str) -> Self {
        let mut file = NamedTempFile::with_suffix(".lr").unwrap();
        file.write_all(text.as_bytes()).unwrap();
        Grammar(file)
    }

    fn path(&self) -> &str {
        self.0.path().to_str().unwrap()
    }
}

/// Compares with a text that starts on the line after its opening quote.
#[track_caller]
fn assert_shows(run: &Run, expected: &str) {
    let expected = expected.strip_prefix('\n').unwrap();
    assert!(
        run.out == expected,
        "expected:\n{expected}\ngot:\n{}{}",
        run.out,
        run.err
    );
    assert_eq!(run.status, 0);
}
