//! Takes words on standard input, gives their analyses as `lr lookup --format json` does.

use std::io::{self, BufRead, Write};

use lr_runtime::{Lexicon, Word};
use serde_json::{Value, json};

const MOST_RULES: usize = 1024;

fn analysis(word: &Word, with_structure: bool) -> Value {
    let rules: Vec<&str> = word.rules().iter().map(|rule| rule.name()).collect();
    let mut analysis = json!({ "entry": word.entry().name(), "rules": rules, "form": word.form() });
    if with_structure {
        analysis["structure"] = json!(word.structure().to_flat().nodes);
    }
    analysis
}

pub fn run(lexicon: &Lexicon) -> io::Result<()> {
    let with_structures = std::env::args().any(|argument| argument == "--structures");
    let mut out = io::stdout().lock();
    for form in io::stdin().lock().lines() {
        let form = form?;
        let lookup = lexicon.lookup(&form);
        let (mut analyses, mut truncated) = (Vec::new(), lookup.truncated());
        for entry in lookup {
            let mut words = entry.words().max_rules(MOST_RULES);
            analyses.extend(words.by_ref().map(|word| analysis(&word, with_structures)));
            truncated |= words.truncated();
        }
        let answer = json!({ "word": form, "analyses": analyses, "truncated": truncated });
        out.write_all(format!("{answer}\n").as_bytes())?;
    }
    Ok(())
}
