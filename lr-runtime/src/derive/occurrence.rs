//! An entry's place in a sentence: the tokens that its words are made of.
//!
//! The automaton and its patches were made for the entry without tokens. Tokens only add to a
//! structure, so they let no further rule apply. And where a rule hands the tokens on, they can as
//! well be unified into its result. After any other rule, words are derived without patches.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::format::signature::Signature;
use crate::graph::{Graph, Outcome, Unifier};
use crate::ids::{Address, FeatureId, IdVec, PatchId, RuleId, ShapeId};

/// A word of any entry of a shape, by its patches.
type ShapeWord = (ShapeId, SmallVec<[PatchId; 4]>);

/// What is the same for all tokens of a grammar.
#[derive(Debug)]
pub struct TokenRoles {
    /// Where an entry has the list of its tokens, and the last of them. Empty if nowhere.
    pub list: Vec<FeatureId>,
    pub last: Vec<FeatureId>,
    /// Whether each rule hands both on.
    pub are_kept: IdVec<RuleId, bool>,
    /// The answers of `asks_no_more` so far.
    pub known: Mutex<FxHashMap<ShapeWord, bool>>,
}

#[derive(Clone, Debug)]
pub struct TokenList {
    pub roles: Arc<TokenRoles>,
    pub graph: Graph,
    pub last: Address,
    /// The rules that apply to no word with these tokens.
    pub excluded: SmallVec<[RuleId; 6]>,
}

#[derive(Clone, Debug, Default)]
pub struct Occurrence {
    /// `None` where tokens have no structures. They unify with the entry.
    pub tokens: Option<TokenList>,
    /// Whether the guessed stem takes the place of the spelling in a generic entry's structure.
    pub respells: bool,
    /// The rules of each word that lexical filtering has removed, sorted.
    pub removed: Vec<Vec<RuleId>>,
}

impl TokenRoles {
    /// The nodes for the list and for its last token, in the word that `unifier` holds.
    pub fn places(&self, unifier: &mut Unifier) -> Outcome<[Address; 2]> {
        let mut node = |path: &[FeatureId]| match path {
            [] => Ok(unifier.fresh()),
            _ => unifier.descend_path(unifier.graph.root, path.iter().copied()),
        };
        Ok([node(&self.list)?, node(&self.last)?])
    }
}

impl TokenList {
    pub fn added_to(&self, signature: &Signature, word: Graph) -> Outcome<Graph> {
        let mut unifier = Unifier::new(signature, word);
        let [list, last] = self.roles.places(&mut unifier)?;
        let own_last = self.last.moved_to(unifier.graph.end());
        unifier.add_graph(list, &self.graph)?;
        unifier.unify(last, own_last)?;
        unifier.settle()?;
        Ok(unifier.graph)
    }
}

impl Occurrence {
    pub fn has_removed(&self, rules: impl Iterator<Item = RuleId> + Clone) -> bool {
        let compare = |removed: &Vec<RuleId>| removed.iter().copied().cmp(rules.clone());
        self.removed.binary_search_by(compare).is_ok()
    }
}

/// The occurrence of an entry, if it is in a sentence. Without the feature `text` it is in none,
/// and all code for that case drops out.
#[derive(Clone, Debug, Default)]
pub struct InSentence(#[cfg(feature = "text")] Option<Arc<Occurrence>>);

impl InSentence {
    #[cfg(feature = "text")]
    pub fn at(occurrence: Arc<Occurrence>) -> Self {
        InSentence(Some(occurrence))
    }

    #[inline(always)]
    pub fn get(&self) -> Option<&Occurrence> {
        #[cfg(feature = "text")]
        return self.0.as_deref();
        #[cfg(not(feature = "text"))]
        None
    }

    #[inline(always)]
    pub fn tokens(&self) -> Option<&TokenList> {
        self.get()?.tokens.as_ref()
    }
}
