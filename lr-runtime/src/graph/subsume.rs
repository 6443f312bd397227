//! Subsumption: whether all that one graph says holds in another.

use super::arena::Graph;
use super::embedding::Embedding;
use super::fact::Fact;
use crate::format::signature::Signature;

pub enum Comparison {
    Subsumes,
    /// The general graph says this, and the specific one does not.
    Lacks(Fact),
    /// Only the appends are not known to hold.
    OtherAppends,
}

/// Lists that only waiting appends speak of are searched for within bounds, so a true answer is
/// certain and a false one nearly so.
pub fn subsumes(signature: &Signature, general: &Graph, specific: &Graph) -> bool {
    matches!(compare(signature, general, specific), Comparison::Subsumes)
}

/// `subsumes`, with the reason for a false answer.
pub fn compare(signature: &Signature, general: &Graph, specific: &Graph) -> Comparison {
    let mut embedding = Embedding::new(signature, general, specific);
    if let Err(mismatch) = embedding.extend(general.root, specific.root) {
        return Comparison::Lacks(embedding.fact(mismatch));
    }
    let without_anchors = |graph: &Graph| {
        Graph {
            anchors: Vec::new(),
            ..graph.clone()
        }
        .canonical(signature)
    };
    if embedding.entails_appends() || without_anchors(general) == without_anchors(specific) {
        Comparison::Subsumes
    } else {
        Comparison::OtherAppends
    }
}
