//! Takes diagnostics; gives them with an editor's positions, and with the edits that they suggest.

use std::ops::Range;
use std::path::PathBuf;

use super::places::Places;
use super::text::Position;
use crate::source::{Diagnostic, Label, Lint};

#[derive(Clone, Debug)]
pub struct Note {
    pub is_error: bool,
    pub lint: Option<Lint>,
    /// With its notes and its help, each on a line.
    pub message: String,
    /// The main one first; none if it is about the whole grammar.
    pub spots: Vec<Spot>,
    /// An edit in the file of the main spot.
    pub fix: Option<Fix>,
}

#[derive(Clone, Debug)]
pub struct Spot {
    /// The identity of its file.
    pub path: PathBuf,
    pub range: Range<Position>,
    pub label: String,
}

#[derive(Clone, Debug)]
pub struct Fix {
    pub range: Range<Position>,
    pub old: String,
    pub new: String,
}

pub fn notes(diagnostics: &[Diagnostic], places: &mut Places) -> Vec<Note> {
    diagnostics.iter().map(|each| note(each, places)).collect()
}

fn note(diagnostic: &Diagnostic, places: &mut Places) -> Note {
    let mut lines = vec![diagnostic.message().to_owned()];
    let notes = diagnostic.notes().iter();
    lines.extend(notes.map(|note| format!("note: {note}")));
    lines.extend(diagnostic.help().map(|help| format!("help: {help}")));
    let labels = diagnostic.labels().iter();
    Note {
        is_error: diagnostic.is_error(),
        lint: diagnostic.lint(),
        message: lines.join("\n"),
        spots: labels.filter_map(|label| spot(label, places)).collect(),
        fix: fix(diagnostic, places),
    }
}

fn spot(label: &Label, places: &mut Places) -> Option<Spot> {
    let (file, extent) = places.of_label(label)?;
    Some(Spot {
        path: places.path(file).to_owned(),
        range: places.text(file).positions(extent.range()),
        label: label.message.clone(),
    })
}

fn fix(diagnostic: &Diagnostic, places: &mut Places) -> Option<Fix> {
    let (_, suggestion) = diagnostic.help()?.split_once("did you mean ")?;
    // A name stands in backquotes, and a stem in quotes.
    let quote = suggestion.chars().next().filter(|it| "`\"".contains(*it))?;
    let (new, _) = suggestion[1..].split_once(&format!("{quote}?"))?;
    let (file, extent) = places.of_label(diagnostic.labels().first()?)?;
    let text = places.text(file);
    let marked = &text.as_str()[extent.range()];
    let old = misspelt_part(marked, new, diagnostic.message())?;
    let start = extent.start() + (old.as_ptr().addr() - marked.as_ptr().addr());
    Some(Fix {
        range: text.positions(start..start + old.len()),
        old: old.to_owned(),
        new: new.to_owned(),
    })
}

/// A mark may hold more than the name: the `@` of a template, a folder and quotes, or a whole row.
fn misspelt_part<'m>(marked: &'m str, new: &str, message: &str) -> Option<&'m str> {
    let is_separator = |letter: char| {
        (letter.is_whitespace() || "\"@#/,;~{}()'".contains(letter)) && !new.contains(letter)
    };
    let words = marked.split(is_separator);
    // A dot separates the features of a path, but not a file from its extension.
    let parts = words.flat_map(|word| word.split(|letter| letter == '.' && !new.contains('.')));
    let (new, message) = (new.to_lowercase(), message.to_lowercase());
    let unlikeness = |part: &&str| {
        let part = part.to_lowercase();
        let is_named = message.contains(&format!("{part}`"));
        (!is_named, strsim::osa_distance(&part, &new))
    };
    parts.filter(|part| !part.is_empty()).min_by_key(unlikeness)
}
