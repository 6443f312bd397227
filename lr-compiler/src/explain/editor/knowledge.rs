//! Takes a compilation; tells what it knows of a name.

use lr_runtime::Lexicon;
use lr_runtime::internal::ids::{FeatureId, TypeId};
use lr_runtime::raw::{self, Generated};

use super::document::Name;
use super::outline::NameKind;
use crate::emit::Compilation;
use crate::explain::inspect::Inspector;
use crate::source::Sources;

pub struct Knowledge {
    pub(super) compilation: Compilation,
    sources: Sources,
}

impl Knowledge {
    pub(crate) fn new(compilation: Compilation, sources: Sources) -> Self {
        Knowledge {
            compilation,
            sources,
        }
    }

    pub fn lexicon(&self) -> Lexicon<'_> {
        raw::lexicon(&self.compilation.tables, &Generated::NOTHING)
    }

    /// `lexicon` is its own.
    pub fn inspector<'l>(&'l self, lexicon: &'l Lexicon<'l>) -> Inspector<'l> {
        Inspector::new(&self.compilation, &self.sources, lexicon)
    }

    /// Whether it is one of the compiled types or features.
    pub fn knows(&self, name: &Name) -> bool {
        match name.kind {
            NameKind::Type => self.ty(&name.text).is_some(),
            NameKind::Feature => self.feature(&name.text).is_some(),
            _ => false,
        }
    }

    /// Those that are written as its parents.
    pub fn supertypes(&self, ty: &str) -> Option<Vec<&str>> {
        let (grammar, types) = (&self.compilation.grammar, &self.compilation.types);
        let parents = &grammar.types[types.definitions[self.ty(ty)?]?].parents;
        let names = parents.iter().map(|&name| grammar.text(name));
        Some(names.filter(|name| !is_negation(name)).collect())
    }

    pub fn introducer(&self, feature: &str) -> Option<&str> {
        let types = &self.compilation.types;
        Some(types.name(types.signature().introducer(self.feature(feature)?)))
    }

    pub(super) fn ty(&self, name: &str) -> Option<TypeId> {
        let symbol = self.compilation.grammar.symbols.find(name)?;
        self.compilation.types.ty(symbol)
    }

    pub(super) fn feature(&self, name: &str) -> Option<FeatureId> {
        let symbol = self.compilation.grammar.symbols.find(name)?;
        self.compilation.types.feature(symbol)
    }
}

/// The compiler makes a type of each negation, such as `~nom`.
pub(super) fn is_negation(ty: &str) -> bool {
    ty.starts_with('~')
}
