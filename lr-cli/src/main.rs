//! The `lr` command.

use std::io::{BufRead, Write};
use std::sync::OnceLock;
use std::time::Instant;

use lr_runtime::{Word, Words};
use serde_json::json;

fn analysis(word: &Word, structures: bool) -> serde_json::Value {
    let rules: Vec<_> = word.rules().iter().map(|rule| rule.name()).collect();
    let mut value = json!({"entry": word.entry().name(), "rules": rules, "form": word.form()});
    if structures {
        value["structure"] = json!(word.structure().to_flat().nodes);
    }
    value
}

static START: OnceLock<Instant> = OnceLock::new();

fn main() {
    let args: Vec<String> = std::env::args().collect();
    START.get_or_init(Instant::now);
    let mut options = lr_compiler::Options::new()
        .progress(|step| eprintln!("{:?} {step}", START.get().unwrap().elapsed()));
    if let Ok(budget) = std::env::var("BUDGET") {
        options = options.budget(budget.parse().unwrap());
    }
    let compiled = lr_compiler::compile(&args[2], &options).unwrap_or_else(|error| {
        eprintln!("{error}");
        std::process::exit(1)
    });
    eprintln!("{:?} done", START.get().unwrap().elapsed());
    let lexicon = compiled.lexicon();
    let structures = args.iter().any(|arg| arg == "--structures");
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    match args[1].as_str() {
        "check" => compiled
            .warnings()
            .iter()
            .for_each(|warning| eprintln!("{warning}\n")),
        "emit" => print!("{}", compiled.to_rust()),
        "expand" => {
            for word in lexicon
                .entries()
                .flat_map(|entry| -> Words { entry.words().max_rules(9) })
            {
                writeln!(out, "{}", analysis(&word, structures)).unwrap();
            }
        }
        _ => {
            for line in std::io::stdin().lock().lines() {
                let line = line.unwrap();
                let all: Vec<_> = lexicon
                    .lookup(&line)
                    .flat_map(|entry| entry.words())
                    .map(|word| analysis(&word, structures))
                    .collect();
                writeln!(out, "{}", json!({"word": line, "analyses": all})).unwrap();
            }
        }
    }
}
