//! Takes a grammar that has been read; gives the names in its word lists.
//!
//! Only the reader knows which cells of a table are descriptions, so tables are not scanned.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::document::Document;
use super::outline::{Class, Content, Mark, NameKind, Role};
use super::places::Places;
use crate::model::{Grammar, Name, Term};

pub struct Table {
    /// Its identity.
    pub path: PathBuf,
    pub document: Arc<Document>,
}

pub fn tables(grammar: &Grammar, places: &mut Places) -> Vec<Table> {
    let mut tables = Vec::from_iter(places.snapshots());
    tables.retain(|(_, snapshot)| snapshot.content == Content::Table);
    // A table that is read twice has two ids.
    let mut names = FxHashMap::from_iter(tables.iter().map(|(_, it)| (&it.path, Vec::new())));
    let paths = FxHashMap::from_iter(tables.iter().map(|(id, it)| (*id, &it.path)));
    let mut add = |name: Name, kind, role| {
        let path = paths.get(&name.span.file);
        if let Some(names) = path.and_then(|path| names.get_mut(path)) {
            let mark = Mark {
                extent: places.of_span(name.span),
                class: Class::Name(kind, role),
            };
            names.push((mark, grammar.text(name).to_owned()));
        }
    };
    let entries = grammar.entries.iter();
    for entry in entries.filter(|entry| paths.contains_key(&entry.name.span.file)) {
        add(entry.name, NameKind::Entry, Role::Defines);
        entry.body.walk(&mut |term| match term {
            Term::Type(name) => add(without_negation(*name, grammar), NameKind::Type, Role::Uses),
            Term::Features(values) => {
                for &name in values.iter().flat_map(|(path, _)| path) {
                    add(name, NameKind::Feature, Role::Uses);
                }
            }
            _ => {}
        });
    }
    let tables = tables.iter().filter_map(|(_, snapshot)| {
        let document = Document::table(Arc::clone(&snapshot.text), names.remove(&snapshot.path)?);
        Some(Table {
            path: snapshot.path.clone(),
            document: Arc::new(document),
        })
    });
    tables.collect()
}

/// `~nom` mentions `nom`.
fn without_negation(name: Name, grammar: &Grammar) -> Name {
    let mut negations = grammar.negations.iter();
    let found = negations.find(|(symbol, _)| *symbol == name.symbol);
    let symbol = found.map_or(name.symbol, |(_, negated)| negated.symbol);
    Name { symbol, ..name }
}
