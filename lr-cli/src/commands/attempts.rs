//! `lr lookup --explain`. Takes the stems that were tried for a word, gives them as shown.

use std::io::{self, Write};

use lr_compiler::inspect::{Attempt, Attempts, Stop};
use lr_runtime::Rule;
use serde_json::{Value, json};

use crate::json;
use crate::terminal::tame;

const MOST_RULES: usize = 3;

pub fn to_json(tried: &Attempts) -> Value {
    let step =
        |(rules, form): &(Vec<Rule>, String)| json!({"rules": json::rules(rules), "form": form});
    let attempt = |attempt: &Attempt| {
        let mut answer = json!({
            "stem": attempt.stem,
            "steps": attempt.steps.iter().map(step).collect::<Value>(),
            "entry": attempt.entry.map(|entry| entry.name()),
            "stops": attempt.stops.iter().map(json::stop).collect::<Value>(),
        });
        if attempt.is_bound {
            answer["bound"] = true.into();
        }
        answer
    };
    tried.attempts.iter().map(attempt).collect()
}

pub fn write(out: &mut dyn Write, lead: &str, tried: &Attempts) -> io::Result<()> {
    let mut line = |text: String| writeln!(out, "{lead}  {}", tame(&text));
    for attempt in &tried.attempts {
        let steps = attempt
            .steps
            .iter()
            .map(|(rules, _)| format!(" + {}", abridged(rules)));
        let parts = format!("\"{}\"{}", attempt.stem, steps.collect::<String>());
        match attempt.entry {
            None => line(format!("{parts}: no entry has this stem"))?,
            Some(entry) if attempt.is_bound => line(format!(
                "{parts}: the entry `{entry}` has this form, but only as a bound stem"
            ))?,
            Some(entry) if attempt.stops.is_empty() => {
                line(format!(
                    "{parts}: the entry `{entry}` has this form, but --where or a limit leaves it out"
                ))?;
            }
            Some(entry) => line(format!("{parts}: the entry `{entry}`"))?,
        }
        let mut told = Vec::new();
        for Stop { message, .. } in &attempt.stops {
            if !told.contains(&message) {
                told.push(message);
                let alike = attempt.stops.iter().filter(|stop| stop.message == *message);
                let rules: Vec<_> = alike.map(|stop| stop.rule).collect();
                line(format!(
                    "  `{}` does not apply: {message}",
                    abridged(&rules)
                ))?;
            }
        }
    }
    Ok(())
}

/// A large grammar has a dozen rules that spell alike.
fn abridged(rules: &[Rule]) -> String {
    match json::rules(rules).split_at_checked(MOST_RULES) {
        Some((first, rest)) if rest.len() > 1 => {
            format!("{}|({} more)", first.join("|"), rest.len())
        }
        _ => json::rules(rules).join("|"),
    }
}
