//! `lr expand`. Takes a grammar, gives the words of its entries.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;

use lr_runtime::{Entry, Lexicon};

use crate::analyses::{Analyses, Bounds, DEFAULT_ANALYSES, DEFAULT_RULES};
use crate::args::{Expand, Limits, MatrixFormat, Settings};
use crate::failure::Outcome;
use crate::listing::Listing;
use crate::{grammar, terminal};

pub fn run(args: &Expand, settings: &Settings, out: &mut dyn Write) -> Outcome {
    let grammar = grammar::load(&args.source.grammar, settings, Listing::need(&args.view))?;
    let (lexicon, listing) = (grammar.lexicon, Listing::new(grammar, &args.view)?);
    let entries = chosen(args, lexicon)?;
    let mut cuts = Cuts::default();
    for entry in entries {
        let mut words = Analyses::new(listing.of_entry(entry), bounds(&args.limits));
        for word in &mut words {
            listing.write(out, &word)?;
            if args.view.format == MatrixFormat::Json {
                writeln!(out)?;
            }
        }
        cuts.add(entry.name(), words.cut());
    }
    out.flush()?;
    cuts.tell();
    Ok(())
}

/// The entries that any of the options names, or else all.
fn chosen<'l>(args: &Expand, lexicon: &'l Lexicon<'l>) -> Outcome<Vec<Entry<'l>>> {
    let mut entries = Vec::new();
    for name in &args.entry {
        entries.push(grammar::entry(lexicon, name)?);
    }
    for stem in &args.stem {
        entries.extend(grammar::entries_with_stem(lexicon, stem)?);
    }
    for key in &args.key {
        entries.extend(grammar::entries_with_key(lexicon, key)?);
    }
    if entries.is_empty() {
        return Ok(lexicon.entries().collect());
    }
    let mut seen = BTreeSet::new();
    entries.retain(|entry| seen.insert(entry.name()));
    Ok(entries)
}

/// Whoever bounds the rules wants all that they derive.
pub fn bounds(limits: &Limits) -> Bounds {
    let unless_given = limits.max_rules.map_or(DEFAULT_ANALYSES, |_| usize::MAX);
    Bounds {
        rules: limits.max_rules.unwrap_or(DEFAULT_RULES),
        analyses: limits.max_analyses.unwrap_or(unless_given),
    }
}

/// For each limit, the entries whose words it has cut short.
#[derive(Default)]
pub struct Cuts<'l>(BTreeMap<String, Vec<&'l str>>);

impl<'l> Cuts<'l> {
    pub fn add(&mut self, entry: &'l str, limit: Option<String>) {
        if let Some(limit) = limit {
            self.0.entry(limit).or_default().push(entry);
        }
    }

    pub fn tell(&self) {
        for (limit, entries) in &self.0 {
            let others = match entries.len() - 1 {
                0 => String::new(),
                1 => " and 1 other entry".to_owned(),
                count => format!(" and {count} other entries"),
            };
            let first = entries[0];
            terminal::note(&format!(
                "the words of `{first}`{others} are cut short by {limit}"
            ));
        }
    }
}
