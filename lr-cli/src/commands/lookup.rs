//! `lr lookup`. Takes a grammar and words, gives their analyses.

use std::io::Write;

use lr_runtime::Lexicon;
use serde_json::json;

use crate::analyses::{Analyses, Bounds, DEFAULT_ANALYSES, DEFAULT_RULES};
use crate::args::{Format, Lookup, Settings};
use crate::failure::{Failure, Outcome};
use crate::input::Lines;
use crate::terminal::{self, NAME, paint};
use crate::{grammar, listing};

pub fn run(args: &Lookup, settings: &Settings, out: &mut dyn Write) -> Outcome {
    let compiled = grammar::compile(&args.source.grammar, settings)?;
    let lexicon = compiled.lexicon();
    if !args.words.is_empty() {
        let mut words = args.words.iter();
        return words.try_for_each(|word| answer(&lexicon, args, word, out));
    }
    let (mut lines, mut outcome) = (Lines::new(), Ok(()));
    while let Some(line) = lines.next(out)? {
        if str::from_utf8(&line).is_err() {
            terminal::error(&format!("line {} of the input is not UTF-8", lines.number));
            outcome = Err(Failure::Told);
        }
        // Every line gets an answer, so that a program can pair them up.
        answer(&lexicon, args, &String::from_utf8_lossy(&line), out)?;
    }
    outcome
}

fn answer<'l>(lexicon: &'l Lexicon<'l>, args: &Lookup, word: &str, out: &mut dyn Write) -> Outcome {
    let form = word.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
    let bounds = Bounds {
        rules: args.limits.max_rules.unwrap_or(DEFAULT_RULES),
        analyses: args.limits.max_analyses.unwrap_or(DEFAULT_ANALYSES),
    };
    let entries = lexicon.lookup(&form);
    let stems_cut = entries
        .truncated()
        .then(|| "the limit on the stems that are tried".to_owned());
    let mut analyses = Analyses::new(entries.map(|entry| entry.words()), bounds);

    let is_json = args.view.format == Format::Json;
    if is_json {
        write!(out, r#"{{"word":{},"analyses":["#, json!(word))?;
    }
    let mut is_found = false;
    for analysis in &mut analyses {
        if is_json && is_found {
            write!(out, ",")?;
        }
        listing::write(out, &analysis, &args.view)?;
        is_found = true;
    }
    let cut = analyses.cut().or(stems_cut);
    if is_json {
        writeln!(out, r#"],"truncated":{}}}"#, cut.is_some())?;
    } else if !is_found && !form.is_empty() {
        writeln!(out, "{}\t(no analysis)", paint(NAME, &form))?;
    }
    if let Some(limit) = cut {
        out.flush()?;
        terminal::note(&format!(
            "the analyses of `{form}` are cut short by {limit}"
        ));
    }
    Ok(())
}
