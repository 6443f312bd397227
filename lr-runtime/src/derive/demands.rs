//! What a word asks of its tokens, beyond what its entry does.

use std::sync::PoisonError;

use super::engine::Engine;
use super::occurrence::TokenRoles;
use super::recipe::Recipe;
use crate::format::signature::Signature;
use crate::graph::{Graph, Unifier};
use crate::ids::ShapeId;
use crate::limits;

impl TokenRoles {
    /// All that a word says of its tokens.
    fn demands(&self, signature: &Signature, word: Graph) -> Option<Graph> {
        let mut unifier = Unifier::new(signature, word);
        let [list, last] = self.places(&mut unifier).ok()?;
        (unifier.graph.root, unifier.graph.anchors) = (list, vec![last]);
        unifier.graph.canonical(signature)
    }

    /// Whether a patched word takes any tokens that its entry takes. Most do, and need not be built
    /// to find out that they exist.
    pub(super) fn asks_no_more(&self, engine: &Engine, shape: ShapeId, word: &Recipe) -> bool {
        if word.steps.len() > limits::RULES_OF_A_KNOWN_WORD {
            return false;
        }
        let key = (shape, word.steps.iter().map(|step| step.patch).collect());
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if known.len() == limits::KNOWN_WORDS {
            known.clear();
        }
        *known.entry(key).or_insert_with(|| {
            let mut base = word.clone();
            base.steps.truncate(1);
            let demands = |it: &Recipe| self.demands(&engine.image.signature, it.patched(engine));
            demands(word).is_some_and(|own| Some(own) == demands(&base))
        })
    }
}
