//! Takes a compiled grammar, gives what the `lr` command shows of the compiler's insides, as
//! plain data. It changes freely between versions.

mod attempts;
mod automata;
mod changes;
mod description;
mod entry;
mod nodes;
#[cfg(test)]
mod paper_figures;
mod replay;
mod rule;
mod size;
mod stop;

use std::path::{Path, PathBuf};

use lr_runtime::raw::image::Image;
use lr_runtime::raw::signature::Signature;
use lr_runtime::raw::{self, cell::NONE};
use lr_runtime::{Lexicon, Rule};

use crate::Compiled;
use crate::describe::clash::value_text;
use crate::describe::origin::Value;
use crate::pipeline::Compilation;
use crate::source::Span;

pub use attempts::{Attempt, Attempts};
pub use automata::{Automaton, Class, Transition};
pub use changes::{Change, changes};
pub use entry::{Lifted, Lifts};
pub use nodes::{ListTypes, Nodes};
pub use rule::{Alternative, RuleFacts, Transfer};
pub use size::{Counts, Expansion, Sizes};
pub use stop::{Stop, Trial, WrittenValue};

#[derive(Clone, Copy)]
pub struct Inspector<'l> {
    compiled: &'l Compiled,
    compilation: &'l Compilation,
    image: &'l Image<'l>,
    signature: &'l Signature<'l>,
    pub lexicon: &'l Lexicon<'l>,
}

/// Where something is written.
#[derive(Clone, Debug)]
pub struct Place {
    pub file: PathBuf,
    pub line: usize,
    pub column: usize,
}

impl<'l> Inspector<'l> {
    /// `lexicon` is that of `compiled`.
    pub fn new(compiled: &'l Compiled, lexicon: &'l Lexicon<'l>) -> Self {
        let image = raw::image_of(lexicon);
        Inspector {
            compiled,
            compilation: &compiled.compilation,
            image,
            signature: &image.signature,
            lexicon,
        }
    }

    /// Whether the grammar was read from this file, among others.
    pub fn has_read(self, path: &Path) -> bool {
        let mut read = self.compiled.sources.files.iter();
        path.canonicalize().is_ok_and(|path| {
            read.any(|file| file.path.canonicalize().is_ok_and(|other| other == path))
        })
    }

    pub fn list_types(self) -> ListTypes<'l> {
        let (types, lists) = (&self.compilation.types, self.signature.built_ins);
        let name = |ty| if ty == NONE { "" } else { types.name(ty) };
        ListTypes {
            list: name(lists.list),
            cons: name(lists.cons),
            null: name(lists.null),
        }
    }

    /// For a meet that the compiler added, the written types that it is the meet of. Unlike its
    /// name, that does not depend on the rest of the grammar.
    pub fn meet_of(self, name: &str) -> Option<String> {
        let types = &self.compilation.types;
        let ty = types.names.iter().position(|each| each == name)?;
        types.definitions[ty].is_none().then(|| {
            let text = value_text(self.compilation.scope(), &Value::Type(ty as u32));
            let mut names: Vec<_> = text.trim_matches('`').split(" & ").collect();
            names.sort_unstable();
            names.join(" & ")
        })
    }

    fn rule(self, id: u32) -> Rule<'l> {
        raw::rule_at(self.lexicon, id)
    }

    fn place(self, span: Span) -> Option<Place> {
        let file = self.compiled.sources.file(span)?;
        let position = file.position(span.start);
        Some(Place {
            file: file.path.clone(),
            line: position.line,
            column: position.column,
        })
    }
}
