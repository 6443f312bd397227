//! The readers: grammar files in, the grammar model out.
//!
//! Both languages share the handling of files and a cursor over tokens. The readers recurse as
//! deep as `limits::NESTING` allows.

mod cursor;
mod decode;
pub mod editing;
mod files;
mod lr;
mod reader;
pub mod repp;
mod root;
mod tdl;
#[cfg(test)]
mod testing;

use std::path::Path;

use crate::model::{Grammar, Term};
use crate::source::{Problem, Sources, Span};
use decode::{Content, Language};
use files::File;
use reader::Reader;

/// Reads an ACE config (`.tdl`), the folder of a DELPH-IN grammar, or else an `.lr` grammar, with all
/// the files that it names.
///
/// Gives a grammar despite errors, unless a file is missing or a limit is passed.
pub fn read(path: &Path, sources: &mut Sources, problems: &mut Vec<Problem>) -> Option<Grammar> {
    let path = root::first_file(path, sources)
        .map_err(|problem| problems.push(*problem))
        .ok()?;
    let mut reader = Reader::new(root::language(&path), sources, problems);
    let root = reader.load(&path, Span::NOWHERE, Content::Grammar)?;
    read_root(reader, root)
}

/// Like [`read`], with the text of the first file given.
pub fn read_text(
    name: &Path,
    text: &str,
    sources: &mut Sources,
    problems: &mut Vec<Problem>,
) -> Option<Grammar> {
    let mut reader = Reader::new(root::language(name), sources, problems);
    let root = reader.load_text(name, text)?;
    read_root(reader, root)
}

/// Reads one `.lr` description, which can use no templates. Its names are added to the grammar's.
pub fn read_description(
    text: &str,
    grammar: &mut Grammar,
    sources: &mut Sources,
    problems: &mut Vec<Problem>,
) -> Option<Term> {
    // Its strings have to be written as the grammar's are.
    let language = if grammar.settings.normal.composes() {
        Language::Lr
    } else {
        Language::Tdl
    };
    let mut reader = Reader::new(language, sources, problems);
    let file = reader.load_text(Path::new("<description>"), text)?;
    std::mem::swap(&mut grammar.symbols, &mut reader.symbols);
    std::mem::swap(&mut grammar.negations, &mut reader.negations);
    let term = lr::read_description(&mut reader, &file);
    (grammar.symbols, grammar.negations) = (reader.symbols, reader.negations);
    term
}

fn read_root(mut reader: Reader<'_>, root: File) -> Option<Grammar> {
    reader.enter(&root.path, Span::NOWHERE);
    if reader.language == Language::Tdl {
        tdl::read(reader, root)
    } else if let Some(problem) = root::lkb_script(&root) {
        reader.report(problem);
        None
    } else {
        lr::read(reader, &root)
    }
}
