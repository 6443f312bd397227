//! `lr explain entry`. Takes an entry, gives its class, its automaton and its lifted structures.

use std::io::{self, Write};

use lr_compiler::inspect::{Class, Inspector, Lifted, Lifts};
use serde_json::{Value, json};

use super::{automaton, write_shared, write_title};
use crate::args::{ExplainEntry, GraphFormat, Settings};
use crate::failure::{Failure, Outcome};
use crate::matrix::{Matrices, text};
use crate::terminal::{counted, names, tame};
use crate::{grammar, json};

const MOST_MEMBERS: usize = 8;

pub fn run(args: &ExplainEntry, settings: &Settings, out: &mut dyn Write) -> Outcome {
    let inspector = grammar::open(&args.drawn.source.grammar, settings)?;
    let entry = grammar::entry(inspector.lexicon, &args.entry)?;
    let mut classes = (1..).zip(inspector.classes());
    let (number, class): (usize, _) = classes
        .find(|(_, class)| class.entries.contains(&entry))
        .expect("every entry has a class");
    let automaton = inspector.automaton_from(class.start, args.max_states.get());
    if args.drawn.format == GraphFormat::Dot {
        return Ok(automaton::write_dot(out, &automaton)?);
    }
    let lifts = inspector.lifts(entry, args.form.as_deref(), args.max_forms);
    if let Some(form) = args
        .form
        .as_ref()
        .filter(|_| lifts.shown.len() + lifts.left_out == 0)
    {
        return Err(Failure::Input(format!(
            "\"{form}\" is not among the forms of `{entry}` that can be lifted"
        )));
    }
    let bases: Vec<_> = entry
        .structures()
        .map(|base| inspector.brief(&base))
        .collect();
    let place = inspector.entry_place(entry);
    if args.drawn.format == GraphFormat::Json {
        let members: Value = class.entries.iter().map(|member| member.name()).collect();
        let all = json!({
            "entry": entry.name(),
            "stem": entry.stem(),
            "place": json::place(place.as_ref()),
            "structures": bases.iter().map(json::nodes).collect::<Value>(),
            "class": {"number": number, "entries": members},
            "automaton": json::automaton(&automaton),
            "lifted": lifts.shown.iter().map(to_json).collect::<Value>(),
            "forms_left_out": lifts.left_out,
        });
        return Ok(json::line(out, &all)?);
    }
    write_title(out, "entry", entry.name(), place.as_ref())?;
    for (index, base) in bases.iter().enumerate() {
        if index > 0 {
            writeln!(out, "or")?;
        }
        text::write(out, &Matrices::new(base, inspector.list_types()))?;
    }
    write_class(out, number, &class)?;
    automaton::write_text(out, &automaton)?;
    Ok(write_lifts(out, inspector, &lifts)?)
}

fn to_json(lifted: &Lifted) -> Value {
    json!({
        "form": lifted.form,
        "spelling_rules": json::rules(&lifted.rules),
        "structure": json::nodes(&lifted.structure),
        "shared": lifted.shared,
    })
}

fn write_class(out: &mut dyn Write, number: usize, class: &Class) -> io::Result<()> {
    let members = names(class.entries.iter().take(MOST_MEMBERS));
    let more = if class.entries.len() > MOST_MEMBERS {
        " …"
    } else {
        ""
    };
    let count = counted(class.entries.len(), "entry", "entries");
    writeln!(out, "class {number}, with {count}: {members}{more}")?;
    writeln!(out, "automaton, from q{}:", class.start)
}

fn write_lifts(out: &mut dyn Write, inspector: Inspector, lifts: &Lifts) -> io::Result<()> {
    for lifted in &lifts.shown {
        let rules = if lifted.rules.is_empty() {
            String::new()
        } else {
            format!(" ({})", names(&lifted.rules))
        };
        writeln!(out, "lifted for \"{}\"{rules}:", tame(&lifted.form))?;
        text::write(
            out,
            &Matrices::new(&lifted.structure, inspector.list_types()),
        )?;
        write_shared(out, "shared with the base entry", &lifted.shared)?;
    }
    if lifts.left_out > 0 {
        let forms = counted(lifts.left_out, "further form", "further forms");
        writeln!(out, "({forms}; see --max-forms and --form)")?;
    }
    Ok(())
}
