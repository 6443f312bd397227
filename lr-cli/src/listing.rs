//! Takes the call's view, gives the words that it selects and each one's analysis as it is shown.

use std::io::{self, Write};

use lr_compiler::inspect::{self, Change, ListTypes, Nodes};
use lr_runtime::{DelayedEntry, Entry, Feature, FlatNode, Rule, Structure, Word, Words};
use serde::Serialize;
use serde_json::{Value, json};

use crate::args::{MatrixFormat, View};
use crate::failure::Outcome;
use crate::grammar::{Loaded, Need};
use crate::matrix::{Matrices, latex, text};
use crate::terminal::{self, NAME, padding, paint, tame};
use crate::{grammar, json};

pub struct Listing<'l> {
    grammar: Loaded,
    view: &'l View,
    path: Vec<Feature<'l>>,
    /// The alternatives of `--where`.
    wanted: Option<Vec<Structure<'l>>>,
}

#[derive(Serialize)]
struct Analysis<'a> {
    entry: &'a str,
    rules: Vec<&'a str>,
    form: &'a str,
    /// Null where the word lacks the path that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    structure: Option<Option<&'a [FlatNode<'a>]>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    appends: &'a [[usize; 3]],
    #[serde(skip_serializing_if = "Option::is_none")]
    changes: Option<Value>,
}

impl<'l> Listing<'l> {
    pub fn need(view: &View) -> Need {
        if view.description.is_some() || view.changes {
            Need::Steps
        } else {
            Need::Words
        }
    }

    pub fn new(grammar: Loaded, view: &'l View) -> Outcome<Self> {
        let description = view.description.as_ref();
        Ok(Listing {
            grammar,
            view,
            path: grammar::path(grammar.lexicon, view.path.as_deref().unwrap_or(""))?,
            wanted: description
                .map(|text| grammar.inspector().describe(text))
                .transpose()?,
        })
    }

    pub fn of_entry(&self, entry: Entry<'l>) -> Vec<Words<'l>> {
        match &self.wanted {
            Some(wanted) => wanted
                .iter()
                .map(|each| entry.words().matching(each))
                .collect(),
            None => vec![entry.words()],
        }
    }

    /// The entry is constrained before any rule runs, which ends many an endless search.
    pub fn of_delayed(&self, entry: &DelayedEntry<'l>) -> Vec<Words<'l>> {
        match &self.wanted {
            Some(wanted) => wanted
                .iter()
                .filter_map(|each| Some(entry.constrain(each)?.words()))
                .collect(),
            None => vec![entry.words()],
        }
    }

    /// JSON comes without a line end.
    pub fn write(&self, out: &mut dyn Write, word: &Word<'l>) -> io::Result<()> {
        let view = self.view;
        let is_implied =
            !view.changes && (view.path.is_some() || view.format == MatrixFormat::Latex);
        let part = (view.structures || is_implied).then(|| self.part(word.structure()));
        let changes = view.changes.then(|| self.changes(word));
        if view.format == MatrixFormat::Json {
            let step = |(rule, changes): &(Rule, Vec<Change>)| json!({"rule": rule.name(), "values": json::changes(changes)});
            let analysis = Analysis {
                entry: word.entry().name(),
                rules: json::rules(&word.rules()),
                form: word.form(),
                structure: part
                    .as_ref()
                    .map(|part| part.as_ref().map(|part| &part.nodes[..])),
                appends: part
                    .iter()
                    .flatten()
                    .next()
                    .map_or(&[], |part| &part.appends),
                changes: changes.map(|changes| changes.iter().map(step).collect()),
            };
            return Ok(serde_json::to_writer(out, &analysis)?);
        }
        let lead = self.comment();
        writeln!(out, "{lead}{}", heading(word))?;
        for (rule, changes) in changes.iter().flatten() {
            let idle = if changes.is_empty() {
                " (no change)"
            } else {
                ""
            };
            writeln!(out, "{lead}  {}:{idle}", tame(rule.name()))?;
            write_changes(out, &format!("{lead}    "), changes)?;
        }
        let lists = ListTypes::of(self.grammar.lexicon);
        match part {
            None => Ok(()),
            Some(None) => writeln!(out, "{lead}  (no such path)"),
            Some(Some(part)) if view.format == MatrixFormat::Latex => {
                latex::write(out, &part, lists)
            }
            Some(Some(part)) => text::write(out, &Matrices::new(&part, lists)),
        }
    }

    /// What starts a line that is no matrix.
    pub fn comment(&self) -> &'static str {
        if self.view.format == MatrixFormat::Latex {
            "% "
        } else {
            ""
        }
    }

    fn part(&self, structure: &Structure<'l>) -> Option<Nodes<'l>> {
        if self.path.is_empty() {
            return Some(Nodes::whole(structure));
        }
        structure.part(&self.path).as_ref().map(Nodes::whole)
    }

    fn changes(&self, word: &Word<'l>) -> Vec<(Rule<'l>, Vec<Change>)> {
        let derivation = self.grammar.inspector().derivation(word);
        let parts: Vec<_> = derivation
            .iter()
            .map(|structure| self.part(structure))
            .collect();
        let compare = |pair: &[Option<Nodes>]| match pair {
            [Some(before), Some(after)] => {
                inspect::changes(before, after, ListTypes::of(self.grammar.lexicon))
            }
            [None, None] => Vec::new(),
            _ => {
                let [before, after] =
                    [0, 1].map(|side| pair[side].as_ref().map(|part| part.title(0)));
                vec![Change {
                    path: String::new(),
                    before,
                    after,
                }]
            }
        };
        word.rules()
            .into_iter()
            .zip(parts.windows(2).map(compare))
            .collect()
    }
}

/// The form, a tab, the entry and the rules.
pub fn heading(word: &Word) -> String {
    let names = [word.entry().name()]
        .into_iter()
        .chain(json::rules(&word.rules()));
    format!("{}\t{}", paint(NAME, word.form()), terminal::names(names))
}

pub fn write_changes(out: &mut dyn Write, lead: &str, changes: &[Change]) -> io::Result<()> {
    let widths = changes
        .iter()
        .map(|change| terminal::width(shown_path(&change.path)));
    let columns = widths.max().unwrap_or(0) + 2;
    for change in changes {
        let path = shown_path(&change.path);
        let [before, after] =
            [&change.before, &change.after].map(|value| tame(value.as_deref().unwrap_or("(none)")));
        writeln!(
            out,
            "{lead}{}{}{before} → {after}",
            tame(path),
            padding(path, columns)
        )?;
    }
    Ok(())
}

pub fn shown_path(path: &str) -> &str {
    if path.is_empty() { "(root)" } else { path }
}
