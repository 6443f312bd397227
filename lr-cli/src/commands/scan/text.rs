//! Takes a lattice, gives its tokens with their words for people to read.

use std::collections::BTreeMap;
use std::io::{self, Write};

use lr_compiler::inspect::Nodes;
use lr_runtime::{Firing, FiringItem, Lattice, ScannedEntry, Stage};

use super::report::{Report, stage_name};
use crate::args::InputFormat;
use crate::listing::write_changes;
use crate::matrix::{self, Matrices};
use crate::terminal::{self, NAME, TYPE, padding, paint, tame};

/// Of a line that has not been scanned, only so many letters are shown.
const SHOWN_LETTERS: usize = 60;

/// What lies between two vertices.
#[derive(Default)]
struct Stretch<'a, 'l> {
    forms: Vec<String>,
    entries: Vec<&'a ScannedEntry<'l>>,
}

fn stretches<'a, 'l>(lattice: &'a Lattice<'l>) -> BTreeMap<(usize, usize), Stretch<'a, 'l>> {
    let mut all = BTreeMap::<_, Stretch>::new();
    for token in lattice.tokens() {
        let vertices = token.vertices();
        let forms = &mut all.entry((vertices.start, vertices.end)).or_default().forms;
        if !forms.iter().any(|form| form == token.form()) {
            forms.push(token.form().to_owned());
        }
    }
    for entry in lattice.entries() {
        let vertices = entry.vertices();
        let stretch = all.entry((vertices.start, vertices.end)).or_default();
        if stretch.forms.is_empty() {
            stretch.forms.push(entry.delayed().form().into_owned());
        }
        stretch.entries.push(entry);
    }
    all
}

pub fn write(
    out: &mut Vec<u8>,
    line: &[u8],
    input: InputFormat,
    report: &mut Report,
) -> io::Result<()> {
    let (lattice, view) = (report.lattice, report.view);
    let sentence = match input {
        InputFormat::Text => String::from_utf8_lossy(line).into_owned(),
        InputFormat::Yy => first_path(lattice),
    };
    writeln!(out, "{}", paint(NAME, &sentence))?;
    for firing in lattice.firings() {
        write_firing(out, report, firing)?;
    }
    let columns = 2 * lattice.end().to_string().len() + 3;
    for ((start, end), stretch) in stretches(lattice) {
        let (place, forms) = (format!("{start}-{end}"), stretch.forms.join(" | "));
        writeln!(
            out,
            "  {place}{}{}",
            padding(&place, columns),
            paint(NAME, &forms)
        )?;
        let (lead, length) = (" ".repeat(columns + 4), out.len());
        for entry in stretch.entries {
            report.words(entry, |word, rules| {
                let names = [word.entry().name()]
                    .into_iter()
                    .chain(rules.iter().copied());
                writeln!(out, "{lead}{}", terminal::names(names))?;
                if view.structures {
                    let nodes = Nodes::whole(word.structure());
                    matrix::text::write(out, &Matrices::new(&nodes, view.lists))?;
                }
                Ok(())
            })?;
        }
        if out.len() == length {
            writeln!(out, "{lead}(no word)")?;
        }
    }
    writeln!(out)
}

/// The forms along one way through the tokens.
fn first_path(lattice: &Lattice) -> String {
    let (mut forms, mut end) = (Vec::new(), 0);
    for token in lattice.tokens() {
        if token.vertices().start >= end {
            forms.push(token.form());
            end = token.vertices().end;
        }
    }
    forms.join(" ")
}

fn write_firing<'l>(
    out: &mut Vec<u8>,
    report: &Report<'_, 'l>,
    firing: &Firing<'l>,
) -> io::Result<()> {
    let labels = |items: &[FiringItem]| {
        let labels = Vec::from_iter(items.iter().map(|item| &item.label[..]));
        tame(&labels.join(", ")).into_owned()
    };
    let [inputs, context, outputs] = [&firing.inputs, &firing.context, &firing.outputs];
    let mut what = match (firing.stage, &inputs[..], &outputs[..]) {
        (Stage::Tokenizer, ..) => format!("|{}|", labels(outputs)),
        (_, [], _) => format!("adds {}", labels(outputs)),
        (_, _, []) => format!("removes {}", labels(inputs)),
        _ => format!("{} → {}", labels(inputs), labels(outputs)),
    };
    if !context.is_empty() {
        what = format!("{what}, given {}", labels(context));
    }
    let (stage, rule) = (stage_name(firing.stage), paint(TYPE, &firing.rule));
    writeln!(out, "  {stage} {rule}: {what}")?;
    for output in 0..outputs.len() {
        let lead = match outputs.len() {
            1 => "      ".to_owned(),
            _ => format!("      O{} ", output + 1),
        };
        write_changes(out, &lead, &report.changes(firing, output))?;
    }
    Ok(())
}

pub fn write_refusal(out: &mut Vec<u8>, line: &[u8]) -> io::Result<()> {
    let line = String::from_utf8_lossy(line);
    let mut letters = line.chars();
    let start = String::from_iter(letters.by_ref().take(SHOWN_LETTERS));
    let rest = letters.next().map_or("", |_| "…");
    writeln!(out, "{}{rest}\n  (not scanned)\n", paint(NAME, &start))
}
