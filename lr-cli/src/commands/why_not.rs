//! `lr why-not`. Takes an entry and rules, gives the first rule that fails and the reason.

use std::io::Write;

use serde_json::json;

use crate::args::{Format, Settings, WhyNot};
use crate::failure::Outcome;
use crate::terminal::{names, tame};
use crate::{grammar, json};

pub fn run(args: &WhyNot, settings: &Settings, out: &mut dyn Write) -> Outcome {
    let inspector = grammar::open(&args.plain.source.grammar, settings)?;
    let entry = grammar::entry(inspector.lexicon, &args.entry)?;
    let rules = args
        .rules
        .iter()
        .map(|name| grammar::rule(inspector.lexicon, name));
    let rules: Vec<_> = rules.collect::<Outcome<_>>()?;
    let trial = inspector.try_rules(entry, &rules);
    let applied = json::rules(&rules[..trial.applied]);
    if args.plain.format == Format::Json {
        let stop = trial.stop.as_ref().map(json::stop);
        let mut answer =
            json!({"entry": entry.name(), "applied": applied, "forms": trial.forms, "stop": stop});
        if trial.are_bound {
            answer["bound"] = true.into();
        }
        return Ok(json::line(out, &answer)?);
    }
    let (chain, forms) = (
        names([entry.name()].into_iter().chain(applied)),
        trial.forms.join("\", \""),
    );
    writeln!(out, "`{chain}` gives \"{}\"", tame(&forms))?;
    match trial.stop {
        Some(stop) => writeln!(out, "{}", stop.rendered)?,
        None if trial.are_bound => writeln!(
            out,
            "every rule applies, but the result is a bound stem: it does not unify with `set words`"
        )?,
        None => writeln!(out, "every rule applies")?,
    }
    Ok(())
}
