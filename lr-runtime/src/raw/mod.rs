//! The layer under the typed interface: tables read in place, and graphs of bare numbers.
//!
//! Only generated code and `lr-compiler` use it. It changes freely between versions.

pub mod cell;
pub mod engine;
pub mod graph;
pub mod image;
pub mod rule;
pub mod signature;
pub mod spelling;
pub mod table;

pub use engine::{Generated, Step};
pub use rule::{Machine, SPLIT};

use crate::names::Owner;
use crate::{Feature, Instance, Lexicon, Rule, Structure, Type};
use engine::Engine;
use graph::Graph;

type StaticLexicon = fn() -> &'static Lexicon<'static>;

pub const fn lexicon<'l>(image: &'l [u8], engine: &'l dyn Engine) -> Lexicon<'l> {
    Lexicon {
        image: image::Image::new(image),
        engine,
    }
}

pub const fn type_constant(lexicon: StaticLexicon, id: u32) -> Type<'static> {
    let owner = Owner::Static(lexicon);
    Type { owner, id }
}

pub const fn feature_constant(lexicon: StaticLexicon, id: u32) -> Feature<'static> {
    let owner = Owner::Static(lexicon);
    Feature { owner, id }
}

pub const fn rule_constant(lexicon: StaticLexicon, id: u32) -> Rule<'static> {
    let owner = Owner::Static(lexicon);
    Rule { owner, id }
}

pub const fn instance_constant(lexicon: StaticLexicon, id: u32) -> Instance<'static> {
    let owner = Owner::Static(lexicon);
    Instance { owner, id }
}

pub fn rule_at<'l>(lexicon: &'l Lexicon<'l>, id: u32) -> Rule<'l> {
    Rule::new(lexicon, id)
}

pub fn image_of<'l>(lexicon: &'l Lexicon<'l>) -> &'l image::Image<'l> {
    &lexicon.image
}

pub fn engine_of<'l>(lexicon: &Lexicon<'l>) -> &'l dyn Engine {
    lexicon.engine
}

pub fn structure<'l>(lexicon: &'l Lexicon<'l>, graph: Graph) -> Structure<'l> {
    Structure::new(lexicon, graph)
}

pub fn graph_of<'s>(structure: &'s Structure<'_>) -> &'s Graph {
    &structure.graph
}

/// A feature's name as it is shown. Letters such as `ß` stay, so that no two names become one.
pub fn feature_name(lower: &str) -> String {
    let raise = |letter: char| {
        let upper = letter.to_uppercase().next().unwrap_or(letter);
        if upper.to_lowercase().eq([letter]) && letter.to_uppercase().len() == 1 {
            upper
        } else {
            letter
        }
    };
    [lower.to_uppercase(), lower.chars().map(raise).collect()]
        .into_iter()
        .find(|upper| upper.to_lowercase() == lower)
        .unwrap_or_else(|| lower.to_owned())
}

pub fn entry_id(entry: crate::Entry<'_>) -> u32 {
    entry.id
}

pub fn rule_id(rule: Rule<'_>) -> u32 {
    rule.id
}
