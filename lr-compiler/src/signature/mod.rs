//! Takes the grammar's type definitions, gives its signature: the hierarchy with its missing
//! meets, the features of each type, and each type's constraint.

mod appropriateness;
pub mod closed_world;
mod constraints;
mod hierarchy;
mod meets;
mod order;

use lr_runtime::raw::cell::{Cell, NONE};
use lr_runtime::raw::signature::{BuiltIns, Signature};

pub use order::parents_first;

use crate::diagnostic::Problem;
use crate::image::table::Table;
use crate::model::{Grammar, Name, Symbol};

#[derive(Debug)]
pub struct Types {
    pub names: Vec<String>,
    pub feature_names: Vec<String>,
    /// For each type, its index in `Grammar::types`; `None` for an added meet.
    pub definitions: Vec<Option<usize>>,
    /// Types whose definitions have a reported error. What depends on them fails in silence.
    pub faulty: Vec<bool>,
    type_of_symbol: Vec<u32>,
    feature_of_symbol: Vec<u32>,
    layout_of_type: Vec<u32>,
    pub descendants: Table,
    pub parents: Table,
    pub constraints: Table,
    pub constraint_appends: Table,
    pub layouts: Table,
    pub slots: Vec<u8>,
    pub introducers: Vec<Cell>,
    pub built_ins: BuiltIns,
}

impl Types {
    /// `None` past a limit; other errors leave some types faulty.
    pub fn build(grammar: &Grammar, problems: &mut Vec<Problem>) -> Option<Types> {
        let mut types = hierarchy::build(grammar, problems)?;
        appropriateness::add(grammar, &mut types, problems)?;
        constraints::add(grammar, &mut types, problems)?;
        Some(types)
    }

    pub fn signature(&self) -> Signature<'_> {
        Signature {
            descendants: self.descendants.rows(),
            parents: self.parents.rows(),
            constraints: self.constraints.rows(),
            constraint_appends: self.constraint_appends.rows(),
            layouts: self.layouts.rows(),
            slots: &self.slots,
            introducers: &self.introducers,
            built_ins: self.built_ins,
        }
    }

    pub fn ty(&self, symbol: Symbol) -> Option<u32> {
        self.type_of_symbol
            .get(symbol.index())
            .copied()
            .filter(|&ty| ty != NONE)
    }

    pub fn feature(&self, symbol: Symbol) -> Option<u32> {
        self.feature_of_symbol
            .get(symbol.index())
            .copied()
            .filter(|&feature| feature != NONE)
    }

    /// Those of `names` that are features.
    pub fn features(&self, names: &[Name]) -> Vec<u32> {
        names
            .iter()
            .filter_map(|name| self.feature(name.symbol))
            .collect()
    }

    pub fn name(&self, ty: u32) -> &str {
        &self.names[ty as usize]
    }

    pub fn feature_name(&self, feature: u32) -> &str {
        &self.feature_names[feature as usize]
    }

    /// A path as it is written, shortened in the middle if it is very long.
    pub fn path_text(&self, path: &[u32]) -> String {
        const SHOWN: usize = 12;
        let join = |part: &[u32]| {
            part.iter()
                .map(|&feature| self.feature_name(feature))
                .collect::<Vec<_>>()
                .join(".")
        };
        if path.len() <= 2 * SHOWN {
            return join(path);
        }
        format!(
            "{} … {} ({} features)",
            join(&path[..SHOWN]),
            join(&path[path.len() - SHOWN..]),
            path.len()
        )
    }
}
