//! `lr stats`. Takes a grammar, gives its counts, and its size against full expansion.

use std::io::{self, Write};

use lr_compiler::inspect::Expansion;
use lr_compiler::{Level, Lint};
use serde_json::{Map, Value, json};

use crate::analyses::{DEFAULT_ANALYSES, DEFAULT_RULES};
use crate::args::{Format, Settings, Stats};
use crate::failure::Outcome;
use crate::terminal::{self, NAME, counted, paint};
use crate::{grammar, json};

/// The words that are expanded unless the call bounds the rules.
const MOST_WORDS: usize = 1_000_000;

pub fn run(args: &Stats, settings: &Settings, out: &mut dyn Write) -> Outcome {
    let mut settings = settings.clone();
    settings.levels.push((Lint::EndlessRules, Level::Warn));
    let compiled =
        grammar::compile_quietly(&args.plain.source.grammar, &settings, grammar::Need::Steps)?;
    let is_endless = compiled
        .warnings()
        .iter()
        .any(|warning| warning.lint() == Some(Lint::EndlessRules));
    let inspector = grammar::loaded(compiled).inspector();
    terminal::progress("deriving the words");
    let (lexicon, counts, sizes) = (inspector.lexicon, inspector.counts(), inspector.sizes());
    let share = (MOST_WORDS / lexicon.entries().len().max(1)).clamp(1, DEFAULT_ANALYSES);
    let (rules, analyses) = args
        .max_rules
        .map_or((DEFAULT_RULES, share), |rules| (rules, usize::MAX));
    let expansion = inspector.expansion(rules, analyses);
    terminal::clear_progress();

    let counts = [
        ("types", lexicon.types().len() - counts.added_meets),
        ("added_meets", counts.added_meets),
        ("features", lexicon.features().len()),
        ("entries", lexicon.entries().len()),
        ("shapes", counts.shapes),
        ("rules", lexicon.rules().len()),
        (
            "spelling_rules",
            lexicon.rules().filter(|rule| rule.spells()).count(),
        ),
        ("instances", lexicon.instances().len()),
        ("classes", inspector.classes().len()),
        ("states", inspector.state_count()),
        ("transitions", counts.transitions),
        ("generated_functions", counts.functions),
    ];
    let total = sizes.entries + sizes.lifts + sizes.rules + sizes.automata;
    let own = [
        ("entries", sizes.entries),
        ("lifts", sizes.lifts),
        ("rules", sizes.rules),
        ("automata", sizes.automata),
        ("total", total),
    ];
    let common = [("types", sizes.types), ("instances", sizes.instances)];
    if args.plain.format == Format::Json {
        let expansion = json!({
            "words": expansion.words,
            "bytes": expansion.bytes,
            "truncated": expansion.cut_entries > 0,
            "infinite": is_endless,
        });
        let all = json!({
            "counts": object(&counts),
            "compiled_bytes": object(&own),
            "common_bytes": object(&common),
            "expansion": expansion,
        });
        return Ok(json::line(out, &all)?);
    }
    table(out, "Counts", &counts)?;
    table(out, "Compiled lexicon, in bytes", &own)?;
    table(out, "Common to both, in bytes", &common)?;
    let bound = match args.max_rules {
        Some(rules) => format!("at {}", counted(rules, "rule", "rules")),
        None => format!("at {analyses} words or {rules} rules; --max-rules sets another bound"),
    };
    Ok(write_expansion(out, expansion, total, is_endless, &bound)?)
}

fn object(rows: &[(&str, usize)]) -> Map<String, Value> {
    rows.iter()
        .map(|&(name, value)| (name.to_owned(), value.into()))
        .collect()
}

fn table(out: &mut dyn Write, title: &str, rows: &[(&str, impl ToString)]) -> io::Result<()> {
    writeln!(out, "{}", paint(NAME, title))?;
    for (name, value) in rows {
        writeln!(
            out,
            "  {:<20}{:>15}",
            name.replace('_', " "),
            grouped(&value.to_string())
        )?;
    }
    Ok(())
}

fn grouped(digits: &str) -> String {
    let mut text = digits.to_owned();
    for end in (3..digits.len()).step_by(3) {
        text.insert(digits.len() - end, ',');
    }
    text
}

fn write_expansion(
    out: &mut dyn Write,
    expansion: Expansion,
    compiled: usize,
    is_endless: bool,
    bound: &str,
) -> io::Result<()> {
    table(
        out,
        "Full expansion",
        &[
            ("words", expansion.words as u64),
            ("bytes", expansion.bytes),
        ],
    )?;
    if is_endless {
        writeln!(
            out,
            "The lexicon is infinite: some rules feed themselves without end."
        )?;
    }
    if expansion.cut_entries > 0 {
        writeln!(
            out,
            "The words of {} are cut short {bound}.",
            counted(expansion.cut_entries, "entry", "entries")
        )?;
    }
    if expansion.bytes > 0 {
        // Rounded up, so that "less than" holds.
        let share = (10_000.0 * compiled as f64 / expansion.bytes as f64).ceil() / 100.0;
        let hedge = if expansion.cut_entries > 0 {
            "less than "
        } else {
            ""
        };
        writeln!(
            out,
            "The compiled lexicon takes {hedge}{share:.2}% of its full expansion."
        )?;
    }
    Ok(())
}
