//! `lr report`. Takes a grammar, gives one HTML file that needs nothing else.
//!
//! All that comes from the grammar is in one block of compressed JSON, in base64, so none of it
//! can be taken for markup. The page's scripts, in `report/src`, draw from it on demand.

mod data;

use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::Compression;
use flate2::write::GzEncoder;
use lr_compiler::inspect::{Automaton, Class, Inspector};
use serde_json::{Value, json};

use crate::args::{Report, ReportFormat, Settings};
use crate::failure::Outcome;
use crate::{grammar, json, terminal};

const PAGE: &str = include_str!("../../report/src/page.html");
const STYLE: &str = include_str!("../../report/src/style.css");
/// Each after those that it imports.
const MODULES: [&str; 7] = [
    include_str!("../../report/src/dom.js"),
    include_str!("../../report/src/data.js"),
    include_str!("../../report/src/matrix.js"),
    include_str!("../../report/src/automaton.js"),
    include_str!("../../report/src/pages.js"),
    include_str!("../../report/src/sidebar.js"),
    include_str!("../../report/src/main.js"),
];

pub fn run(args: &Report, settings: &Settings, out: &mut dyn Write) -> Outcome {
    let inspector = grammar::open(&args.source.grammar, settings)?;
    terminal::progress("writing the report");
    let text = match args.format {
        ReportFormat::Html => page(&data::gather(inspector, &args.source.grammar))?,
        ReportFormat::Json => format!("{}\n", classes(inspector)),
    };
    terminal::clear_progress();
    match &args.output {
        Some(path) => grammar::write_beside(inspector, path, text.as_bytes()),
        None => Ok(out.write_all(text.as_bytes())?),
    }
}

fn page(data: &Value) -> io::Result<String> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(data.to_string().as_bytes())?;
    let page = PAGE
        .replace("/* style */", STYLE)
        .replace("/* script */", &script());
    Ok(page.replace("<!-- data -->", &STANDARD.encode(encoder.finish()?)))
}

/// The modules as one: in a single scope they have no need of their imports.
fn script() -> String {
    let lines = MODULES.iter().flat_map(|module| module.lines());
    lines
        .filter(|line| !line.starts_with("import "))
        .collect::<Vec<_>>()
        .join("\n")
}

fn classes(inspector: Inspector) -> Value {
    let class = |(class, number): (&Class, usize)| {
        let entries: Value = class.entries.iter().map(|entry| entry.name()).collect();
        json!({"number": number, "start": class.start, "entries": entries})
    };
    let states = 0..inspector.state_count();
    let automaton = Automaton {
        transitions: states
            .clone()
            .flat_map(|state| inspector.transitions(state))
            .collect(),
        states: states.collect(),
        left_out: 0,
    };
    let classes: Value = inspector.classes().iter().zip(1..).map(class).collect();
    json!({"classes": classes, "automaton": json::automaton(&automaton)})
}
