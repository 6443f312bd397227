//! The lower layers, for `lr-compiler` alone. They change freely between versions.

#![allow(missing_docs)]

use crate::{Entry, Lexicon, Rule, Structure};

pub mod ids {
    pub use crate::ids::*;
}

pub mod format {
    pub use crate::format::*;
}

pub mod graph {
    pub use crate::graph::*;
}

pub mod spelling {
    pub use crate::spelling::*;
}

pub mod derive {
    pub use crate::derive::{Ending, LimitReached, Machine, in_stem, lacks_form, write_form};
}

pub fn image_of<'l>(lexicon: &'l Lexicon<'l>) -> &'l format::image::Image<'l> {
    lexicon.image()
}

/// The compiler's graphs may have leaves of types that the lexicon's may not.
pub fn structure<'l>(lexicon: &'l Lexicon<'l>, mut graph: graph::Graph) -> Structure<'l> {
    let signature = lexicon.signature();
    let leaves = format::cell::scan(&graph.cells)
        .filter(|(_, cell)| cell.is_leaf() && signature.is_packed(cell.ty()));
    for at in Vec::from_iter(leaves.map(|(at, _)| at)) {
        graph.open(signature, at);
    }
    Structure::new(lexicon, graph)
}

pub fn graph_of<'s>(structure: &'s Structure<'_>) -> &'s graph::Graph {
    structure.graph()
}

pub fn entry<'l>(lexicon: &'l Lexicon<'l>, id: ids::EntryId) -> Entry<'l> {
    Entry::new(lexicon, id)
}

pub fn entry_id(entry: Entry<'_>) -> ids::EntryId {
    entry.id
}

pub fn rule<'l>(lexicon: &'l Lexicon<'l>, id: ids::RuleId) -> Rule<'l> {
    Rule::new(lexicon, id)
}

pub fn rule_id(rule: Rule<'_>) -> ids::RuleId {
    rule.id
}
