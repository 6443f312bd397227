//! `lr lookup`. Takes a grammar and words, gives their analyses.

use std::io::Write;

use serde_json::json;

use super::attempts;
use crate::analyses::{Analyses, Bounds, DEFAULT_ANALYSES, DEFAULT_RULES};
use crate::args::{Lookup, MatrixFormat, Settings};
use crate::failure::{Failure, Outcome};
use crate::grammar::{self, Loaded, Need};
use crate::input::Lines;
use crate::listing::Listing;
use crate::terminal::{self, NAME, paint};

struct Answerer<'l> {
    grammar: Loaded,
    listing: Listing<'l>,
    args: &'l Lookup,
}

pub fn run(args: &Lookup, settings: &Settings, out: &mut dyn Write) -> Outcome {
    let need = if args.explain {
        Need::Steps
    } else {
        Listing::need(&args.view)
    };
    let grammar = grammar::load(&args.source.grammar, settings, need)?;
    let answerer = Answerer {
        grammar,
        listing: Listing::new(grammar, &args.view)?,
        args,
    };
    if !args.words.is_empty() {
        return args
            .words
            .iter()
            .try_for_each(|word| answerer.answer(word, out));
    }
    let (mut lines, mut outcome) = (Lines::new(), Ok(()));
    while let Some(line) = lines.next(out)? {
        if str::from_utf8(&line).is_err() {
            terminal::error(&format!("line {} of the input is not UTF-8", lines.number));
            outcome = Err(Failure::Told);
        }
        // Every line gets an answer, so that a program can pair them up.
        answerer.answer(&String::from_utf8_lossy(&line), out)?;
    }
    outcome
}

impl Answerer<'_> {
    fn answer(&self, word: &str, out: &mut dyn Write) -> Outcome {
        let Answerer {
            grammar,
            listing,
            args,
        } = self;
        let form = word.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
        let bounds = Bounds {
            rules: args.limits.max_rules.unwrap_or(DEFAULT_RULES),
            analyses: args.limits.max_analyses.unwrap_or(DEFAULT_ANALYSES),
        };
        let entries = grammar.lexicon.lookup(&form);
        let stems_cut = entries
            .truncated()
            .then(|| "the limit on the stems that are tried".to_owned());
        let mut analyses =
            Analyses::new(entries.flat_map(|entry| listing.of_delayed(&entry)), bounds);

        let is_json = args.view.format == MatrixFormat::Json;
        if is_json {
            write!(out, r#"{{"word":{},"analyses":["#, json!(word))?;
        }
        let mut is_found = false;
        for analysis in &mut analyses {
            if is_json && is_found {
                write!(out, ",")?;
            }
            listing.write(out, &analysis)?;
            is_found = true;
        }
        let cut = analyses.cut().or(stems_cut);
        let tried = (args.explain && !is_found && !form.is_empty())
            .then(|| grammar.inspector().attempts(&form));
        if is_json {
            write!(out, r#"],"truncated":{}"#, cut.is_some())?;
            if let Some(tried) = &tried {
                write!(out, r#","tried":{}"#, attempts::to_json(tried))?;
            }
            writeln!(out, "}}")?;
        } else if !is_found && !form.is_empty() {
            writeln!(
                out,
                "{}{}\t(no analysis)",
                listing.comment(),
                paint(NAME, &form)
            )?;
            if let Some(tried) = &tried {
                attempts::write(out, listing.comment(), tried)?;
            }
        }
        if let Some(limit) = cut {
            out.flush()?;
            terminal::note(&format!(
                "the analyses of `{form}` are cut short by {limit}"
            ));
        }
        if tried.is_some_and(|tried| tried.truncated) {
            out.flush()?;
            terminal::note(&format!("`{form}` has more possible stems than are listed"));
        }
        Ok(())
    }
}
