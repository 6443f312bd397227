//! The readers: grammar files in, the grammar model out.
//!
//! Both languages share the handling of files and a cursor over tokens. The readers recurse as
//! deep as `limits::NESTING` allows.

mod cursor;
mod decode;
mod files;
mod lr;
mod reader;
mod tdl;
#[cfg(test)]
mod testing;

use std::path::Path;

use crate::model::{Grammar, Term};
use crate::source::{Problem, Sources, Span};
use decode::Content;
use files::File;
use reader::Reader;

/// Reads an ACE config (`.tdl`) or else an `.lr` grammar, with all the files that it names.
///
/// Gives a grammar despite errors, unless a file is missing or a limit is passed.
pub fn read(path: &Path, sources: &mut Sources, problems: &mut Vec<Problem>) -> Option<Grammar> {
    let mut reader = Reader::new(sources, problems);
    let root = reader.load(path, Span::NOWHERE, Content::Grammar)?;
    read_root(reader, root)
}

/// Like [`read`], with the text of the first file given.
pub fn read_text(
    name: &Path,
    text: &str,
    sources: &mut Sources,
    problems: &mut Vec<Problem>,
) -> Option<Grammar> {
    let mut reader = Reader::new(sources, problems);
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
    let mut reader = Reader::new(sources, problems);
    let file = reader.load_text(Path::new("<description>"), text)?;
    std::mem::swap(&mut grammar.symbols, &mut reader.symbols);
    std::mem::swap(&mut grammar.negations, &mut reader.negations);
    let term = lr::read_description(&mut reader, &file);
    (grammar.symbols, grammar.negations) = (reader.symbols, reader.negations);
    term
}

fn read_root(mut reader: Reader<'_>, root: File) -> Option<Grammar> {
    reader.enter(&root.path, Span::NOWHERE);
    if files::has_extension(&root.path, "tdl") {
        tdl::read(reader, root)
    } else {
        lr::read(reader, &root)
    }
}
