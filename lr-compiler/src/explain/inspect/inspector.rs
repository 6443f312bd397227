//! The way into a compiled grammar.

use std::path::{Path, PathBuf};

use lr_runtime::internal::format::image::Image;
use lr_runtime::internal::format::signature::Signature;
use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::{RuleId, ShapeId};
use lr_runtime::{Entry, Lexicon, Rule, internal};

use crate::emit::Compilation;
use crate::source::{Sources, Span};
use crate::typing::Value;
use crate::typing::clash::value_text;

/// The names of the list types; empty if the grammar has no lists.
#[derive(Clone, Copy, Debug, Default)]
pub struct ListTypes<'l> {
    pub list: &'l str,
    pub cons: &'l str,
    pub null: &'l str,
}

impl<'l> ListTypes<'l> {
    pub fn of(lexicon: &'l Lexicon<'l>) -> Self {
        let image = internal::image_of(lexicon);
        let name = |ty| image.names.types.get(ty);
        image
            .signature
            .lists()
            .map_or_else(ListTypes::default, |lists| ListTypes {
                list: name(lists.list),
                cons: name(lists.cons),
                null: name(lists.null),
            })
    }
}

#[derive(Clone, Copy)]
pub struct Inspector<'l> {
    pub(super) sources: &'l Sources,
    pub(super) compilation: &'l Compilation,
    pub(super) image: &'l Image<'l>,
    /// The compiler's own, in which no constraint is packed.
    pub(super) signature: Signature<'l>,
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
    pub(crate) fn new(
        compilation: &'l Compilation,
        sources: &'l Sources,
        lexicon: &'l Lexicon<'l>,
    ) -> Self {
        let image = internal::image_of(lexicon);
        Inspector {
            sources,
            compilation,
            image,
            signature: compilation.types.signature(),
            lexicon,
        }
    }

    /// Whether the grammar was read from this file, among others.
    pub fn has_read(self, path: &Path) -> bool {
        let mut read = self.sources.files.iter();
        path.canonicalize().is_ok_and(|path| {
            read.any(|file| file.path.canonicalize().is_ok_and(|other| other == path))
        })
    }

    pub fn list_types(self) -> ListTypes<'l> {
        ListTypes::of(self.lexicon)
    }

    /// For a meet that the compiler added, the written types that it is the meet of. Unlike its
    /// name, that does not depend on the rest of the grammar.
    pub fn meet_of(self, name: &str) -> Option<String> {
        let types = &self.compilation.types;
        let ty = self.image.names.types.find(name)?;
        types.definitions[ty].is_none().then(|| {
            let text = value_text(self.compilation.scope(), &Value::Type(ty));
            let mut names: Vec<_> = text.trim_matches('`').split(" & ").collect();
            names.sort_unstable();
            names.join(" & ")
        })
    }

    pub(super) fn shape_id(self, entry: Entry) -> ShapeId {
        self.compilation.shapes.entries[internal::entry_id(entry)].shape
    }

    pub(super) fn bases(self, entry: Entry<'l>) -> impl Iterator<Item = Graph> {
        entry
            .structures()
            .map(|base| internal::graph_of(&base).clone())
    }

    pub(super) fn rule(self, id: RuleId) -> Rule<'l> {
        internal::rule(self.lexicon, id)
    }

    pub(super) fn place(self, span: Span) -> Option<Place> {
        let file = self.sources.file(span)?;
        let position = file.position(span.start);
        Some(Place {
            file: file.path.clone(),
            line: position.line,
            column: position.column,
        })
    }
}
