//! `lr explain rule`. Takes a rule, gives its structure, its transfer and its spelling.

use std::io::{self, Write};

use lr_compiler::inspect::{Alternative, Inspector, RuleFacts, Transfer};
use lr_runtime::Rule;
use serde_json::{Value, json};

use super::{write_shared, write_title};
use crate::args::{ExplainRule, MatrixFormat, Settings};
use crate::failure::Outcome;
use crate::listing::shown_path;
use crate::matrix::{Matrices, latex, text};
use crate::terminal::{counted, names, tame};
use crate::{grammar, json};

pub fn run(args: &ExplainRule, settings: &Settings, out: &mut dyn Write) -> Outcome {
    let inspector = grammar::open(&args.source.grammar, settings)?;
    let rule = grammar::rule(inspector.lexicon, &args.rule)?;
    let facts = inspector.rule_facts(rule);
    let follows = |earlier: &Rule| inspector.followers(*earlier).contains(&rule);
    let after: Vec<_> = inspector.lexicon.rules().filter(follows).collect();
    let before = inspector.followers(rule);
    match args.format {
        MatrixFormat::Json => {
            let all = json!({
                "rule": rule.name(),
                "place": json::place(facts.place.as_ref()),
                "alternatives": facts.alternatives.iter().map(to_json).collect::<Value>(),
                "prefixes": facts.prefixes,
                "suffixes": facts.suffixes,
                "irregulars": facts.irregulars,
                "follows": json::rules(&after),
                "followers": json::rules(&before),
            });
            json::line(out, &all)?;
        }
        MatrixFormat::Latex => {
            for alternative in &facts.alternatives {
                writeln!(out, "% {}", tame(rule.name()))?;
                latex::write(out, &alternative.structure, inspector.list_types())?;
            }
        }
        MatrixFormat::Text => {
            write_title(out, "rule", rule.name(), facts.place.as_ref())?;
            write_facts(out, inspector, &facts)?;
            writeln!(
                out,
                "follows: {}\nfollowed by: {}",
                names(after),
                names(before)
            )?;
        }
    }
    Ok(())
}

fn to_json(alternative: &Alternative) -> Value {
    let transfer = |each: &Transfer| json!({"path": each.path, "species": each.species, "keeps_type": each.keeps_type, "features": each.features});
    json!({
        "structure": json::nodes(&alternative.structure),
        "shared": alternative.shared,
        "transfer": alternative.transfers.iter().map(transfer).collect::<Value>(),
    })
}

fn write_facts(out: &mut dyn Write, inspector: Inspector, facts: &RuleFacts) -> io::Result<()> {
    for (index, alternative) in facts.alternatives.iter().enumerate() {
        if index > 0 {
            writeln!(out, "or")?;
        }
        text::write(
            out,
            &Matrices::new(&alternative.structure, inspector.list_types()),
        )?;
        write_shared(out, "shared with the input as written", &alternative.shared)?;
        if !alternative.transfers.is_empty() {
            writeln!(out, "handed on:")?;
        }
        for each in &alternative.transfers {
            let handed_on = each
                .keeps_type
                .then_some("the type")
                .into_iter()
                .chain(each.features.iter().copied());
            let (species, handed_on) = (
                each.species.join(" | "),
                handed_on.collect::<Vec<_>>().join(", "),
            );
            writeln!(
                out,
                "  {}",
                tame(&format!(
                    "at {}, of {species}: {handed_on}",
                    shown_path(&each.path)
                ))
            )?;
        }
    }
    for (side, patterns) in [("prefix", &facts.prefixes), ("suffix", &facts.suffixes)] {
        for [from, to] in patterns {
            writeln!(out, "{side} \"{}\" -> \"{}\"", tame(from), tame(to))?;
        }
    }
    if !facts.irregulars.is_empty() {
        writeln!(
            out,
            "{}",
            counted(facts.irregulars.len(), "irregular form", "irregular forms")
        )?;
    }
    Ok(())
}
