//! Types into one file of a grammar, and measures `lr lsp` meanwhile. It changes no file.
//!
//!     cargo bench -p lr-cli --bench editor -- FILE NAME [EDITS]
//!
//! The cursor stands on the last `NAME` in `FILE`, whose path counts from `lr-cli`.

#[path = "../tests/cli/editor/client.rs"]
mod client;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use client::{Client, position, uri};
use serde_json::{Value, json};

const EDITS: u32 = 200;
/// The last edit of each round is left to compile. The others come at ever later steps of a compilation.
const ROUND: u32 = 10;
const METHODS: [&str; 4] = ["definition", "references", "hover", "completion"];
/// Between two sets of questions.
const PAUSE: Duration = Duration::from_millis(100);

/// The server frees the last compilation after it has reported the new one.
const TIME_TO_FREE: Duration = Duration::from_secs(1);

struct Writer {
    client: Client,
    file: PathBuf,
    /// The parameters of each question.
    cursor: Value,
    waits: BTreeMap<&'static str, Vec<Duration>>,
}

fn main() -> ExitCode {
    let args = Vec::from_iter(env::args().skip(1).filter(|arg| arg != "--bench"));
    let edits = args.get(2).map_or(Some(EDITS), |count| count.parse().ok());
    let ([file, name, ..], Some(edits)) = (&args[..], edits) else {
        eprintln!("usage: cargo bench -p lr-cli --bench editor -- FILE NAME [EDITS]");
        return ExitCode::from(2);
    };
    let start = Instant::now();
    let mut writer = Writer::open(file, name);
    let compilation = start.elapsed();
    println!("first compilation: {compilation:.2?}, {}", writer.memory());
    for round in 1..=edits.div_ceil(ROUND) {
        let checks = writer.client.checks;
        for step in 0..ROUND - 1 {
            writer.edit_and_ask(compilation * step * step / (ROUND * ROUND * 2));
        }
        let last = Instant::now();
        writer.edit_and_ask(Duration::ZERO);
        writer.client.wait_for_check();
        let waited = last.elapsed();
        println!(
            "{:>4} edits: {} of the last {ROUND} compiled, the last in {waited:.2?}, {}",
            round * ROUND,
            writer.client.checks - checks,
            writer.memory(),
        );
    }
    writer.report_waits();
    println!("an error is shown after {:.2?}", writer.time_to_error(name));
    ExitCode::SUCCESS
}

impl Writer {
    fn open(file: &str, name: &str) -> Self {
        let file = fs::canonicalize(file).expect("there is no such file");
        // The edits go into a comment on a new first line.
        let text = format!(";\n{}", fs::read_to_string(&file).unwrap());
        let offset = text.rfind(name).expect("the file lacks that name");
        let mut client = Client::start();
        client.result("initialize", json!({"capabilities": {}}));
        client.open(&file, &text);
        client.wait_for_check();
        let cursor = json!({
            "textDocument": {"uri": uri(&file)},
            "position": position(&text, offset + name.len()),
            "context": {"includeDeclaration": true, "triggerKind": 1},
        });
        Writer {
            client,
            file,
            cursor,
            waits: BTreeMap::new(),
        }
    }

    /// The first question also waits for the server to take in the edit.
    fn edit_and_ask(&mut self, duration: Duration) {
        let (start, at) = (Instant::now(), position("", 0));
        self.client
            .change(&self.file, json!({"start": at, "end": at}), ";");
        self.ask("definition", "definition right after an edit", start);
        while start.elapsed() < duration {
            thread::sleep(PAUSE);
            for method in METHODS {
                self.ask(method, method, Instant::now());
            }
        }
    }

    fn ask(&mut self, method: &str, label: &'static str, since: Instant) {
        let result = self
            .client
            .result(&format!("textDocument/{method}"), self.cursor.clone());
        assert!(!result.is_null(), "there is no {method} at the cursor");
        self.waits
            .entry(label)
            .or_default()
            .push(self.client.arrival - since);
    }

    fn report_waits(&mut self) {
        for (label, waits) in &mut self.waits {
            waits.sort_unstable();
            let [median, most, all] =
                [50, 99, 100].map(|share| waits[(waits.len() - 1) * share / 100]);
            let count = waits.len();
            println!(
                "{label}, {count} times: median {median:.1?}, 99% {most:.1?}, longest {all:.1?}"
            );
        }
    }

    /// Misspells the name at the cursor.
    fn time_to_error(&mut self, name: &str) -> Duration {
        let (start, at) = (Instant::now(), &self.cursor["position"]);
        self.client
            .change(&self.file, json!({"start": at, "end": at}), "qq");
        let (uri, misspelt) = (uri(&self.file), format!("{}qq", name.to_lowercase()));
        while !self.client.published[&uri]
            .to_string()
            .to_lowercase()
            .contains(&misspelt)
        {
            self.client.receive();
        }
        start.elapsed()
    }

    /// As Linux tells it.
    fn memory(&self) -> String {
        thread::sleep(TIME_TO_FREE);
        let status = fs::read_to_string(format!("/proc/{}/status", self.client.server.id()));
        let mebibytes = |key: &str| {
            let line = status
                .as_ref()
                .ok()?
                .lines()
                .find(|line| line.starts_with(key))?;
            Some(line.split_whitespace().nth(1)?.parse::<u64>().ok()? / 1024)
        };
        match (mebibytes("VmRSS"), mebibytes("VmHWM")) {
            (Some(now), Some(peak)) => format!("{now} MiB in use, at most {peak} MiB"),
            _ => "memory unknown".to_owned(),
        }
    }
}
