//! Subsumption: whether all that one graph says holds in another.

use super::arena::Graph;
use super::embedding::Embedding;
use crate::format::signature::Signature;

/// Lists that only waiting appends speak of are searched for within bounds, so a true answer is
/// certain and a false one nearly so.
pub fn subsumes(signature: &Signature, general: &Graph, specific: &Graph) -> bool {
    if !general.view().may_subsume(signature, specific.view()) {
        return false;
    }
    let mut embedding = Embedding::new(signature, general, specific);
    let without_anchors = |graph: &Graph| {
        Graph {
            anchors: Vec::new(),
            ..graph.clone()
        }
        .canonical(signature)
    };
    embedding.extend(general.root, specific.root)
        && (embedding.entails_appends() || without_anchors(general) == without_anchors(specific))
}
