//! Typed feature structures as values.

mod flat;
mod index;
mod node;
mod print;
mod unify;

use std::hash::{Hash, Hasher};
use std::sync::Arc;

pub use flat::{Flat, FlatError, FlatNode};
pub use index::SubsumptionIndex;
pub use node::Node;
pub use unify::UnifyError;

use crate::derive::{Body, Built, Recipe};
use crate::graph::{self, Graph, Outline};
use crate::ids::{Address, FeatureId};
use crate::limits;
use crate::{DelayedEntry, Feature, Lexicon};

/// A typed feature structure: a graph without cycles that describes a word or a phrase. Each node
/// has a type, and a value for each feature of that type. Two paths may lead to the same node, which
/// is called a reentrancy.
///
/// A structure never changes. Each operation gives a new one, and a clone is cheap.
///
/// Two structures are equal if they have the same types, strings, reentrancies,
/// [waiting appends](Self::has_waiting_appends) and [pending entries](Self::pending). `{}` prints a
/// structure on one line, and `{:#}` on several.
///
/// ```
/// # mod english { lr_macros::lexicon!("doc/english.lr"); }
/// # use english::{LEXICON, features::*, types};
/// let past = LEXICON.top().with(&[HEAD, FORM], types::PAST).unwrap();
/// assert_eq!(past.to_string(), "word & [ COMPS list, HEAD verb & [ FORM past ], SUBJ list ]");
///
/// assert!(types::WORD.structure().subsumes(&past));
/// assert!(past.unify_at(&[HEAD], &types::NOUN.structure()).is_none());
/// ```
#[derive(Clone)]
pub struct Structure<'l> {
    pub(crate) lexicon: &'l Lexicon<'l>,
    pub(crate) body: Body,
    /// One for each of the graph's anchors.
    pub(crate) pending: Vec<DelayedEntry<'l>>,
}

impl<'l> Structure<'l> {
    pub(crate) fn new(lexicon: &'l Lexicon<'l>, graph: Graph) -> Self {
        Structure::with_body(lexicon, Body::built(Built::new(graph)))
    }

    #[inline]
    pub(crate) fn with_body(lexicon: &'l Lexicon<'l>, body: Body) -> Self {
        Structure {
            lexicon,
            body,
            pending: Vec::new(),
        }
    }

    #[inline]
    pub(crate) fn into_body(self) -> Body {
        self.body
    }

    #[inline]
    pub(crate) fn built(&self) -> &Arc<Built> {
        self.body.get(&self.lexicon.engine)
    }

    #[inline]
    pub(crate) fn graph(&self) -> &Graph {
        &self.built().graph
    }

    #[inline]
    pub(crate) fn outline(&self) -> &Outline {
        self.built().outline(self.lexicon.image())
    }

    /// Builds it now, so that no operation on it has to.
    #[inline]
    pub(crate) fn of_recipe(lexicon: &'l Lexicon<'l>, recipe: Recipe) -> Self {
        Structure::with_body(lexicon, Body::lazy(recipe)).finished()
    }

    #[inline]
    pub(crate) fn finished(self) -> Self {
        self.built();
        self
    }

    /// Its outermost node.
    #[inline]
    pub fn root(&self) -> Node<'_, 'l> {
        Node {
            lexicon: self.lexicon,
            view: self.graph().view(),
        }
    }

    /// The node at a path, or `None` if a node on the way lacks the next feature.
    #[inline]
    pub fn get(&self, path: &[Feature<'_>]) -> Option<Node<'_, 'l>> {
        path.iter()
            .try_fold(self.root(), |node, &feature| node.get(feature))
    }

    /// Whether two paths lead to the very same node.
    pub fn shares(&self, one: &[Feature<'_>], other: &[Feature<'_>]) -> bool {
        let mut graph = self.graph().clone();
        let one = self.reach(&mut graph, one);
        one.zip(self.reach(&mut graph, other))
            .is_some_and(|(one, other)| graph.resolve(one).0 == graph.resolve(other).0)
    }

    /// The part at a path, as a structure of its own. It keeps all pending entries.
    pub fn part(&self, path: &[Feature<'_>]) -> Option<Self> {
        let mut graph = self.graph().clone();
        graph.root = self.reach(&mut graph, path)?;
        Some(self.compacted(&graph))
    }

    /// A copy whose outermost node lacks these features. A parser uses it to drop the daughters of
    /// a finished phrase. It keeps all pending entries, even those that were in the daughters.
    #[must_use]
    pub fn without(&self, features: &[Feature<'_>]) -> Self {
        let mut graph = self.graph().with_room(limits::SPARE_CELLS);
        graph.delete(self.lexicon.signature(), self.own_ids(features));
        self.trimmed(&graph, [])
    }

    /// A copy without these features, at any depth. A parser can leave out the semantics, say, so that
    /// phrases which differ only in meaning become equal; see [`Lexicon::packing_restrictor`].
    ///
    /// A node of which only the type is known may still show such a feature, with the value that
    /// all nodes of that type have.
    #[must_use]
    pub fn restricted(&self, features: &[Feature<'_>]) -> Self {
        self.trimmed(self.graph(), self.own_ids(features))
    }

    /// Whether this structure is at least as general as `other`: each of its types, strings and
    /// reentrancies holds in `other` too. Pending entries are not compared.
    ///
    /// Comparing waiting appends takes a search, which has a limit. If it reaches that limit, the
    /// answer is `false`.
    #[inline]
    pub fn subsumes(&self, other: &Self) -> bool {
        self.lexicon.is(other.lexicon)
            && self.outline().may_subsume(other.outline())
            && graph::subsumes(self.lexicon.signature(), self.graph(), other.graph())
    }

    /// What the two have in common: the most specific structure that subsumes both. It has no
    /// pending entries.
    #[must_use]
    pub fn generalize(&self, other: &Self) -> Self {
        if !self.lexicon.is(other.lexicon) {
            return self.lexicon.top();
        }
        let mut graph = graph::generalize(self.lexicon.signature(), self.graph(), other.graph());
        graph.anchors.clear();
        Structure::new(self.lexicon, graph)
    }

    /// The delayed entries that have been unified into it and are yet to be
    /// [resolved](Self::resolve).
    pub fn pending(&self) -> &[DelayedEntry<'l>] {
        &self.pending
    }

    /// Whether it has an append, `a ++ b`, that cannot be carried out until more is known of the
    /// lists; see [`split_appends`](Self::split_appends).
    pub fn has_waiting_appends(&self) -> bool {
        !self.graph().appends.is_empty() && !self.canonical().appends.is_empty()
    }

    pub(crate) fn without_pending(&self) -> Self {
        if self.pending.is_empty() {
            return self.clone();
        }
        Structure::new(
            self.lexicon,
            Graph {
                anchors: Vec::new(),
                ..self.graph().clone()
            },
        )
    }

    fn own_ids(&self, features: &[Feature<'_>]) -> impl Iterator<Item = FeatureId> {
        features
            .iter()
            .filter(|feature| self.lexicon.is(feature.lexicon()))
            .map(|feature| feature.id)
    }

    fn ids(&self, path: &[Feature<'_>]) -> Option<impl Iterator<Item = FeatureId>> {
        path.iter()
            .all(|feature| self.lexicon.is(feature.lexicon()))
            .then(|| path.iter().map(|feature| feature.id))
    }

    /// The address of a path that exists, in a copy of the graph.
    fn reach(&self, graph: &mut Graph, path: &[Feature<'_>]) -> Option<Address> {
        self.get(path)?;
        graph.follow(self.lexicon.signature(), self.ids(path)?)
    }

    /// A structure with the same pending entries, and a graph that has been made from its own.
    pub(crate) fn changed_to(&self, graph: Graph) -> Self {
        self.with_built(Built::grown(
            self.lexicon.signature(),
            graph,
            self.built().compact_size,
        ))
    }

    pub(crate) fn compacted(&self, graph: &Graph) -> Self {
        self.with_built(Built::compacted(self.lexicon.signature(), graph))
    }

    fn trimmed(&self, graph: &Graph, deleted: impl IntoIterator<Item = FeatureId>) -> Self {
        let trimmed = graph.trimmed(self.lexicon.signature(), deleted);
        if trimmed.appends.is_empty() {
            self.with_built(Built::new(trimmed))
        } else {
            // Only the canonical copy drops the appends that nothing leads to any more.
            self.compacted(&trimmed)
        }
    }

    fn with_built(&self, built: Arc<Built>) -> Self {
        Structure {
            lexicon: self.lexicon,
            body: Body::built(built),
            pending: self.pending.clone(),
        }
    }

    fn canonical(&self) -> Graph {
        self.graph()
            .canonical(self.lexicon.signature())
            .expect("a structure has no cycle")
    }
}

impl PartialEq for Structure<'_> {
    fn eq(&self, other: &Self) -> bool {
        let same_entry = |(one, other): (&DelayedEntry, &DelayedEntry)| {
            one.entry() == other.entry() && one.form() == other.form()
        };
        self.lexicon.is(other.lexicon)
            && (self.graph() == other.graph() || self.canonical() == other.canonical())
            && self.pending.iter().zip(&other.pending).all(same_entry)
    }
}

impl Eq for Structure<'_> {}

impl Hash for Structure<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write(self.canonical().cells.as_flattened());
    }
}
