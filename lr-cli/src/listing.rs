//! Takes a word, gives its analysis as the call wants it shown.

use std::io::Write;

use lr_runtime::{FlatNode, Word};
use serde::Serialize;

use crate::args::{Format, View};
use crate::failure::Outcome;
use crate::terminal::{NAME, paint, tame};

#[derive(Serialize)]
struct Analysis<'a> {
    entry: &'a str,
    rules: Vec<&'a str>,
    form: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    structure: Option<Vec<FlatNode<'a>>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    appends: Vec<[usize; 3]>,
}

/// JSON comes without a line end.
pub fn write(out: &mut dyn Write, word: &Word, view: &View) -> Outcome {
    let rules: Vec<_> = word.rules().iter().map(|rule| rule.name()).collect();
    if view.format == Format::Json {
        let flat = view.structures.then(|| word.structure().to_flat());
        let (structure, appends) = flat.map(|flat| (flat.nodes, flat.appends)).unzip();
        let analysis = Analysis {
            entry: word.entry().name(),
            rules,
            form: word.form(),
            structure,
            appends: appends.unwrap_or_default(),
        };
        return Ok(serde_json::to_writer(out, &analysis).map_err(std::io::Error::from)?);
    }
    write!(
        out,
        "{}\t{}",
        paint(NAME, word.form()),
        tame(word.entry().name())
    )?;
    for rule in rules {
        write!(out, " {}", tame(rule))?;
    }
    writeln!(out)?;
    if view.structures {
        writeln!(out, "{:#}", word.structure())?;
    }
    Ok(())
}
