//! `lr paradigm`. Takes a stem and some paths, gives a table of forms for each entry of that stem.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::io::{self, Write};

use lr_runtime::{Entry, Feature, Structure, Type, Word};
use serde_json::json;

use super::expand::{Cuts, bounds};
use crate::analyses::Analyses;
use crate::args::{MatrixFormat, Paradigm, Settings};
use crate::failure::Outcome;
use crate::matrix::latex;
use crate::terminal::{self, NAME, TYPE, padding, paint};
use crate::{grammar, json};

/// For each path a word's value, after the place of its type in the grammar. `None` where the word
/// lacks the path.
type Heading = Vec<Option<(usize, String)>>;

struct Table<'l> {
    entry: Entry<'l>,
    rows: Vec<Heading>,
    columns: Vec<Heading>,
    /// By row and then by column.
    cells: Vec<Vec<Vec<String>>>,
}

pub fn run(args: &Paradigm, settings: &Settings, out: &mut dyn Write) -> Outcome {
    let need = args
        .description
        .as_ref()
        .map_or(grammar::Need::Words, |_| grammar::Need::Steps);
    let grammar = grammar::load(&args.source.grammar, settings, need)?;
    let lexicon = grammar.lexicon;
    let paths = |texts: &[String]| {
        texts
            .iter()
            .map(|text| grammar::path(lexicon, text))
            .collect::<Outcome<Vec<_>>>()
    };
    let axes = [paths(&args.rows)?, paths(&args.columns)?];
    let wanted = match &args.description {
        Some(text) => grammar.inspector().describe(text)?,
        None => vec![lexicon.top()],
    };
    let places: HashMap<Type, usize> = lexicon.types().zip(0..).collect();
    let mut cuts = Cuts::default();
    for (index, entry) in grammar::entries_with_stem(lexicon, &args.stem)?
        .into_iter()
        .enumerate()
    {
        let mut words = Analyses::new(
            wanted.iter().map(|each| entry.words().matching(each)),
            bounds(&args.limits),
        );
        let table = Table::new(entry, &mut words, &axes, &places);
        cuts.add(entry.name(), words.cut());
        if index > 0 && args.format != MatrixFormat::Json {
            writeln!(out)?;
        }
        match args.format {
            MatrixFormat::Text => table.write_text(out)?,
            MatrixFormat::Latex => table.write_latex(out)?,
            MatrixFormat::Json => table.write_json(out, words.cut().is_some())?,
        }
    }
    out.flush()?;
    cuts.tell();
    Ok(())
}

fn heading<'l>(
    word: &Structure<'l>,
    paths: &[Vec<Feature<'l>>],
    places: &HashMap<Type<'l>, usize>,
) -> Heading {
    let value = |path: &Vec<Feature<'l>>| {
        let (part, node) = word.part(path).zip(word.get(path))?;
        let text = match node.text() {
            Some(text) => text.to_owned(),
            None if part == node.ty().structure() => node.ty().name().to_owned(),
            None => part.to_string(),
        };
        Some((places[&node.ty()], text))
    };
    paths.iter().map(value).collect()
}

fn title(heading: &Heading) -> String {
    let values = heading
        .iter()
        .map(|value| value.as_ref().map_or("(none)", |value| &value.1));
    Vec::from_iter(values).join(" ")
}

impl<'l> Table<'l> {
    fn new(
        entry: Entry<'l>,
        words: impl Iterator<Item = Word<'l>>,
        axes: &[Vec<Vec<Feature<'l>>>; 2],
        places: &HashMap<Type<'l>, usize>,
    ) -> Self {
        let mut forms = BTreeMap::<[Heading; 2], Vec<String>>::new();
        for word in words {
            let cell = forms
                .entry(
                    axes.each_ref()
                        .map(|paths| heading(word.structure(), paths, places)),
                )
                .or_default();
            if !cell.iter().any(|form| form == word.form()) {
                cell.push(word.form().to_owned());
            }
        }
        let [rows, columns] = [0, 1].map(|axis| {
            Vec::from_iter(BTreeSet::from_iter(
                forms.keys().map(|key| key[axis].clone()),
            ))
        });
        let mut row = |row: &Heading| {
            columns
                .iter()
                .map(|column| {
                    forms
                        .remove(&[row.clone(), column.clone()])
                        .unwrap_or_default()
                })
                .collect()
        };
        let cells = rows.iter().map(&mut row).collect();
        Table {
            entry,
            rows,
            columns,
            cells,
        }
    }

    /// The line of column headings, and then a line for each row.
    fn lines(&self) -> Vec<Vec<String>> {
        let first = [self.entry.name().to_owned()]
            .into_iter()
            .chain(self.columns.iter().map(title));
        let line = |(row, cells): (&Heading, &Vec<Vec<String>>)| {
            let cells = cells.iter().map(|forms| {
                if forms.is_empty() {
                    "-".to_owned()
                } else {
                    forms.join(", ")
                }
            });
            [title(row)].into_iter().chain(cells).collect()
        };
        [first.collect()]
            .into_iter()
            .chain(self.rows.iter().zip(&self.cells).map(line))
            .collect()
    }

    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let lines = self.lines();
        let width = |column: usize| {
            lines
                .iter()
                .map(|line| terminal::width(&line[column]))
                .max()
                .unwrap_or(0)
        };
        let widths: Vec<usize> = (0..=self.columns.len()).map(width).collect();
        for (row, line) in lines.iter().enumerate() {
            let cell = |(column, text): (usize, &String)| {
                let style = match (row, column) {
                    (0, 0) => NAME,
                    (0, _) | (_, 0) => TYPE,
                    _ => anstyle::Style::new(),
                };
                paint(style, text) + &padding(text, widths[column] + 2)
            };
            writeln!(
                out,
                "{}",
                String::from_iter(line.iter().enumerate().map(cell)).trim_end()
            )?;
        }
        Ok(())
    }

    fn write_latex(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(
            out,
            r"\begin{{tabular}}{{l|{}}}",
            "l".repeat(self.columns.len())
        )?;
        for (row, line) in self.lines().iter().enumerate() {
            // In braces, a cell that starts with `[` or `*` is no argument of the line break before it.
            let cells: Vec<String> = line
                .iter()
                .map(|text| format!("{{{}}}", latex::escape(text)))
                .collect();
            writeln!(
                out,
                r"{} \\{}",
                cells.join(" & "),
                if row == 0 { r" \hline" } else { "" }
            )?;
        }
        writeln!(out, r"\end{{tabular}}")
    }

    fn write_json(&self, out: &mut dyn Write, truncated: bool) -> io::Result<()> {
        let values = |heading: &Heading| {
            Vec::from_iter(
                heading
                    .iter()
                    .map(|value| value.as_ref().map(|value| value.1.clone())),
            )
        };
        let [rows, columns] =
            [&self.rows, &self.columns].map(|headings| Vec::from_iter(headings.iter().map(values)));
        let (entry, stem) = (self.entry.name(), self.entry.stem());
        json::line(
            out,
            &json!({"entry": entry, "stem": stem, "rows": rows, "columns": columns, "cells": self.cells, "truncated": truncated}),
        )
    }
}
