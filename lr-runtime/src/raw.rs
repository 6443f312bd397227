//! What generated code calls. It changes freely between versions.

#![allow(missing_docs)]

use crate::api::Owner;
pub use crate::derive::{Agenda, Editor, Generated, Machine};
use crate::format::image::Image;
pub use crate::format::programs::Choice;
pub use crate::graph::Outcome;
use crate::ids::InstanceId;
pub use crate::ids::{
    FeatureId, Id, Packed, PatchId, ProgramId, RuleId, StateId, TemplateId, TypeId,
};
use crate::{Feature, Instance, Lexicon, Rule, Type};

type StaticLexicon = fn() -> &'static Lexicon<'static>;

/// Panics if `tables` come from no compiler, or from another version of it.
pub const fn lexicon<'l>(tables: &'l [u8], generated: &'l Generated) -> Lexicon<'l> {
    Lexicon::new(tables, generated)
}

/// How many bytes of `tables` this build reads.
pub const fn used_length(tables: &[u8]) -> usize {
    match Image::split(tables) {
        Ok((_, text)) if !cfg!(feature = "text") => tables.len() - text.len(),
        _ => tables.len(),
    }
}

pub const fn type_constant(lexicon: StaticLexicon, id: u32) -> Type<'static> {
    Type {
        owner: Owner::Static(lexicon),
        id: TypeId::new(id),
    }
}

pub const fn feature_constant(lexicon: StaticLexicon, id: u32) -> Feature<'static> {
    Feature {
        owner: Owner::Static(lexicon),
        id: FeatureId::new(id),
    }
}

pub const fn rule_constant(lexicon: StaticLexicon, id: u32) -> Rule<'static> {
    Rule {
        owner: Owner::Static(lexicon),
        id: RuleId::new(id),
    }
}

pub const fn instance_constant(lexicon: StaticLexicon, id: u32) -> Instance<'static> {
    Instance {
        owner: Owner::Static(lexicon),
        id: InstanceId::new(id),
    }
}
