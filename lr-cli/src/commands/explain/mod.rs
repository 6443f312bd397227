//! `lr explain`. Takes a grammar, gives the result of one step of its compilation.

mod automaton;
mod entry;
mod rule;

use std::io::{self, Write};

use lr_compiler::inspect::Place;
use serde_json::json;

use crate::args::{Drawn, Explain, ExplainAutomaton, GraphFormat, Settings};
use crate::failure::{Failure, Outcome};
use crate::listing::shown_path;
use crate::terminal::{self, NAME, counted, names, padding, paint, tame};
use crate::{grammar, json};

pub fn run(subject: &Explain, settings: &Settings, out: &mut dyn Write) -> Outcome {
    match subject {
        Explain::Rule(args) => rule::run(args, settings, out),
        Explain::Follow(args) => follow(args, settings, out),
        Explain::Automaton(args) => global_automaton(args, settings, out),
        Explain::Entry(args) => entry::run(args, settings, out),
    }
}

fn follow(args: &Drawn, settings: &Settings, out: &mut dyn Write) -> Outcome {
    let inspector = grammar::open(&args.source.grammar, settings)?;
    let rules = inspector.lexicon.rules();
    let follow: Vec<_> = rules
        .map(|rule| (rule.name(), json::rules(&inspector.followers(rule))))
        .collect();
    let widest = follow.iter().map(|(rule, _)| terminal::width(rule)).max();
    if args.format == GraphFormat::Dot {
        return Ok(automaton::write_relation(out, &follow)?);
    }
    for (rule, followers) in &follow {
        if args.format == GraphFormat::Json {
            json::line(out, &json!({"rule": rule, "followers": followers}))?;
        } else {
            let gap = padding(rule, widest.unwrap_or(0));
            writeln!(out, "{}{gap} → {}", paint(NAME, rule), names(followers))?;
        }
    }
    Ok(())
}

fn global_automaton(args: &ExplainAutomaton, settings: &Settings, out: &mut dyn Write) -> Outcome {
    let inspector = grammar::open(&args.drawn.source.grammar, settings)?;
    let automaton = inspector.global_automaton(args.max_states).ok_or_else(|| {
        Failure::Input(format!(
            "the global automaton has more than {} states; raise --max-states, or see an entry's part of it with `lr explain entry`",
            args.max_states
        ))
    })?;
    match args.drawn.format {
        GraphFormat::Json => json::line(out, &json::automaton(&automaton))?,
        GraphFormat::Dot => automaton::write_dot(out, &automaton)?,
        GraphFormat::Text => {
            let removed = automaton
                .transitions
                .iter()
                .filter(|each| each.is_removed)
                .count();
            let states = counted(automaton.states.len(), "state", "states");
            let transitions = counted(automaton.transitions.len(), "transition", "transitions");
            writeln!(
                out,
                "{states} and {transitions}, of which propagation removes {removed}"
            )?;
            automaton::write_text(out, &automaton)?;
        }
    }
    Ok(())
}

fn write_title(
    out: &mut dyn Write,
    kind: &str,
    name: &str,
    place: Option<&Place>,
) -> io::Result<()> {
    let place = place.map_or(String::new(), |place| {
        format!(
            " at {}:{}:{}",
            place.file.display(),
            place.line,
            place.column
        )
    });
    writeln!(out, "{kind} {}{}", paint(NAME, name), tame(&place))
}

/// Each pair is a path in the source and one in the result.
fn write_shared(out: &mut dyn Write, title: &str, shared: &[[String; 2]]) -> io::Result<()> {
    if !shared.is_empty() {
        writeln!(out, "{title}:")?;
    }
    for [from, to] in shared {
        let source = if from == to {
            String::new()
        } else {
            format!(" (from {})", shown_path(from))
        };
        writeln!(out, "  {}{}", tame(shown_path(to)), tame(&source))?;
    }
    Ok(())
}
