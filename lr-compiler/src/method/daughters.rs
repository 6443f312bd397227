//! Takes the grammar's instances, gives its phrase rules with their daughters.

use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::{FeatureId, IdVec, InstanceId};

use crate::typing::Scope;

pub struct PhraseRule {
    pub id: InstanceId,
    pub whole: Graph,
    /// The rule less what a parser deletes from a phrase or leaves out while it packs.
    pub mother: Graph,
    /// From left to right, each with the path to it.
    pub daughters: Vec<(Vec<FeatureId>, Graph)>,
}

/// The instances with the status `rule` whose `ARGS` is a closed list.
pub fn phrase_rules(scope: Scope, instances: &IdVec<InstanceId, Graph>) -> Vec<PhraseRule> {
    let (Scope { grammar, types }, signature) = (scope, scope.types.signature());
    let rule = |(id, graph): (InstanceId, &Graph)| {
        grammar.instances[id]
            .status
            .filter(|&status| grammar.symbols.text(status) == "rule")?;
        let (args, lists) = (
            types.feature(grammar.symbols.find("args")?)?,
            signature.lists()?,
        );
        let count = graph
            .view()
            .get(&signature, args)?
            .list_length(&signature)?;
        let daughter = |index| {
            let (path, mut part) = (
                [vec![args], vec![lists.rest; index], vec![lists.first]].concat(),
                graph.clone(),
            );
            part.root = part.follow(&signature, path.iter().copied())?;
            Some((path, part.canonical(&signature)?))
        };
        Some(PhraseRule {
            id,
            whole: graph.clone(),
            mother: restricted(scope, graph),
            daughters: (0..count).map(daughter).collect::<Option<_>>()?,
        })
    };
    instances.with_ids().filter_map(rule).collect()
}

/// A sign with no more than a parser that packs its chart keeps of it.
pub fn restricted(scope: Scope, sign: &Graph) -> Graph {
    let signature = scope.types.signature();
    let trimmed = sign.trimmed(&signature, left_out(scope));
    trimmed.canonical(&signature).unwrap_or_else(Graph::top)
}

/// The features that a parser deletes from a phrase or leaves out while it packs.
pub fn left_out(Scope { grammar, types }: Scope) -> Vec<FeatureId> {
    let settings = &grammar.settings;
    [&settings.deleted_daughters, &settings.packing_restrictor]
        .map(|names| types.features(names))
        .concat()
}
