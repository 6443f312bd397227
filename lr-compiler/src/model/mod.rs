//! The grammar model: what both readers give, and all that the later steps know of a grammar.
//!
//! Templates, includes and word lists are gone by now. Names are not resolved yet.

mod grammar;
pub mod pattern;
mod symbols;
mod term;

pub use grammar::{
    BuiltIns, ConfigValue, DefinitionId, EntryDef, Grammar, Guess, InstanceDef, Irregular,
    MappingRuleDef, MappingStage, RuleBody, RuleDef, Settings, TypeDef,
};
pub use pattern::{Pattern, Piece};
pub use symbols::{Name, Symbol, Symbols};
pub use term::{ListEnd, TagScope, Term};
