//! Takes a lattice, gives a line of JSON.

use std::io::{self, Write};

use lr_runtime::{Firing, FiringItem, FlatNode};
use serde::Serialize;
use serde_json::{Value, json};

use super::report::{Report, stage_name};

#[derive(Serialize)]
struct Token<'a> {
    start: usize,
    end: usize,
    /// As in YY, both are -1 where they are not known.
    from: i128,
    to: i128,
    form: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    structure: Option<Vec<FlatNode<'a>>>,
}

#[derive(Serialize)]
struct Word<'a> {
    start: usize,
    end: usize,
    entry: &'a str,
    rules: &'a [&'a str],
    #[serde(skip_serializing_if = "Option::is_none")]
    structure: Option<&'a [FlatNode<'a>]>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    appends: &'a [[usize; 3]],
}

/// Adds an element to the array that `out` ends in.
fn push(out: &mut Vec<u8>, element: &impl Serialize) -> io::Result<()> {
    if out.last() != Some(&b'[') {
        out.push(b',');
    }
    Ok(serde_json::to_writer(out, element)?)
}

pub fn write(out: &mut Vec<u8>, report: &mut Report) -> io::Result<()> {
    let (lattice, view) = (report.lattice, report.view);
    write!(out, r#"{{"tokens":["#)?;
    for token in lattice.tokens() {
        let characters = token.characters();
        let (from, to) = characters.map_or((-1, -1), |it| (it.start as i128, it.end as i128));
        let structure = token.structure().filter(|_| view.structures);
        let token = Token {
            start: token.vertices().start,
            end: token.vertices().end,
            from,
            to,
            form: token.form(),
            structure: structure.map(|structure| structure.to_flat().nodes),
        };
        push(out, &token)?;
    }
    write!(out, r#"],"words":["#)?;
    for entry in lattice.entries() {
        let name = entry.delayed().entry().name();
        report.words(entry, |word, rules| {
            let flat = view.structures.then(|| word.structure().to_flat());
            let word = Word {
                start: entry.vertices().start,
                end: entry.vertices().end,
                entry: name,
                rules,
                structure: flat.as_ref().map(|flat| &flat.nodes[..]),
                appends: flat.as_ref().map_or(&[], |flat| &flat.appends),
            };
            push(out, &word)
        })?;
    }
    if view.explains {
        write!(out, r#"],"fired":["#)?;
        for each in lattice.firings() {
            push(out, &firing(report, each))?;
        }
    }
    writeln!(out, r#"],"truncated":{}}}"#, report.cut.is_some())
}

fn firing<'l>(report: &Report<'_, 'l>, firing: &Firing<'l>) -> Value {
    let labels = |items: &[FiringItem]| Value::from_iter(items.iter().map(|it| &it.label[..]));
    let changes = |output| crate::json::changes(&report.changes(firing, output));
    json!({
        "stage": stage_name(firing.stage),
        "rule": firing.rule,
        "inputs": labels(&firing.inputs),
        "context": labels(&firing.context),
        "outputs": labels(&firing.outputs),
        "changes": Value::from_iter((0..firing.outputs.len()).map(changes)),
    })
}

pub fn write_refusal(out: &mut Vec<u8>, message: &str) -> io::Result<()> {
    let refusal = json!({"tokens": [], "words": [], "truncated": true, "error": message});
    crate::json::line(out, &refusal)
}
