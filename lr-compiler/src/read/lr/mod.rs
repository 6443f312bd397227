//! The `.lr` reader: takes a grammar's first file; gives the grammar model.
//!
//! All files are parsed before any name is looked up, so statements may come in any order.

mod description;
mod entries;
mod expand;
mod irregulars;
mod letters;
pub mod lexer;
mod pattern;
mod rules;
mod spelling;
mod statement;
mod table;
mod templates;
#[cfg(test)]
mod tests;
mod types;

use std::path::PathBuf;

use lr_runtime::internal::format::spelling::Normal;
use rustc_hash::{FxHashMap, FxHashSet};

use super::cursor::Cursor;
use super::decode::Content;
use super::files::{File, identity};
use super::reader::Reader;
use crate::model::{Grammar, InstanceDef, Symbol, Term};
use description::Parser;
use expand::Expander;
use spelling::Alphabet;
use statement::{Setting, Statement};
use templates::Templates;

pub fn read(mut reader: Reader<'_>, root: &File) -> Option<Grammar> {
    let mut grammar = reader.empty_grammar(["top", "list", "cons", "null"]);
    grammar.settings.closed_world = true;
    grammar.settings.merge_duplicates = true;
    let mut statements = Vec::new();
    parse(
        &mut reader,
        root,
        &mut statements,
        &mut FxHashSet::default(),
    );
    if reader.incomplete || reader.stopped() {
        return None;
    }
    // The terms are counted anew, with their templates filled in.
    reader.total_terms = 0;
    let unread = reader.broken.clone();
    let templates = Templates::gather(&mut reader, &statements, &unread);
    grammar.templates = statements
        .iter()
        .filter_map(|statement| match statement {
            Statement::Template(name, ..) => Some(name.symbol),
            _ => None,
        })
        .collect();
    grammar.types = types::gather(&mut reader, &statements, &templates, grammar.built_ins).into();
    let mut alphabet = Alphabet::gather(&mut reader, &statements, &unread);
    grammar.entries = entries::gather(&mut reader, &statements, &templates, &mut alphabet).into();
    let mut reported = rules::gather(
        &mut reader,
        &statements,
        &templates,
        &mut alphabet,
        &mut grammar,
    );
    (grammar.letter_sets, grammar.letter_maps) = (alphabet.sets, alphabet.maps);
    gather_instances_and_settings(&mut reader, &statements, &templates, &unread, &mut grammar);
    reported.extend(unread);
    grammar.irregulars = irregulars::gather(&mut reader, &statements, &grammar, reported);
    reader.finish(grammar)
}

pub fn read_description(reader: &mut Reader<'_>, file: &File) -> Option<Term> {
    let cursor = Cursor::over(file, lexer::next_token);
    let description = Parser { reader, cursor }.whole_description();
    let description = reader.accept(description)?;
    let place = file.span_of(&file.text);
    Expander::new(reader, &Templates::default(), place).expand(&description)
}

/// Adds the statements of a file, with those of its includes in their place.
fn parse(
    reader: &mut Reader<'_>,
    file: &File,
    statements: &mut Vec<Statement>,
    included: &mut FxHashSet<PathBuf>,
) {
    let cursor = Cursor::over(file, lexer::next_token);
    let mut parser = Parser { reader, cursor };
    while let Some(statement) = parser.next_statement() {
        let reader = &mut *parser.reader;
        match statement {
            Statement::Include(path, span) => {
                let path = reader.path_at(span, &path);
                if !reader.enter(&path, span) {
                    continue;
                }
                if included.insert(identity(&path))
                    && let Some(file) = reader.load(&path, span, Content::Grammar)
                {
                    parse(reader, &file, statements, included);
                }
                reader.leave();
            }
            Statement::Unread(names) => reader.broken.extend(names),
            Statement::Lints(level, lints) => {
                let levels = lints.into_iter().map(|lint| (lint, level));
                reader.lint_levels.extend(levels);
            }
            _ => statements.push(statement),
        }
    }
}

fn gather_instances_and_settings(
    reader: &mut Reader<'_>,
    statements: &[Statement],
    templates: &Templates<'_>,
    unread: &FxHashSet<Symbol>,
    grammar: &mut Grammar,
) {
    let mut instances = FxHashMap::default();
    let mut set = FxHashMap::default();
    let settings = &mut grammar.settings;
    for statement in statements {
        match statement {
            Statement::Instance { name, status, body } => {
                if reader.define("instance", *name, &mut instances)
                    && let Some(body) = Expander::new(reader, templates, name.span)
                        .expand_single("instance", *name, body)
                {
                    grammar.instances.add(InstanceDef {
                        name: *name,
                        status: status.map(|status| status.symbol),
                        is_dispensable: false,
                        body,
                    });
                }
            }
            Statement::Set(name, setting) if reader.define("setting", *name, &mut set) => {
                match setting {
                    Setting::FoldCase(false) => settings.normal = Normal::Composed,
                    Setting::FoldCase(true) => settings.normal = Normal::ComposedLower,
                    Setting::Words(body) => {
                        let body = Expander::new(reader, templates, name.span).expand(body);
                        settings.words = body.map(|body| (*name, body));
                    }
                    Setting::Index(path) => settings.index = Some(path.clone()),
                    Setting::Roots(names) => settings.roots = names.clone(),
                    Setting::DeletedDaughters(names) => settings.deleted_daughters = names.clone(),
                }
            }
            _ => {}
        }
    }
    for root in &settings.roots {
        let is_known = instances.contains_key(&root.symbol) || unread.contains(&root.symbol);
        if !is_known && !reader.stopped() {
            let known = instances.keys().copied();
            let help = "a root is defined by an `instance` statement";
            reader.report(reader.unknown("instance", *root, known, help));
        }
    }
}
