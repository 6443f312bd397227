//! Takes a lifted structure and its words as one daughter of a phrase rule, and compares what they
//! ask of the other daughters.

use lr_runtime::internal::format::phrases::Phrases;
use lr_runtime::internal::format::signature::Signature;
use lr_runtime::internal::graph::{Graph, Outline, Unifier, View};
use lr_runtime::internal::ids::{FeatureId, TypeId};

use crate::method::daughters::PhraseRule;
use crate::source::limits;

/// The daughter of `rule` at `path`.
pub struct Place<'a> {
    pub signature: &'a Signature<'a>,
    pub phrases: &'a Phrases<'a>,
    pub rule: &'a PhraseRule,
    pub path: &'a [FeatureId],
}

impl Place<'_> {
    /// Whether one of `mothers` may be a sister of `lifted` here, and of none of `words`.
    pub fn admits_other_sisters(
        &self,
        lifted: &Graph,
        words: &[&Graph],
        mothers: &[(View, Outline)],
    ) -> bool {
        let (signature, Some(with_lifted)) = (self.signature, self.filled(lifted)) else {
            return false;
        };
        let paths = self.rule.daughters.iter().map(|(path, _)| path);
        paths.filter(|path| *path != self.path).any(|path| {
            let Some(sister) = with_lifted.view().follow(signature, path.iter().copied()) else {
                return false;
            };
            let outline = Outline::of(signature, self.phrases, sister);
            let fitting = mothers.iter().filter(|mother| !outline.excludes(&mother.1));
            let mut rejected = Vec::from_iter(fitting.map(|mother| mother.0));
            for with_word in words.iter().filter_map(|word| self.filled(word)) {
                let stricter = with_word.view().follow(signature, path.iter().copied());
                let demands = Demands::between(signature, sister, stricter.unwrap_or(sister));
                rejected.retain(|&mother| demands.reject(mother));
                if rejected.is_empty() {
                    break;
                }
            }
            (rejected.into_iter()).any(|mother| sister.may_unify(signature, mother))
        })
    }

    /// The rule with `sign` in this place, if it fits.
    fn filled(&self, sign: &Graph) -> Option<Graph> {
        let rule = &self.rule.whole;
        let mut unifier = Unifier::new(self.signature, rule.with_room(sign.cells.len()));
        let at = unifier.descend_path(rule.root, self.path.iter().copied());
        unifier.add_graph(at.ok()?, sign).ok()?;
        unifier.wake().ok()?;
        Some(unifier.graph)
    }
}

/// The types that one node has and a more general one lacks. They are few, so trying them on many
/// mothers costs far less than trying the node.
struct Demands<'a> {
    signature: &'a Signature<'a>,
    types: Vec<(Vec<FeatureId>, TypeId)>,
    /// The walk does not notice sharing, so only this bound ends it in time.
    steps_left: usize,
}

impl<'a> Demands<'a> {
    fn between(signature: &'a Signature<'a>, general: View<'a>, specific: View<'a>) -> Self {
        let mut demands = Demands {
            signature,
            types: Vec::new(),
            steps_left: limits::CANDIDATE_PATHS,
        };
        demands.collect(&mut Vec::new(), Some(general), specific);
        demands
    }

    fn collect(
        &mut self,
        path: &mut Vec<FeatureId>,
        general: Option<View<'a>>,
        specific: View<'a>,
    ) {
        let (signature, ty) = (self.signature, specific.ty(self.signature));
        if general.is_none_or(|general| general.ty(signature) != ty) {
            self.types.push((path.clone(), ty));
        }
        if specific.is_leaf() || self.steps_left == 0 || path.len() == Outline::DEPTH {
            return;
        }
        self.steps_left -= 1;
        for (feature, value) in specific.children(signature) {
            path.push(feature);
            self.collect(
                path,
                general.and_then(|node| node.get(signature, feature)),
                value,
            );
            path.pop();
        }
    }

    fn reject(&self, sign: View) -> bool {
        let signature = self.signature;
        self.types.iter().any(|(path, ty)| {
            let node = sign.follow(signature, path.iter().copied());
            node.is_some_and(|node| signature.meet(node.ty(signature), *ty).is_none())
        })
    }
}
