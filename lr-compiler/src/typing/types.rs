//! A grammar's signature, with the names of its types and features.

use lr_runtime::internal::format::signature::{Signature, SignatureTables};
use lr_runtime::internal::format::write::Writer;
use lr_runtime::internal::ids::{FeatureId, Id, IdVec, LayoutId, TypeId};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{DefinitionId, Grammar, Name, Symbol};
use crate::source::{Span, limits};

#[derive(Debug)]
pub struct Types {
    pub names: IdVec<TypeId, String>,
    pub feature_names: IdVec<FeatureId, String>,
    /// `None` for an added meet.
    pub definitions: IdVec<TypeId, Option<DefinitionId>>,
    /// Types whose definitions have a reported error. What depends on them fails in silence.
    pub faulty: IdVec<TypeId, bool>,
    pub tables: SignatureTables,
    pub(super) asides: Asides,
    pub(super) type_of_symbol: IdVec<Symbol, Option<TypeId>>,
    pub(super) feature_of_symbol: IdVec<Symbol, Option<FeatureId>>,
    pub(super) layout_of_type: IdVec<TypeId, LayoutId>,
}

/// The paths of a DELPH-IN grammar that are passed over, each by the place of its first feature.
#[derive(Debug, Default)]
pub(super) struct Asides {
    /// At the root of a definition whose type lacks that feature.
    pub misplaced: FxHashSet<Span>,
    /// Written before in the same brackets, with a value that clashes.
    pub repeated: FxHashSet<Span>,
    /// For a type that has a feature, the types above it that constrain the feature but lack it.
    pub regained: FxHashMap<TypeId, Vec<TypeId>>,
}

/// What the names in a description mean.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub grammar: &'a Grammar,
    pub types: &'a Types,
}

impl Types {
    pub fn signature(&self) -> Signature<'_> {
        self.tables.reader()
    }

    pub fn ty(&self, symbol: Symbol) -> Option<TypeId> {
        // A description that is read after the grammar can have new symbols.
        *self.type_of_symbol.get(symbol.index())?
    }

    pub fn feature(&self, symbol: Symbol) -> Option<FeatureId> {
        *self.feature_of_symbol.get(symbol.index())?
    }

    /// Those of `names` that are features.
    pub fn features(&self, names: &[Name]) -> Vec<FeatureId> {
        names
            .iter()
            .filter_map(|name| self.feature(name.symbol))
            .collect()
    }

    pub fn name(&self, ty: TypeId) -> &str {
        &self.names[ty]
    }

    pub fn feature_name(&self, feature: FeatureId) -> &str {
        &self.feature_names[feature]
    }

    /// A path as it is written, shortened in the middle if it is very long.
    pub fn path_text(&self, path: &[FeatureId]) -> String {
        let join = |part: &[FeatureId]| {
            part.iter()
                .map(|&feature| self.feature_name(feature))
                .collect::<Vec<_>>()
                .join(".")
        };
        if path.len() <= 2 * limits::SHOWN_PATH_END {
            return join(path);
        }
        format!(
            "{} … {} ({} features)",
            join(&path[..limits::SHOWN_PATH_END]),
            join(&path[path.len() - limits::SHOWN_PATH_END..]),
            path.len()
        )
    }
}
